import { skipWhenBlank } from '../language/checks/check-types.js';
import type { Check } from '../model/check.js';
import type { Condition, Rule } from '../model/rule-set.js';
import type { Records } from '../sources/records.js';
import { type BoundRules, columnOf } from './bound-rules.js';
import { both, either, has, isEmpty, noRecords, type RecordSet, setOf, without } from './record-set.js';
import { ruleScopes } from './rule-scopes.js';
import {
  type BatchVerdicts,
  type CheckEvaluator,
  type CheckResult,
  NO_REASONS,
  type Reasons,
  type RuleVerdicts,
} from './verdicts.js';

/**
 * What rules and conditions mean, for all the records of a batch at once. Each check is asked only about
 * the records that are still undecided, just as if the records were judged one by one.
 */
export async function judgeRules(
  bound: BoundRules,
  batch: Records,
  evaluator: CheckEvaluator,
): Promise<BatchVerdicts> {
  const { faults, scopeOf } = ruleScopes(bound, batch);
  const judge = new RuleJudge(bound, evaluator, noRecords(batch.count));
  const rules: RuleVerdicts[] = [];
  for (const rule of bound.rules) rules.push(await judge.rule(rule, scopeOf(rule)));
  return { unreadable: setOf(faults.keys(), noRecords(batch.count)), faults, rules };
}

class RuleJudge {
  private readonly known = new Map<Condition, CheckResult & { readonly judged: RecordSet }>();

  constructor(
    private readonly bound: BoundRules,
    private readonly evaluator: CheckEvaluator,
    private readonly none: RecordSet,
  ) {}

  async rule(rule: Rule, scope: RecordSet): Promise<RuleVerdicts> {
    const gate = rule.condition
      ? await this.condition(rule.condition, scope)
      : { passed: scope, reasons: NO_REASONS };
    const column = columnOf(this.bound, rule.attribute);
    const emptiesBlanks = rule.blanks === 'check';
    const keepsBlanks = rule.blanks === 'keep';
    const skipped = rule.checks.map((check) => this.skipped(rule, check, gate.passed));
    const applied = without(gate.passed, skipped.reduce(both));
    let passed = applied;
    let { reasons } = gate;
    for (const [index, check] of rule.checks.entries()) {
      const result = await this.evaluator.judge(
        { check, column, emptiesBlanks, keepsBlanks },
        without(passed, skipped[index]),
      );
      passed = either(result.passed, both(passed, skipped[index]));
      reasons = merge(reasons, result.reasons);
    }
    return { passed, failed: either(without(applied, passed), this.withReasons(gate.reasons)), reasons };
  }

  /** The records on which a check of this rule has no say, because they are blank. */
  private skipped({ blanks, attribute }: Rule, { logic }: Check, among: RecordSet): RecordSet {
    const columns =
      blanks === 'skip'
        ? skipWhenBlank(logic).flatMap((tag) => columnOf(this.bound, tag ?? attribute) ?? [])
        : [];
    return columns.length === 0
      ? this.none
      : columns.reduce((blank, column) => this.evaluator.blanks(column, blank), among);
  }

  private condition(condition: Condition, among: RecordSet): Promise<CheckResult> {
    const judge = (): Promise<CheckResult> => this.recall(condition, among);
    return this.evaluator.follow?.(condition, among, judge) ?? judge();
  }

  /** Remembers its answers, so that conditions which share parts cost their number and not their paths. */
  private async recall(condition: Condition, among: RecordSet): Promise<CheckResult> {
    let known = this.known.get(condition);
    if (known === undefined) {
      const result = await this.evaluate(condition, among);
      this.known.set(condition, { ...result, judged: among });
      return result;
    }
    const fresh = without(among, known.judged);
    if (!isEmpty(fresh)) {
      const { passed, reasons } = await this.evaluate(condition, fresh);
      known = {
        judged: either(known.judged, fresh),
        passed: either(known.passed, passed),
        reasons: merge(known.reasons, reasons),
      };
      this.known.set(condition, known);
    }
    return {
      passed: both(known.passed, among),
      reasons: reasonsAmong(known.reasons, among),
    };
  }

  private async evaluate(condition: Condition, among: RecordSet): Promise<CheckResult> {
    if (condition.kind === 'check') {
      const column = columnOf(this.bound, condition.attribute);
      return this.evaluator.judge({ check: condition.check, column, emptiesBlanks: true }, among);
    }
    if (condition.kind === 'not') {
      const result = await this.condition(condition.part, among);
      return { passed: this.falseAmong(among, result), reasons: result.reasons };
    }
    let undecided = among;
    let anyPassed = this.none;
    let reasons = NO_REASONS;
    for (const part of condition.parts) {
      const result = await this.condition(part, undecided);
      undecided = condition.kind === 'and' ? result.passed : this.falseAmong(undecided, result);
      anyPassed = either(anyPassed, result.passed);
      reasons = merge(reasons, result.reasons);
    }
    return { passed: condition.kind === 'and' ? undecided : anyPassed, reasons };
  }

  private falseAmong(among: RecordSet, { passed, reasons }: CheckResult): RecordSet {
    return without(without(among, passed), this.withReasons(reasons));
  }

  private withReasons(reasons: Reasons): RecordSet {
    return reasons.size === 0 ? this.none : setOf(reasons.keys(), this.none);
  }
}

function merge(a: Reasons, b: Reasons): Reasons {
  return b.size === 0 ? a : new Map([...a, ...b]);
}

function reasonsAmong(reasons: Reasons, among: RecordSet): Reasons {
  return reasons.size === 0 ? reasons : new Map([...reasons].filter(([record]) => has(among, record)));
}
