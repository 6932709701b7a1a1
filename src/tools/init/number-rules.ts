import type { DecimalSign } from '../../model/check.js';
import type { ColumnProfile } from './column-profile.js';
import { nearlyHolds, type Outliers, type Proposal } from './outliers.js';
import { type Hint, hintsAt } from './name-hints.js';
import { type Measured, type TypeCandidate, bestFitting } from './type-candidates.js';

type Range = readonly [least: number | undefined, greatest: number | undefined];

const NATURAL_RANGES: readonly (readonly [Hint, number, number])[] = [
  ['age', 0, 120],
  ['percentage', 0, 100],
  ['year', 1900, 2100],
  ['month', 1, 12],
  ['latitude', -90, 90],
  ['longitude', -180, 180],
];

/** With fewer values than this, the next may well be far larger, or have more decimal places. */
const FEWEST_FOR_LIMITS = 10;
/** A value this many times the next is taken for a slip or a placeholder. */
const LEAP = 10;

export function numberRules(column: ColumnProfile, sign: DecimalSign): Proposal[] {
  const candidate = bestFitting([column.numbers[sign]], column.filled).at(0);
  if (candidate === undefined || column.isCode) return [];
  const { lowest, highest } = candidate;
  const all = rangeAround(column, lowest[0].size, highest[0].size);
  const extremes = oddExtremes(column, candidate);
  const observed = `numbers, from ${lowest[0].value.trim()} to ${highest[0].value.trim()}`;
  if (extremes === undefined) return [proposal(column, all, candidate.outliers, observed)];
  if (candidate.outliers.count > 0)
    return [proposal(column, extremes.range, extremes.outliers, 'numbers in this range')];
  // The odd values would stretch the range, so it becomes a rule of its own.
  return [
    proposal(column, [undefined, undefined], candidate.outliers, observed),
    proposal(column, extremes.range, extremes.outliers, 'in this range'),
  ];
}

function oddExtremes(
  column: ColumnProfile,
  candidate: TypeCandidate,
): { range: Range; outliers: Outliers } | undefined {
  const { lowest, highest, outliers } = candidate;
  const natural = NATURAL_RANGES.find(([hint]) => hintsAt(column.tag, hint));
  const [, least = hintsAt(column.tag, 'signed') ? -Infinity : 0, greatest] = natural ?? [];
  const isLeap = ({ size }: Measured, at: number): boolean =>
    at > 0 && size > 0 && highest[at - 1].size > size * LEAP;
  const firstLow = lowest.findIndex(({ size }) => size >= least);
  const firstHigh =
    greatest === undefined
      ? highest.findLastIndex(isLeap)
      : highest.findIndex(({ size }) => size <= greatest);
  const [low, high] = [Math.max(0, firstLow), Math.max(0, firstHigh)];
  const count = low + high + outliers.count;
  if (low + high === 0 || !nearlyHolds(count, column.filled)) return undefined;
  const examples = [...lowest.slice(0, low), ...highest.slice(0, high), ...outliers.examples];
  return { range: rangeAround(column, lowest[low].size, highest[high].size), outliers: { count, examples } };
}

function rangeAround({ tag, filled, places }: ColumnProfile, low: number, high: number): Range {
  const natural = NATURAL_RANGES.find(
    ([hint, least, greatest]) => hintsAt(tag, hint) && low >= least && high <= greatest,
  );
  if (natural !== undefined) return [natural[1], natural[2]];
  const reach = Math.max(Math.abs(low), Math.abs(high));
  const limit = filled < FEWEST_FOR_LIMITS || reach === 0 || reach >= 1e9 ? undefined : roundAbove(reach);
  // A column that only counts its rows will outgrow any limit.
  const isCounter = places === 0 && high - low + 1 === filled;
  const least = low >= 0 && !hintsAt(tag, 'signed') ? 0 : limit && -limit;
  return [least, isCounter ? undefined : limit];
}

/** The first of 1, 2, 5, 10, 20 and so on that is at least twice the size. */
export function roundAbove(size: number): number {
  for (let power = 1; ; power *= 10) {
    const round = [power, power * 2, power * 5].find((step) => step >= size * 2);
    if (round !== undefined) return round;
  }
}

function placesOf({ places, filled, tag }: ColumnProfile): number | undefined {
  if (places > 2 || filled < FEWEST_FOR_LIMITS) return undefined;
  if (hintsAt(tag, 'money')) return 2;
  return places === 0 ? 0 : undefined;
}

function proposal(column: ColumnProfile, range: Range, outliers: Outliers, observed: string): Proposal {
  const [least, greatest] = range.map((bound) => (bound === undefined ? '' : String(bound)));
  const places = placesOf(column);
  const noun = places === 0 ? 'whole number' : 'number';
  const limits = greatest === '' ? least && ` of at least ${least}` : ` from ${least} to ${greatest}`;
  const name = `${noun}${limits}${places ? ` with at most ${places} decimal places` : ''}`;
  return {
    what: `a ${name}`,
    brief: `a ${noun}${limits}`,
    check: [name[0].toUpperCase() + name.slice(1), 'Number Check', least, greatest, String(places ?? '')],
    outliers,
    observed,
  };
}
