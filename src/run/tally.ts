import { type Counts, EXAMPLES_PER_RULE, type LabelCount } from '../model/events.js';
import type { Finding } from '../model/finding.js';
import { type EndRecord, FOOTER_RECORDS } from '../model/footer.js';

/** Adds up counts, and keeps the first few findings of each rule. */
export class Tally implements Counts {
  /** By rule id. */
  readonly examples = new Map<string, Finding[]>();
  /** The last few that were reported. */
  endRecords: readonly EndRecord[] = [];
  records = 0;
  invalid = 0;
  invalidTowardLimit = 0;
  unreadable = 0;
  readonly passed: number[];
  readonly failed: number[];
  readonly skipped: number[];
  private readonly byLabel = new Map<string, LabelCount>();

  constructor(ruleCount: number) {
    this.passed = new Array<number>(ruleCount).fill(0);
    this.failed = [...this.passed];
    this.skipped = [...this.passed];
  }

  get labels(): LabelCount[] {
    return [...this.byLabel.values()];
  }

  add(
    counts: Partial<Counts>,
    examples: readonly Finding[] = [],
    endRecords: readonly EndRecord[] = [],
  ): void {
    if (endRecords.length > 0) this.endRecords = [...this.endRecords, ...endRecords].slice(-FOOTER_RECORDS);
    for (const name of ['records', 'invalid', 'invalidTowardLimit', 'unreadable'] as const)
      this[name] += counts[name] ?? 0;
    // Rules that make rows of their own can make up record numbers too.
    this.invalid = Math.min(this.invalid, this.records);
    for (const name of ['passed', 'failed', 'skipped'] as const)
      counts[name]?.forEach((count, rule) => (this[name][rule] += count));
    for (const label of counts.labels ?? []) {
      const key = JSON.stringify([label.ruleId, label.code, label.severity]);
      this.byLabel.set(key, { ...label, failed: label.failed + (this.byLabel.get(key)?.failed ?? 0) });
    }
    for (const example of examples) {
      const kept = this.examples.get(example.ruleId) ?? [];
      if (kept.length < EXAMPLES_PER_RULE) this.examples.set(example.ruleId, [...kept, example]);
    }
  }
}
