import { FORMATS } from '../../language/checks/format.js';
import { trimBlanks } from '../../model/blank.js';
import { counted, nameKey, quote, quoteAll } from '../../model/names.js';
import type { ColumnProfile, Groups } from './column-profile.js';
import { MOST_EXAMPLES, nearlyHolds, NO_OUTLIERS, type Outliers, type Proposal } from './outliers.js';
import { hintsAt } from './name-hints.js';
import { roundAbove } from './number-rules.js';
import { bestFitting } from './type-candidates.js';

const LONGEST_LIST = 25;
/** How often, on average, each entry of a list must have been met. */
const FEWEST_OCCURRENCES = 4;
const FEWEST_FOR_PATTERN = 5;
/** From this many values on, one that is met only once is more likely a slip than an entry. */
const MANY_VALUES = 40;
/** What an analyst could not see in a list: control characters, and odd or doubled spaces. */
const UNSEEN = /\p{C}|[^\S ]| {2}/u;
const PLACEHOLDER = /^(n\/a|null|#n\/a|\?+|-+|tbc|tbd)$/i;

export function formatRules({ formats, filled }: ColumnProfile): Proposal[] {
  const best = bestFitting(formats, filled).at(0);
  if (best === undefined) return [];
  const { name, outliers } = best;
  const what = FORMATS[name].noun;
  return [
    { what, check: [`Is ${what}`, 'Format Check', name], outliers, observed: `in the format "${name}"` },
  ];
}

export function listRules({ values, filled, tag }: ColumnProfile): Proposal[] {
  if (hintsAt(tag, 'id', 'contact', 'open', 'prose')) return [];
  const entries = new Map<string, string>();
  let once = 0;
  for (const [value, { count }] of values.commonestFirst()) {
    const isRare = nearlyHolds(count, filled);
    const isSlip =
      value !== trimBlanks(value) ||
      UNSEEN.test(value) ||
      (isRare && (entries.has(nameKey(value)) || PLACEHOLDER.test(value))) ||
      (count === 1 && filled >= MANY_VALUES);
    if (count === 1) once++;
    if (!isSlip) entries.set(entries.has(nameKey(value)) ? `${value}\n` : nameKey(value), value);
  }
  const list = [...entries.values()].sort();
  const outliers = outside(values, (value) => list.includes(value));
  // Many values that were met only once mean that the next file will bring others.
  const isClosed = list.length * FEWEST_OCCURRENCES <= filled && once <= filled / 10;
  if (list.length < 2 || list.length > LONGEST_LIST || !isClosed || !nearlyHolds(outliers.count, filled))
    return [];
  const check = [`Known ${tag}`, 'List Check', '', `Lists!${tag}`] as const;
  return [{ what: 'one of the known values', check, outliers, observed: `among ${quoteAll(list, 8)}`, list }];
}

/** A pattern of fixed length if one fits, else one whose runs of digits and capitals have any length. */
export function patternRules(column: ColumnProfile): Proposal[] {
  const { shapes, filled, tag, hasLeadingZeros } = column;
  const [shape, commonest] = shapes.commonestFirst().at(0) ?? [];
  if (shape === undefined || commonest === undefined || hintsAt(tag, 'open', 'prose')) return [];
  const isCodeLike = shape.includes('9') || (/^A{2,3}$/.test(shape) && filled >= 20);
  if (
    !isCodeLike ||
    /[^ -~]|^ | $|a{2} | a{2}/i.test(shape.replaceAll('A', '9')) ||
    filled < FEWEST_FOR_PATTERN
  )
    return [];
  // A serial number without leading zeros grows longer in time.
  const grows = /^9+$/.test(shape) && !hasLeadingZeros && !hintsAt(tag, 'code');
  const loose = shape.includes('9') && column.isCode && !hintsAt(tag, 'contact');
  const ways = [...(grows ? [] : [true]), ...(grows || loose ? [false] : [])];
  for (const isFixed of ways) {
    const pattern = patternOf(shape, isFixed);
    const outliers = outside(shapes, (other) => patternOf(other, isFixed) === pattern);
    if (!nearlyHolds(outliers.count, filled)) continue;
    const what =
      pattern === '\\d+'
        ? 'made of digits'
        : `shaped like ${quote(commonest.examples[0].value.replace(/[{}]/g, ''))}`;
    return [{ what, check: [`Shape of ${tag}`, 'Regex Check', pattern], outliers, observed: what }];
  }
  return [];
}

const CLASSES: Readonly<Record<string, string>> = { A: '[A-Z]', a: '[a-z]', 9: '\\d' };

function patternOf(shape: string, isFixed: boolean): string {
  return shape.replace(/A+|a+|9+|[\\^$.|?*+()[\]{}]/g, (run) => {
    if (!(run[0] in CLASSES)) return `\\${run}`;
    return CLASSES[run[0]] + (!isFixed ? '+' : run.length > 1 ? `{${run.length}}` : '');
  });
}

export function lengthRule({ longest, tag }: ColumnProfile): Proposal {
  const most = Math.max(roundAbove(longest), hintsAt(tag, 'prose') ? 500 : hintsAt(tag, 'open') ? 100 : 20);
  return {
    what: `at most ${most} characters long`,
    check: [`At most ${most} characters`, 'Max Length Check', String(most)],
    outliers: NO_OUTLIERS,
    observed: `at most ${counted(longest, 'character')} long`,
  };
}

function outside({ byKey, rest }: Groups, belongs: (key: string) => boolean): Outliers {
  const others = [...[...byKey].flatMap(([key, group]) => (belongs(key) ? [] : [group])), rest];
  const examples = others.flatMap((group) => group.examples).sort((a, b) => a.record - b.record);
  return {
    count: others.reduce((sum, { count }) => sum + count, 0),
    examples: examples.slice(0, MOST_EXAMPLES),
  };
}
