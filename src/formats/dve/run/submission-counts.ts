import { fieldRuleId } from '../contract/contract.js';
import type { Finding } from '../../../model/finding.js';
import { severityCounts } from '../submission-rules.js';
import type { FindingCounts } from '../../../run/summarise.js';
import { Tally } from '../../../run/tally.js';
import type { Judged, SubmissionTerms } from './judge-submission.js';

/** Counts findings as they pass, since their codes and severities need not be those of their rules. */
export class SubmissionTally extends Tally implements FindingCounts {
  readonly bySeverity = new Map<string, number>();
  readonly byCode = new Map<string, number>();
  readonly counting = new Set<string>();

  constructor(
    private readonly ruleOrder: SubmissionTerms['ruleOrder'],
    private readonly failOn: readonly string[] | undefined,
  ) {
    super(ruleOrder.size);
  }

  /** Every record passes the rule of each field until a finding says otherwise. */
  begin({ raw, filters }: Judged): void {
    const set = (ruleId: string, passed: number, skipped: number): void => {
      const rule = this.ruleOrder.get(ruleId);
      if (rule !== undefined) [this.passed[rule], this.skipped[rule]] = [passed, skipped];
    };
    for (const { dataset, records } of raw) {
      this.records += records;
      for (const field of dataset.fields) set(fieldRuleId(dataset.name, field.name), records, 0);
    }
    for (const { filter, passed, failed, skipped } of filters) set(filter.ruleId, passed + failed, skipped);
  }

  /** A portion holds all the findings of its records. `ofRecords` is false if they belong to no one dataset. */
  count(findings: readonly Finding[], ofRecords: boolean, isField: (ruleId: string) => boolean): void {
    const invalid = new Set<number>();
    let last: Finding | undefined;
    for (const finding of findings) {
      const { ruleId, record, code, severity } = finding;
      const rule = this.ruleOrder.get(ruleId);
      if (rule === undefined) this.unreadable++;
      else {
        this.failed[rule]++;
        // A nested field can have several findings in one record.
        if (last?.record !== record || last.ruleId !== ruleId || !isField(ruleId)) this.passed[rule]--;
      }
      last = finding;
      if (code !== null) this.byCode.set(code, (this.byCode.get(code) ?? 0) + 1);
      if (severity !== null) this.bySeverity.set(severity, (this.bySeverity.get(severity) ?? 0) + 1);
      if (!severityCounts(severity, this.failOn)) continue;
      this.counting.add(ruleId);
      if (ofRecords && record !== null) invalid.add(record);
      else this.invalidTowardLimit++;
    }
    this.add(
      {
        records: 0,
        invalid: invalid.size,
        invalidTowardLimit: invalid.size,
        unreadable: 0,
        passed: [],
        failed: [],
        skipped: [],
      },
      findings,
    );
    // A step can make up record indexes.
    this.invalid = Math.min(this.invalid, this.records);
  }
}
