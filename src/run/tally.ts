import { type Finding, STRUCTURE } from '../model/finding.js';
import type { Rule } from '../model/rule-set.js';
import type { RecordCounts, Summary } from '../model/summary.js';

export const EXAMPLES_PER_RULE = 3;

export interface Counts {
  readonly records: number;
  readonly invalid: number;
  readonly unreadable: number;
  /** For each rule. */
  readonly passed: readonly number[];
  readonly failed: readonly number[];
}

/** Adds up the counts of batches, and keeps the first few findings of each rule. */
export class Tally {
  readonly examples = new Map<string, Finding[]>();
  records = 0;
  invalid = 0;
  private unreadable = 0;
  private readonly passed: number[];
  private readonly failed: number[];

  constructor(private readonly rules: readonly Rule[]) {
    this.passed = rules.map(() => 0);
    this.failed = rules.map(() => 0);
  }

  add(counts: Counts, examples: readonly Finding[]): void {
    this.records += counts.records;
    this.invalid += counts.invalid;
    this.unreadable += counts.unreadable;
    counts.passed.forEach((count, rule) => (this.passed[rule] += count));
    counts.failed.forEach((count, rule) => (this.failed[rule] += count));
    for (const example of examples) {
      const kept = this.examples.get(example.ruleId) ?? [];
      if (kept.length < EXAMPLES_PER_RULE) this.examples.set(example.ruleId, [...kept, example]);
    }
  }

  /** What was added since `earlier`. */
  recordCounts(earlier: Omit<RecordCounts, 'valid'> = { records: 0, invalid: 0 }): RecordCounts {
    const records = this.records - earlier.records;
    const invalid = this.invalid - earlier.invalid;
    return { records, valid: records - invalid, invalid };
  }

  ruleSummaries(): Summary['rules'] {
    return this.rules.map(({ id, label, code, severity }, rule) => {
      const passed = this.passed[rule];
      const failed = this.failed[rule];
      return { id, label, code, severity, passed, failed, skipped: this.records - passed - failed };
    });
  }

  findingCounts(): Summary['findings'] {
    const groups = [
      ...this.ruleSummaries(),
      { code: STRUCTURE, severity: STRUCTURE, failed: this.unreadable },
    ];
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
}
