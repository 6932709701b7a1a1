import { isBlankCharacter } from '../../../model/blank.js';
import type { Dialect } from '../../../model/dialect.js';
import { type CharSet, complement, contains, range, union } from '../../patterns/char-set.js';

const LAST_CODE_POINT = 0x10ffff;

/** Unicode properties are spelt out as far as Cyrillic, since the back ends' own tables differ from ours. */
const SPELT_OUT = 0x530;

const hex = (codePoint: number): string => `\\x{${codePoint.toString(16)}}`;
const literal = (codePoint: number): string =>
  /[A-Za-z0-9]/.test(String.fromCodePoint(codePoint)) ? String.fromCodePoint(codePoint) : hex(codePoint);

export const BEYOND_SPELT_OUT = `[${hex(SPELT_OUT)}-${hex(LAST_CODE_POINT)}]`;

type Range = [from: number, to: number];

function leaves(set: CharSet): CharSet[] {
  if (set.kind === 'complement') return leaves(set.set);
  return 'sets' in set ? set.sets.flatMap(leaves) : [set];
}

export function hasProperty(set: CharSet): boolean {
  return leaves(set).some(({ kind }) => kind === 'property');
}

/** A class in the syntax that RE2 and Java share. */
export function printSet(set: CharSet, { listsCharacters }: Dialect): string {
  const [inside, outside] = rangesOf(set);
  if (inside.length === 1 && inside[0][0] === inside[0][1]) return literal(inside[0][0]);
  const isNegated = inside.length === 0 || (outside.length > 0 && inside.at(-1)?.[1] === LAST_CODE_POINT);
  const ranges = isNegated ? outside : inside;
  const print = ([from, to]: Range): string =>
    from === to || (listsCharacters && ranges.length > 1 && to < 0x80)
      ? Array.from({ length: to - from + 1 }, (_, step) => literal(from + step)).join('')
      : `${literal(from)}-${literal(to)}`;
  return `[${isNegated ? '^' : ''}${ranges.map(print).join('')}]`;
}

/** Membership changes only at the ends of ranges, so only those need testing. */
function rangesOf(set: CharSet): [inside: Range[], outside: Range[]] {
  const edges = hasProperty(set)
    ? Array.from({ length: SPELT_OUT }, (_, codePoint) => codePoint)
    : leaves(set).flatMap((leaf) => (leaf.kind === 'range' ? [leaf.from, leaf.to + 1] : []));
  const starts = [...new Set([0, ...edges])].filter((edge) => edge <= LAST_CODE_POINT).sort((a, b) => a - b);
  const [inside, outside]: Range[][] = [[], []];
  starts.forEach((from, index) => {
    const to = (starts[index + 1] ?? LAST_CODE_POINT + 1) - 1;
    const ranges = contains(set, from) ? inside : outside;
    const last = ranges.at(-1);
    if (last?.[1] === from - 1) last[1] = to;
    else ranges.push([from, to]);
  });
  return [inside, outside];
}

let blanks: CharSet | undefined;

/** Found on first use, since it takes a noticeable part of a short run. */
export function blankCharacters(): CharSet {
  const codePoints = (): number[] => Array.from({ length: 0xff00 }, (_, codePoint) => codePoint);
  return (blanks ??= union(
    codePoints()
      .filter(isBlankCharacter)
      .map((codePoint) => range(codePoint)),
  ));
}

export function isBlankSql(text: string, dialect: Dialect): string {
  // Most text starts with a visible ASCII character, and comparing is far quicker than matching.
  const startsVisibly = `${text} >= '!' AND ${text} < '~'`;
  const hasVisible = dialect.finds(text, printSet(complement(blankCharacters()), dialect));
  return `(NOT (${startsVisibly}) AND (${text} = '' OR NOT ${hasVisible}))`;
}
