import { didYouMean, quoteAll } from '../model/names.js';

/** A sentence to append to a message: the nearest choice if one is close, else all of them. */
export function offerChoices(typed: string, choices: readonly string[]): string {
  return didYouMean(typed, choices) || ` Use one of ${quoteAll(choices)}.`;
}
