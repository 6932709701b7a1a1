import type { Outliers } from './evidence.js';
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
  readonly claim: string;
  /** A sentence to follow the evidence. */
  readonly remark?: string;
  readonly list?: readonly string[];
}
