import { distance } from 'fastest-levenshtein';
import type { ValueTest } from '../../language/checks/check-type.js';
import { isValueLogic, valueTest } from '../../language/checks/check-types.js';
import { isBlank, trimBlanks } from '../../model/blank.js';
import type { Check } from '../../model/check.js';
import type { Clock } from '../../model/clock.js';
import { toNfc } from '../../model/nfc.js';
import type { Rule } from '../../model/rule-set.js';
import { SlowPatternError } from '../../language/patterns/pattern.js';

const MOST_ENTRIES_SEARCHED = 10_000;

/** Suggests what a failing value was meant to be. A suggestion passes each check that needs only the value. */
export class NearMisses {
  private readonly tests = new Map<Check, ValueTest | undefined>();

  constructor(private readonly clock: Clock) {}

  hint({ checks }: Rule, value: string): string | undefined {
    const tidied = tidy(value);
    if (isBlank(tidied)) return undefined;
    const lists = checks.flatMap(({ logic }) =>
      logic.kind === 'list' && !logic.forbidden ? [logic.entries] : [],
    );
    const listed = lists.flatMap((entries) => nearestEntry(tidied, entries) ?? []);
    const tests = checks.map((check) => this.testOf(check));
    // Scripts and formulas need the whole record, so beside them only a list can vouch for a suggestion.
    if (tests.includes(undefined) && lists.length === 0) return undefined;
    // A forbidden value in other letters would pass, and be no better.
    const forbids = checks.some(({ logic }) => 'forbidden' in logic && logic.forbidden);
    const cased = forbids ? [] : [tidied.toUpperCase(), tidied.toLowerCase()];
    try {
      return [tidied, ...listed, ...cased]
        .filter((candidate) => candidate !== value)
        .find((candidate) => tests.every((test) => test?.(candidate, 'text', this.clock) ?? true));
    } catch (error) {
      if (error instanceof SlowPatternError) return undefined;
      throw error;
    }
  }

  private testOf(check: Check): ValueTest | undefined {
    const { logic } = check;
    if (!isValueLogic(logic)) return undefined;
    if (!this.tests.has(check)) this.tests.set(check, valueTest(logic));
    return this.tests.get(check);
  }
}

function tidy(value: string): string {
  return trimBlanks(
    toNfc(value)
      .replace(/[\u00AD\u200B\u2060\uFEFF\p{Bidi_Control}]/gu, '')
      .replace(/\s+/g, ' '),
  );
}

/** Without case, accents, dots, hyphens between letters or spaces. Signs and points among digits still count. */
function skeleton(text: string): string {
  return toNfc(text)
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f\s]|(?<=\p{L})[._'-]/gu, '');
}

/** Nothing when two entries are equally near. One wrong character turns a code into another, so codes must match. */
function nearestEntry(value: string, entries: readonly string[]): string | undefined {
  if (entries.length > MOST_ENTRIES_SEARCHED) return undefined;
  const wanted = skeleton(value);
  let least = /\d/.test(wanted) || wanted.length < 5 ? 0 : wanted.length < 6 ? 1 : 2;
  let nearest = new Set<string>();
  for (const entry of entries) {
    const other = skeleton(entry);
    if (Math.abs(other.length - wanted.length) > least) continue;
    const edits = distance(wanted, other);
    // "Inactive" is two letters from "Active", and its opposite.
    if (edits === 2 && other.length !== wanted.length) continue;
    if (edits < least) [least, nearest] = [edits, new Set()];
    if (edits === least) nearest.add(entry);
  }
  return nearest.size === 1 ? [...nearest][0] : undefined;
}
