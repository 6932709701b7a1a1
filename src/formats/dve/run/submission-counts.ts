import type { Counts } from '../../../model/events.js';
import type { Finding } from '../../../model/finding.js';
import { fieldRuleId } from '../contract/contract.js';
import { severityCounts } from '../submission-rules.js';
import type { Judged, SubmissionTerms } from './judge-submission.js';

type RuleOrder = SubmissionTerms['ruleOrder'];

const zeros = ({ size }: RuleOrder): number[] => new Array<number>(size).fill(0);

/** Every row passes each rule that judged it, until `countFindings` says otherwise. */
export function startingCounts({ raw, filters }: Judged, ruleOrder: RuleOrder): Partial<Counts> {
  const [passed, skipped] = [zeros(ruleOrder), zeros(ruleOrder)];
  const set = (ruleId: string, judged: number, others: number): void => {
    const rule = ruleOrder.get(ruleId);
    if (rule !== undefined) [passed[rule], skipped[rule]] = [judged, others];
  };
  for (const { dataset, records } of raw)
    for (const field of dataset.fields) set(fieldRuleId(dataset.name, field.name), records, 0);
  for (const counts of filters) set(counts.filter.ruleId, counts.passed + counts.failed, counts.skipped);
  return { records: raw.reduce((sum, { records }) => sum + records, 0), passed, skipped };
}

/** A portion holds all the findings of its records. `ofRecords` is false if they belong to no one dataset. */
export function countFindings(
  findings: readonly Finding[],
  ofRecords: boolean,
  { filters }: Judged,
  ruleOrder: RuleOrder,
  failOn: readonly string[] | undefined,
): Partial<Counts> {
  const filterIds = new Set(filters.map(({ filter }) => filter.ruleId));
  const [passed, failed] = [zeros(ruleOrder), zeros(ruleOrder)];
  const invalid = new Set<number>();
  let [unreadable, ofNoRecord] = [0, 0];
  const labels = findings.map((finding, at) => {
    const { ruleId, record, code, severity } = finding;
    const rule = ruleOrder.get(ruleId);
    // A nested field can have several findings in one record.
    const isRepeat =
      findings[at - 1]?.record === record && findings[at - 1].ruleId === ruleId && !filterIds.has(ruleId);
    if (rule === undefined) unreadable++;
    else failed[rule]++;
    if (rule !== undefined && !isRepeat) passed[rule]--;
    const invalidates = severityCounts(finding, failOn);
    if (invalidates && ofRecords && record !== null) invalid.add(record);
    else if (invalidates) ofNoRecord++;
    return { ruleId, code, severity, invalidates, failed: 1 };
  });
  return {
    invalid: invalid.size,
    invalidTowardLimit: invalid.size + ofNoRecord,
    unreadable,
    passed,
    failed,
    labels,
  };
}
