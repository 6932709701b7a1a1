import { type CharSet, range, union } from './char-set.js';

export type CaseMode = 'exact' | 'ascii' | 'unicode';

/** Where Unicode keeps its cased scripts. Searching only these saves most of the start-up cost. */
const CASED_STRETCHES = [
  [0x41, 0x58f],
  [0x10a0, 0x13ff],
  [0x1c80, 0x2d2f],
  [0xa640, 0xabbf],
  [0xff21, 0xff5a],
  [0x10400, 0x105bf],
  [0x10c80, 0x10d8f],
  [0x118a0, 0x118df],
  [0x16e40, 0x16edf],
  [0x1e900, 0x1e943],
];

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
  for (const [from, to] of mode === 'unicode' ? CASED_STRETCHES : [[0x41, 0x7a]]) {
    for (let codePoint = from; codePoint <= to; codePoint++) {
      if (!/\p{Changes_When_Casemapped}/u.test(String.fromCodePoint(codePoint))) continue;
      const member = { codePoint, capital: upper(codePoint) };
      const folded = fold(codePoint, mode);
      if (!byFold.get(folded)?.push(member)) byFold.set(folded, [member]);
    }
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
