import { type CharSet, range, union } from './char-set.js';

export type CaseMode = 'exact' | 'ascii' | 'unicode';

const LAST_CASED = 0x1e943;

/** Java maps one character to one character, where JavaScript may give several. */
function upper(codePoint: number): number {
  const [first, second] = String.fromCodePoint(codePoint).toUpperCase();
  if (second === undefined) return first.codePointAt(0)!;
  // Greek letters with an iota below are the only ones that have both kinds of mapping.
  if (codePoint >= 0x1f80 && codePoint <= 0x1faf) return codePoint | 8;
  return [0x1fb3, 0x1fc3, 0x1ff3].includes(codePoint) ? codePoint + 9 : codePoint;
}

function lower(codePoint: number): number {
  return String.fromCodePoint(codePoint).toLowerCase().codePointAt(0)!;
}

export function fold(codePoint: number, mode: CaseMode): number {
  if (mode === 'exact') return codePoint;
  if (codePoint < 128) return codePoint >= 65 && codePoint <= 90 ? codePoint + 32 : codePoint;
  return mode === 'unicode' ? lower(upper(codePoint)) : codePoint;
}

interface Cased {
  readonly codePoint: number;
  readonly capital: number;
}

const families = new Map<CaseMode, Map<number, Cased[]>>();

/** The characters that have another case, grouped by what they fold to. */
function familiesOf(mode: CaseMode): Map<number, Cased[]> {
  let byFold = families.get(mode);
  if (byFold) return byFold;
  families.set(mode, (byFold = new Map<number, Cased[]>()));
  const cased = /\p{Changes_When_Casemapped}/u;
  for (let codePoint = mode === 'unicode' ? LAST_CASED : 127; codePoint > 0; codePoint--) {
    if (!cased.test(String.fromCodePoint(codePoint))) continue;
    const folded = fold(codePoint, mode);
    byFold.set(folded, [...(byFold.get(folded) ?? []), { codePoint, capital: upper(codePoint) }]);
  }
  return byFold;
}

/** Java lets `ß` match `ẞ` only when it stands in a run of literal characters. */
export function literalSet(codePoint: number, mode: CaseMode, inRun: boolean): CharSet {
  if (mode === 'exact') return range(codePoint);
  const folded = fold(codePoint, mode);
  const family = familiesOf(mode).get(folded);
  if (!family || (!inRun && upper(codePoint) === folded)) return range(codePoint);
  return union(family.map((member) => range(member.codePoint)));
}

export function rangeSet(from: number, to: number, mode: CaseMode): CharSet {
  const sets = [range(from, to)];
  if (mode === 'exact') return sets[0];
  const within = (codePoint: number): boolean => codePoint >= from && codePoint <= to;
  for (const [folded, family] of familiesOf(mode)) {
    for (const { codePoint, capital } of family) {
      if (!within(codePoint) && (within(folded) || within(capital))) sets.push(range(codePoint));
    }
  }
  return union(sets);
}
