import { checkTypeOf } from '../../language/checks/check-types.js';
import type { Check, CheckLogic } from '../../model/check.js';
import { nameKey, quote, quoteAll } from '../../model/names.js';
import { checkInFull } from '../../outputs/meaning.js';
import type { Fingerprints } from './fingerprints.js';

/** One thing about a rule, as it was and as it is. A side is absent when there is nothing to say of it. */
export interface Change {
  readonly what: string;
  readonly was?: string;
  readonly now?: string;
}

export type Both<Item> = readonly [old: Item, now: Item];

const MOST_ITEMS = 10;

/** The order of checks changes no verdict. One that went and one that came are a pair if they share a name, or else a type. */
export function checkChanges(checks: Both<readonly Check[]>, prints: Both<Fingerprints>): Change[] {
  const [gone, come] = [0, 1].map((side) => {
    const kept = new Set(checks[1 - side].map((check) => prints[1 - side].check(check)));
    return [...new Set(checks[side])].filter((check) => !kept.has(prints[side].check(check)));
  });
  const take = (isTwin: (other: Check) => boolean): Check | undefined => {
    const index = come.findIndex(isTwin);
    return index < 0 ? undefined : come.splice(index, 1)[0];
  };
  const twins = gone.map(({ name }) => take((other) => nameKey(other.name) === nameKey(name)));
  const changes = gone.map((old, index): Change => {
    const now = twins[index] ?? take(({ logic }) => logic.kind === old.logic.kind);
    return now ? editOf(old, now) : { what: `Check ${quote(old.name)} removed`, was: checkInFull(old) };
  });
  return [
    ...changes,
    ...come.map((now) => ({ what: `Check ${quote(now.name)} added`, now: checkInFull(now) })),
  ];
}

function editOf(old: Check, now: Check): Change {
  const what = `Check ${quote(now.name)}`;
  const [before, after] = [old, now].map(({ logic }) => checkTypeOf(logic).listed?.(logic));
  if (before && after && JSON.stringify(before.rest) === JSON.stringify(after.rest)) {
    const [lost, gained] = [absent(before.items, after.items), absent(after.items, before.items)];
    const parts = [
      ...(gained.length > 0 ? [`gains ${quoteAll(gained, MOST_ITEMS)}`] : []),
      ...(lost.length > 0 ? [`loses ${quoteAll(lost, MOST_ITEMS)}`] : []),
    ];
    const isOneValue = now.logic.kind !== 'script' && before.items.length === 1 && after.items.length === 1;
    if (parts.length > 0 && !isOneValue)
      return { what: `${what}: its ${after.noun} ${parts.join(', and ')}` };
  }
  const [was, is] = [old, now].map((check) => fullMeaning(check, old.logic, now.logic));
  return was === is
    ? {
        what: `${what} has changed in a detail, or in the columns, records or reference data that it reads`,
        now: is,
      }
    : { what, was, now: is };
}

function fullMeaning(check: Check, ...logics: CheckLogic[]): string {
  const signs = new Set(logics.flatMap((logic) => ('decimal' in logic ? logic.decimal : [])));
  const { logic } = check;
  return (
    checkInFull(check) +
    (signs.size > 1 && 'decimal' in logic ? `, with ${quote(logic.decimal)} as the decimal sign` : '')
  );
}

function absent(items: readonly string[], from: readonly string[]): string[] {
  const present = new Set(from);
  return [...new Set(items)].filter((item) => !present.has(item));
}
