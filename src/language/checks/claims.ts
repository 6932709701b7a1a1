import type { Check } from '../../model/check.js';
import { formatCount, quote, series, shorten } from '../../model/names.js';

/** What holds of a value that passes a check, as the words after its name: `must` `be` `a number`. */
export interface Claim {
  readonly verb: 'be' | 'have' | 'contain' | 'match' | 'pass' | 'satisfy';
  readonly rest: string;
  readonly denied?: boolean;
}

export interface Wording {
  readonly check: Check;
  readonly columnFor: (tag: string) => string;
  /** How much of a formula is shown. */
  readonly longest: number;
}

export const MOST_ENTRIES = 6;

export function rangeWords(low: string | null, high: string | null, above: string, below: string): string {
  if (low !== null && high !== null) return ` from ${shorten(low, 80)} to ${shorten(high, 80)}`;
  if (low !== null) return `${above} ${shorten(low, 80)}`;
  return high === null ? '' : `${below} ${shorten(high, 80)}`;
}

export function choiceWords(entries: readonly string[], name: string): string {
  if (entries.length <= MOST_ENTRIES) return series(entries.map(quote), 'or');
  const first = entries.slice(0, 3).map(quote).join(', ');
  return `one of the ${formatCount(entries.length)} entries of ${quote(name)} (${first}, …)`;
}
