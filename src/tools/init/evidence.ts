import { counted, formatCount, quote } from '../../model/names.js';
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

export const MOST_EXAMPLES = 3;
/** With fewer values than this, none can be called an outlier. */
const FEWEST_FOR_OUTLIERS = 20;
const OUTLIER_SHARE = 0.05;

/** A value, and where it was met. */
export interface Sighting {
  readonly value: string;
  readonly record: number;
}

/** The values that break a rule: how many, and the first few. */
export interface Outliers {
  readonly count: number;
  readonly examples: readonly Sighting[];
}

export const NO_OUTLIERS: Outliers = { count: 0, examples: [] };

export class OutlierTally implements Outliers {
  count = 0;
  readonly examples: Sighting[] = [];

  add(value: string, record: number): void {
    if (this.count++ < MOST_EXAMPLES) this.examples.push({ value: value.slice(0, 100), record });
  }
}

/** Whether a rule with this many failures holds, or nearly. */
export function nearlyHolds(failures: number, values: number): boolean {
  return failures === 0 || (values >= FEWEST_FOR_OUTLIERS && failures <= values * OUTLIER_SHARE);
}

/** Such as `All 200 values are numbers.`, or why the rule is switched off. */
export function evidence(values: number, claim: string, { count, examples }: Outliers): string {
  if (count === 0)
    return `${values === 1 ? 'The one value is' : `All ${formatCount(values)} values are`} ${claim}.`;
  const shown = examples.map(({ value, record }) =>
    value === '' ? `record ${record}` : `${quote(value)} (record ${record})`,
  );
  return (
    `${formatCount(values - count)} of ${counted(values, 'value')} are ${claim}. ` +
    `Switched off because of ${shown.join(', ')}${count > shown.length ? ` and ${formatCount(count - shown.length)} more` : ''}. ` +
    'If that is bad data, clear Disable.'
  );
}
