import { sparingTags } from '../checks/check-traits.js';
import type { Check } from '../model/check.js';
import type { Condition, Rule } from '../model/rule-set.js';
import type { Records } from '../tables/table.js';
import { type BoundRules, columnOf } from './bound-rules.js';
import { both, either, has, isEmpty, noRecords, type RecordSet, setOf, without } from './record-set.js';
import { ruleScopes } from './rule-scopes.js';
import {
  type BatchVerdicts,
  type Evidence,
  NO_REASONS,
  type Outcome,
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
  evidence: Evidence,
): Promise<BatchVerdicts> {
  const { faults, scopeOf } = ruleScopes(bound, batch);
  const judge = new RuleJudge(bound, evidence, noRecords(batch.count));
  const rules: RuleVerdicts[] = [];
  for (const rule of bound.rules) rules.push(await judge.rule(rule, scopeOf(rule)));
  return { unreadable: setOf(faults.keys(), noRecords(batch.count)), faults, rules };
}

class RuleJudge {
  private readonly known = new Map<Condition, Outcome & { readonly judged: RecordSet }>();

  constructor(
    private readonly bound: BoundRules,
    private readonly evidence: Evidence,
    private readonly none: RecordSet,
  ) {}

  async rule(rule: Rule, scope: RecordSet): Promise<RuleVerdicts> {
    const gate = rule.condition
      ? await this.condition(rule.condition, scope)
      : { passed: scope, reasons: NO_REASONS };
    const column = columnOf(this.bound, rule.attribute);
    const emptiesBlanks = rule.blanks === 'check';
    const keepsBlanks = rule.blanks === 'keep';
    const spared = rule.checks.map((check) => this.spared(rule, check, gate.passed));
    const applied = without(gate.passed, spared.reduce(both));
    let passed = applied;
    let { reasons } = gate;
    for (const [index, check] of rule.checks.entries()) {
      const outcome = await this.evidence.judge(
        { check, column, emptiesBlanks, keepsBlanks },
        without(passed, spared[index]),
      );
      passed = either(outcome.passed, both(passed, spared[index]));
      reasons = merge(reasons, outcome.reasons);
    }
    return { passed, failed: either(without(applied, passed), this.withReasons(gate.reasons)), reasons };
  }

  /** The records on which a check of this rule has no say, because they are blank. */
  private spared({ blanks, attribute }: Rule, { logic }: Check, among: RecordSet): RecordSet {
    const columns =
      blanks === 'skip'
        ? sparingTags(logic).flatMap((tag) => columnOf(this.bound, tag ?? attribute) ?? [])
        : [];
    return columns.length === 0
      ? this.none
      : columns.reduce((blank, column) => this.evidence.blanks(column, blank), among);
  }

  private condition(condition: Condition, among: RecordSet): Promise<Outcome> {
    const judge = (): Promise<Outcome> => this.recall(condition, among);
    return this.evidence.follow?.(condition, among, judge) ?? judge();
  }

  /** Remembers its answers, so that conditions which share parts cost their number and not their paths. */
  private async recall(condition: Condition, among: RecordSet): Promise<Outcome> {
    let known = this.known.get(condition);
    if (known === undefined) {
      const outcome = await this.evaluate(condition, among);
      this.known.set(condition, { ...outcome, judged: among });
      return outcome;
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

  private async evaluate(condition: Condition, among: RecordSet): Promise<Outcome> {
    if (condition.kind === 'check') {
      const column = columnOf(this.bound, condition.attribute);
      return this.evidence.judge({ check: condition.check, column, emptiesBlanks: true }, among);
    }
    if (condition.kind === 'not') {
      const outcome = await this.condition(condition.part, among);
      return { passed: this.falseAmong(among, outcome), reasons: outcome.reasons };
    }
    let undecided = among;
    let anyPassed = this.none;
    let reasons = NO_REASONS;
    for (const part of condition.parts) {
      const outcome = await this.condition(part, undecided);
      undecided = condition.kind === 'and' ? outcome.passed : this.falseAmong(undecided, outcome);
      anyPassed = either(anyPassed, outcome.passed);
      reasons = merge(reasons, outcome.reasons);
    }
    return { passed: condition.kind === 'and' ? undecided : anyPassed, reasons };
  }

  private falseAmong(among: RecordSet, { passed, reasons }: Outcome): RecordSet {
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
