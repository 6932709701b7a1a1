import type { Diagnostic, EdqCheckError } from '../model/error.js';
import type { Counts, InputFacts, LabelCount } from '../model/events.js';
import { STRUCTURE } from '../model/finding.js';
import type { RuleResult } from '../model/rule-result.js';
import { judgesWholeSet, type Rule } from '../model/rule-set.js';
import type { InputSummary, RecordCounts, RuleSummary, Status, Summary } from '../model/summary.js';
import { type PassCriteria, tolerates } from '../model/tolerance.js';
import type { RunResult } from '../outputs/output.js';
import { bareName, type Source } from '../sources/source.js';
import { Tally } from './tally.js';

export interface InputResult extends InputFacts {
  readonly source: Source;
  readonly tally: Tally;
  readonly warnings: readonly Diagnostic[];
  /** Why this input could not be read. A failure that would hit every input is thrown instead. */
  readonly error: EdqCheckError | null;
}

interface Criteria extends PassCriteria {
  readonly rules: readonly Rule[];
}

export function summarise(
  results: readonly InputResult[],
  criteria: Criteria,
  warnings: readonly Diagnostic[],
): RunResult {
  const total = new Tally(criteria.rules.length);
  for (const { tally } of results) total.add(tally, [...tally.examples.values()].flat());
  const { labels } = total;
  const invalidating = new Set(labels.flatMap(({ ruleId, invalidates }) => (invalidates ? ruleId : [])));
  const invalidates =
    labels.length === 0 ? criteria.invalidates : criteria.rules.map(({ id }) => invalidating.has(id));
  const rules = ruleSummaries(total, { ...criteria, invalidates });
  const structure = { code: STRUCTURE, severity: STRUCTURE, failed: total.unreadable };
  const status = results.some(({ rejected }) => rejected) ? 'rejected' : statusOf(total, criteria);
  const summary: Summary = {
    version: 1,
    status: results.some(({ error }) => error !== null) ? 'failed' : status,
    engine: results.find(({ engine }) => engine !== 'interpreter')?.engine ?? 'interpreter',
    ...recordCounts(total),
    findings: findingCounts(labels.length === 0 ? [...rules, structure] : labels),
    inputs: results.map((result) => inputSummary(result, criteria)),
    rules,
    warnings: [...warnings, ...results.flatMap((result) => result.warnings)],
  };
  const overTolerance = !tolerates(criteria.tolerance, total.invalidTowardLimit, total.records);
  const ruleResults = results.flatMap((result) => result.ruleResults ?? ruleResultsOf(result, criteria));
  return { summary, examples: total.examples, ruleResults, overTolerance };
}

function ruleResultsOf(
  { source: { name, path }, tally, error }: InputResult,
  { rules }: Criteria,
): RuleResult[] {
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

function inputSummary(result: InputResult, criteria: Criteria): InputSummary {
  const {
    source: { name },
    tally,
    readAs,
    error,
    rejected,
    entities,
  } = result;
  const status = error !== null ? 'error' : rejected ? 'rejected' : statusOf(tally, criteria);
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

function statusOf(counts: Counts, criteria: Criteria): Status {
  const overOwn = ruleSummaries(counts, criteria).some(
    ({ status, maxFailed }, rule) =>
      status === 'failed' && (maxFailed !== null || judgesWholeSet(criteria.rules[rule])),
  );
  return !overOwn && tolerates(criteria.tolerance, counts.invalidTowardLimit, counts.records)
    ? 'passed'
    : 'failed';
}

function ruleSummaries(counts: Counts, { rules, invalidates }: Criteria): RuleSummary[] {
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
  groups: readonly Pick<LabelCount, 'code' | 'severity' | 'failed'>[],
): Summary['findings'] {
  const countBy = (field: 'code' | 'severity'): Record<string, number> => {
    const counts = new Map<string, number>();
    for (const { [field]: name, failed } of groups)
      if (name !== null && failed > 0) counts.set(name, (counts.get(name) ?? 0) + failed);
    return Object.fromEntries(counts);
  };
  const total = groups.reduce((sum, { failed }) => sum + failed, 0);
  return { total, bySeverity: countBy('severity'), byCode: countBy('code') };
}
