import type { Diagnostic } from '../../model/error.js';
import { counted } from '../../model/names.js';
import { MOST_LINES_NAMED, nonRecordsWarning } from '../non-records.js';

const DESCRIPTIONS = {
  'short-records': 'had fewer fields than the header. The missing ones were read as blank.',
  'records-inside-quotes':
    'had a quoted field over several lines that look like records. If they are, remove the stray quote.',
  'likely-header':
    'held most of the headings. If that is the header of another file, the records below it were misread: check the files one by one.',
  'quotes-as-value':
    'had a value that is only quotes, such as ="" or \'\', which counts as filled. If it stands for a blank, export the file with plain double quotes, or correct the reader\'s "quotechar".',
  'backslash-quotes':
    'could not be read, and had a backslash before a quote. If that is how the file writes a quote inside a value, add --quote backslash.',
  'quote-in-value':
    'could not be read, for a value that starts with a quote. If quotes are ordinary characters in this file, add --quote none.',
};

/** Something about a record that is worth one warning for the whole file. */
export type Oddity = keyof typeof DESCRIPTIONS;

interface Occurrences {
  readonly count: number;
  readonly firstLine: number;
}

/** What reading has met so far. Plain data that can be sent to another thread. */
export interface Oddities {
  readonly ofRecords: Map<Oddity, Occurrences>;
  /** How many rows were no records, and the lines of the first few. */
  readonly nonRecords: { count: number; lines: number[] };
}

export const noOddities = (): Oddities => ({ ofRecords: new Map(), nonRecords: { count: 0, lines: [] } });

export function noteNonRecords(
  { nonRecords }: Oddities,
  lines: readonly number[],
  count = lines.length,
): void {
  nonRecords.count += count;
  nonRecords.lines = [...nonRecords.lines, ...lines].sort((a, b) => a - b).slice(0, MOST_LINES_NAMED);
}

export function noteOddity({ ofRecords: oddities }: Oddities, kind: Oddity, more: Occurrences): void {
  const { count, firstLine } = oddities.get(kind) ?? { count: 0, firstLine: Infinity };
  oddities.set(kind, { count: count + more.count, firstLine: Math.min(firstLine, more.firstLine) });
}

export function oddityWarnings({ ofRecords, nonRecords }: Oddities, name: string): Diagnostic[] {
  const warnings = [...ofRecords]
    .sort(([, a], [, b]) => a.firstLine - b.firstLine)
    .map(([code, { count, firstLine }]) => ({
      code,
      message: `${counted(count, 'record')}, the first on line ${firstLine}, ${DESCRIPTIONS[code]}`,
      place: `${name}:${firstLine}`,
    }));
  return [...nonRecordsWarning(name, nonRecords.lines, nonRecords.count), ...warnings];
}
