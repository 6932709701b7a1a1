import type { CheckRow } from './rule-sheets.js';

/** A rule that the values of a column suggest. With outliers, it is drafted switched off. */
export interface Proposal {
  /** What a value is when it passes, such as `an email address`. */
  readonly what: string;
  /** For the label, where `what` is too long for it. */
  readonly brief?: string;
  readonly check: CheckRow;
  readonly outliers: Outliers;
  /** What the values that pass were found to be, such as `numbers, from 3 to 17`. */
  readonly observed: string;
  /** A sentence to end the rule's description. */
  readonly remark?: string;
  readonly list?: readonly string[];
}

export const MOST_EXAMPLES = 3;
/** With fewer values than this, none can be called an outlier. */
const FEWEST_FOR_OUTLIERS = 20;
const OUTLIER_SHARE = 0.05;

/** A value, and where it was met. */
export interface Occurrence {
  readonly value: string;
  readonly record: number;
}

/** The values that break a rule: how many, and the first few. */
export interface Outliers {
  readonly count: number;
  readonly examples: readonly Occurrence[];
}

export const NO_OUTLIERS: Outliers = { count: 0, examples: [] };

export class OutlierTally implements Outliers {
  count = 0;
  readonly examples: Occurrence[] = [];

  add(value: string, record: number): void {
    if (this.count++ < MOST_EXAMPLES) this.examples.push({ value: value.slice(0, 100), record });
  }
}

/** Whether a rule with this many failures holds, or nearly. */
export function nearlyHolds(failures: number, values: number): boolean {
  return failures === 0 || (values >= FEWEST_FOR_OUTLIERS && failures <= values * OUTLIER_SHARE);
}
