import type { Finding } from '../model/finding.js';

export const EXAMPLES_PER_RULE = 3;

export interface Counts {
  readonly records: number;
  readonly invalid: number;
  /** The invalid records that count against `--max-failed`: a rule with its own tolerance adds none. */
  readonly invalidTowardLimit: number;
  readonly unreadable: number;
  /** For each rule. */
  readonly passed: readonly number[];
  readonly failed: readonly number[];
  readonly skipped: readonly number[];
}

/** Adds up counts, and keeps the first few findings of each rule. */
export class Tally implements Counts {
  /** By rule id. */
  readonly examples = new Map<string, Finding[]>();
  records = 0;
  invalid = 0;
  invalidTowardLimit = 0;
  unreadable = 0;
  readonly passed: number[];
  readonly failed: number[];
  readonly skipped: number[];

  constructor(ruleCount: number) {
    this.passed = new Array<number>(ruleCount).fill(0);
    this.failed = [...this.passed];
    this.skipped = [...this.passed];
  }

  add(counts: Counts, examples: readonly Finding[]): void {
    for (const name of ['records', 'invalid', 'invalidTowardLimit', 'unreadable'] as const)
      this[name] += counts[name];
    for (const name of ['passed', 'failed', 'skipped'] as const) {
      counts[name].forEach((count, rule) => (this[name][rule] += count));
    }
    for (const example of examples) {
      const kept = this.examples.get(example.ruleId) ?? [];
      if (kept.length < EXAMPLES_PER_RULE) this.examples.set(example.ruleId, [...kept, example]);
    }
  }
}
