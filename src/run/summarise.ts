import type { Diagnostic } from '../model/diagnostic.js';
import type { EdqCheckError } from '../model/error.js';
import { STRUCTURE } from '../model/finding.js';
import type { RuleResult } from '../model/rule-result.js';
import type { Rule } from '../model/rule-set.js';
import { judgesWholeSet } from '../model/rule-uses.js';
import type {
  EntitySummary,
  InputSummary,
  RecordCounts,
  RuleSummary,
  Status,
  Summary,
} from '../model/summary.js';
import { type Tolerance, tolerates } from '../model/tolerance.js';
import type { RunResult } from '../outputs/output.js';
import { bareName } from '../sources/list-sources.js';
import { type Counts, Tally } from './tally.js';

export interface InputResult {
  readonly name: string;
  readonly path: string | undefined;
  readonly engine: string;
  readonly tally: Tally;
  /** From an engine that knows more than the tally does. */
  readonly outcomes?: readonly RuleResult[];
  /** The next three are those of a submission. */
  readonly findings?: FindingCounts;
  readonly entities?: readonly EntitySummary[];
  readonly rejected?: boolean;
  readonly readAs: string | null;
  readonly warnings: readonly Diagnostic[];
  /** Why this input could not be read. A failure that would hit every input is thrown instead. */
  readonly error: EdqCheckError | null;
}

/** For findings whose code and severity need not be those of their rule. */
export interface FindingCounts {
  readonly bySeverity: ReadonlyMap<string, number>;
  readonly byCode: ReadonlyMap<string, number>;
  /** The ids of the rules with a finding that counts against the data. */
  readonly counting: ReadonlySet<string>;
}

/** What decides whether counts pass. */
export interface PassCriteria {
  readonly rules: readonly Rule[];
  /** For each rule, whether failing it makes a record invalid. */
  readonly invalidates: readonly boolean[];
  readonly tolerance: Tolerance;
}

export function summarise(
  results: readonly InputResult[],
  standard: PassCriteria,
  warnings: readonly Diagnostic[],
): RunResult {
  const total = new Tally(standard.rules.length);
  for (const { tally } of results) total.add(tally, [...tally.examples.values()].flat());
  const own = results.flatMap(({ findings }) => findings ?? []);
  const counting = standard.rules.map(({ id }) => own.some((counts) => counts.counting.has(id)));
  const rules = ruleSummaries(total, own.length === 0 ? standard : { ...standard, invalidates: counting });
  const status = results.some(({ rejected }) => rejected) ? 'rejected' : statusOf(total, standard);
  const summary: Summary = {
    version: 1,
    status: results.some(({ error }) => error !== null) ? 'failed' : status,
    engine: results.find(({ engine }) => engine !== 'interpreter')?.engine ?? 'interpreter',
    ...recordCounts(total),
    findings: findingCounts(rules, total.unreadable, own),
    inputs: results.map((result) => inputSummary(result, standard)),
    rules,
    warnings: [...warnings, ...results.flatMap((result) => result.warnings)],
  };
  const overTolerance = !tolerates(standard.tolerance, total.invalidTowardLimit, total.records);
  const ruleResults = results.flatMap((result) => result.outcomes ?? outcomesOf(result, standard));
  return { summary, examples: total.examples, ruleResults, overTolerance };
}

function outcomesOf({ name, path, tally, error }: InputResult, { rules }: PassCriteria): RuleResult[] {
  const shared = {
    tableId: bareName(name),
    path,
    column: null,
    nulls: null,
    failedQuery: null,
    latestTime: null,
  };
  return (error === null ? rules : []).map(({ id }, rule) => {
    const [passed, failed] = [tally.passed[rule], tally.failed[rule]];
    return { ...shared, ruleId: id, rows: passed + failed, passed, failed };
  });
}

function inputSummary(result: InputResult, standard: PassCriteria): InputSummary {
  const { name, tally, readAs, error, rejected, entities } = result;
  const status = error !== null ? 'error' : rejected ? 'rejected' : statusOf(tally, standard);
  return {
    name,
    status,
    ...recordCounts(tally),
    readAs,
    error: error && { code: error.code, message: error.message, place: name },
    ...(entities && { entities }),
  };
}

function recordCounts({ records, invalid }: Counts): RecordCounts {
  return { records, valid: records - invalid, invalid };
}

function statusOf(counts: Counts, standard: PassCriteria): Status {
  const overOwn = ruleSummaries(counts, standard).some(
    ({ status, maxFailed }, rule) =>
      status === 'failed' && (maxFailed !== null || judgesWholeSet(standard.rules[rule])),
  );
  return !overOwn && tolerates(standard.tolerance, counts.invalidTowardLimit, counts.records)
    ? 'passed'
    : 'failed';
}

function ruleSummaries(counts: Counts, { rules, invalidates }: PassCriteria): RuleSummary[] {
  return rules.map(({ id, label, code, severity, dimension, maxFailed }, rule) => {
    const [passed, failed, skipped] = [counts.passed[rule], counts.failed[rule], counts.skipped[rule]];
    const tolerated = maxFailed !== null && tolerates(maxFailed, failed, passed + failed);
    const ifFailed = !invalidates[rule] ? 'informational' : tolerated ? 'tolerated' : 'failed';
    const status = failed === 0 ? 'passed' : ifFailed;
    return {
      id,
      label,
      code,
      severity,
      passed,
      failed,
      skipped,
      dimension,
      maxFailed: maxFailed?.text ?? null,
      status,
    };
  });
}

function findingCounts(
  rules: readonly RuleSummary[],
  unreadable: number,
  own: readonly FindingCounts[],
): Summary['findings'] {
  const groups = [...rules, { code: STRUCTURE, severity: STRUCTURE, failed: unreadable }];
  const countBy = (field: 'code' | 'severity'): Record<string, number> => {
    const counts = new Map<string, number>();
    const parts =
      own.length === 0
        ? groups.map((group) => [group[field], group.failed] as const)
        : own.flatMap(({ byCode, bySeverity }) => [...(field === 'code' ? byCode : bySeverity)]);
    for (const [name, failed] of parts) {
      if (name !== null && failed > 0) counts.set(name, (counts.get(name) ?? 0) + failed);
    }
    return Object.fromEntries(counts);
  };
  const total = groups.reduce((sum, { failed }) => sum + failed, 0);
  return { total, bySeverity: countBy('severity'), byCode: countBy('code') };
}
