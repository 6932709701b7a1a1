import type { Diagnostic } from '../../model/error.js';
import { counted } from '../../model/names.js';

const DESCRIPTIONS = {
  'short-records': 'had fewer fields than the header. The missing ones were read as blank.',
  'records-inside-quotes':
    'had a quoted field over several lines that look like records. If they are, remove the stray quote.',
};

/** Something about a record that is worth one warning for the whole file. */
export type Oddity = keyof typeof DESCRIPTIONS;

interface Occurrences {
  readonly count: number;
  readonly firstLine: number;
}

export type Oddities = Map<Oddity, Occurrences>;

export function noteOddity(oddities: Oddities, kind: Oddity, more: Occurrences): void {
  const { count, firstLine } = oddities.get(kind) ?? { count: 0, firstLine: Infinity };
  oddities.set(kind, { count: count + more.count, firstLine: Math.min(firstLine, more.firstLine) });
}

export function oddityWarnings(oddities: Oddities, name: string): Diagnostic[] {
  return [...oddities]
    .sort(([, a], [, b]) => a.firstLine - b.firstLine)
    .map(([code, { count, firstLine }]) => ({
      code,
      message: `${counted(count, 'record')}, the first on line ${firstLine}, ${DESCRIPTIONS[code]}`,
      place: `${name}:${firstLine}`,
    }));
}
