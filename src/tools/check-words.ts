import type { Check } from '../model/check.js';
import { checkMeaning } from '../outputs/meaning.js';

const LONGEST_FORMULA = 1000;

/** `checkMeaning`, with a formula in full. */
export function checkInFull(check: Check, columnFor?: (tag: string) => string): string {
  return checkMeaning(check, columnFor, LONGEST_FORMULA);
}
