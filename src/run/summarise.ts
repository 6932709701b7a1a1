import type { Diagnostic } from '../model/diagnostic.js';
import type { EdqCheckError } from '../model/error.js';
import { STRUCTURE } from '../model/finding.js';
import type { Outcome } from '../model/outcome.js';
import type { Rule } from '../model/rule-set.js';
import { judgesWholeSet } from '../model/rule-uses.js';
import type { InputSummary, RecordCounts, RuleSummary, Status, Summary } from '../model/summary.js';
import { type Tolerance, tolerates } from '../model/tolerance.js';
import type { RunResult } from '../reports/report.js';
import { bareName } from './sources.js';
import { type Counts, Tally } from './tally.js';

export interface InputResult {
  readonly name: string;
  readonly path: string | undefined;
  readonly engine: string;
  readonly tally: Tally;
  /** From an engine that knows more than the tally does. */
  readonly outcomes?: readonly Outcome[];
  readonly readAs: string | null;
  readonly warnings: readonly Diagnostic[];
  /** Why this input could not be read. A failure that would hit every input is thrown instead. */
  readonly error: EdqCheckError | null;
}

/** What decides whether counts pass. */
export interface Standard {
  readonly rules: readonly Rule[];
  /** For each rule, whether failing it makes a record invalid. */
  readonly invalidates: readonly boolean[];
  readonly tolerance: Tolerance;
}

export function summarise(
  results: readonly InputResult[],
  standard: Standard,
  warnings: readonly Diagnostic[],
): RunResult {
  const total = new Tally(standard.rules.length);
  for (const { tally } of results) total.add(tally, [...tally.examples.values()].flat());
  const rules = ruleSummaries(total, standard);
  const summary: Summary = {
    version: 1,
    status: results.some(({ error }) => error !== null) ? 'failed' : statusOf(total, standard),
    engine: results.find(({ engine }) => engine !== 'interpreter')?.engine ?? 'interpreter',
    ...recordCounts(total),
    findings: findingCounts(rules, total.unreadable),
    inputs: results.map((result) => inputSummary(result, standard)),
    rules,
    warnings: [...warnings, ...results.flatMap((result) => result.warnings)],
  };
  const overTolerance = !tolerates(standard.tolerance, total.charged, total.records);
  const outcomes = results.flatMap((result) => result.outcomes ?? outcomesOf(result, standard));
  return { summary, examples: total.examples, outcomes, overTolerance };
}

function outcomesOf({ name, path, tally, error }: InputResult, { rules }: Standard): Outcome[] {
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

function inputSummary({ name, tally, readAs, error }: InputResult, standard: Standard): InputSummary {
  const status = error === null ? statusOf(tally, standard) : 'error';
  return {
    name,
    status,
    ...recordCounts(tally),
    readAs,
    error: error && { code: error.code, message: error.message, place: name },
  };
}

function recordCounts({ records, invalid }: Counts): RecordCounts {
  return { records, valid: records - invalid, invalid };
}

function statusOf(counts: Counts, standard: Standard): Status {
  const overOwn = ruleSummaries(counts, standard).some(
    ({ status, maxFailed }, rule) =>
      status === 'failed' && (maxFailed !== null || judgesWholeSet(standard.rules[rule])),
  );
  return !overOwn && tolerates(standard.tolerance, counts.charged, counts.records) ? 'passed' : 'failed';
}

function ruleSummaries(counts: Counts, { rules, invalidates }: Standard): RuleSummary[] {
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

function findingCounts(rules: readonly RuleSummary[], unreadable: number): Summary['findings'] {
  const groups = [...rules, { code: STRUCTURE, severity: STRUCTURE, failed: unreadable }];
  const countBy = (field: 'code' | 'severity'): Record<string, number> => {
    const counts = new Map<string, number>();
    for (const { [field]: name, failed } of groups) {
      if (name !== null && failed > 0) counts.set(name, (counts.get(name) ?? 0) + failed);
    }
    return Object.fromEntries(counts);
  };
  const total = groups.reduce((sum, { failed }) => sum + failed, 0);
  return { total, bySeverity: countBy('severity'), byCode: countBy('code') };
}
