import { isBlank, trimBlanks } from '../model/blank.js';
import { type Diagnostic, EdqCheckError } from '../model/error.js';
import { counted, formatCount, nameKey, series } from '../model/names.js';
import { isFigure } from './row-shapes.js';

/** How many such lines a warning names. */
export const MOST_LINES_NAMED = 10;

/** The last lines of sqlcmd, Management Studio, psql, SQL*Plus, Db2 and mysql. In a syntax that Java shares. */
export const ROW_COUNT = [
  String.raw`\(\d[\d,.]* (?:rows?|row\(s\))(?: affected)?\)`,
  String.raw`\(\d[\d,.]* (?:Zeilen?|lignes?|filas?|righe|riga|rijen|rij|linhas?)(?:\(.\))?(?: [^()]{1,24})?\)`,
  String.raw`(?:\d+|no) (?:rows?|record\(s\)) selected\.?`,
  String.raw`\d+ rows? in set(?: \(.{1,20}\))?`,
  String.raw`(?:Completion time|Elapsed): \d[\dT:.+-]*`,
].join('|');

const WHOLE_ROW_COUNT = new RegExp(`^(?:${ROW_COUNT})$`);

/** Whether this is all that a query tool's closing line holds. */
export function isRowCount(text: string): boolean {
  return WHOLE_ROW_COUNT.test(trimBlanks(text));
}

/** A lone dash or two may stand for a missing value, so dashes must be three long, or as long as their heading. */
export function isUnderline(cells: readonly string[], headings: readonly string[]): boolean {
  if (!cells.every((cell) => /^[-=+:\s]*$/.test(cell))) return false;
  const dashes = cells.map((cell) => cell.replace(/[^-=]/g, '').length);
  const lengths = headings.map((heading) => trimBlanks(heading).length);
  // psql and SAP draw one line across all the columns.
  const isOneLine = dashes.filter((count) => count > 0).length === 1 && headings.length > 1;
  if (isOneLine)
    return (
      Math.max(...dashes) >=
      Math.max(
        5,
        lengths.reduce((sum, length) => sum + length),
      )
    );
  return (
    dashes.some((count) => count > 0) && lengths.every((length, at) => dashes[at] >= Math.min(length, 3))
  );
}

/** Where files were joined, the header of each but the first may start with a byte-order mark or Ctrl-Z, which hides its quotes. */
export const headingKey = (cell: string): string =>
  nameKey(trimBlanks(cell.replaceAll('\x1a', '')).replace(/^"(.*)"$/s, '$1'));

/** In a table of one column, a value may well spell the heading, so it is taken for a record. */
export function repeatsHeader(
  cells: readonly string[],
  headings: readonly string[],
): 'same' | 'reordered' | undefined {
  const [keys, wanted] = [cells, headings].map((row) =>
    row.slice(0, row.findLastIndex((cell) => !isBlank(cell)) + 1).map(headingKey),
  );
  if (wanted.filter(Boolean).length < 2 || keys.length !== wanted.length) return undefined;
  const isAlike = (one: readonly string[], other: readonly string[]): boolean =>
    one.every((key, at) => key === other[at]);
  return isAlike(keys, wanted)
    ? 'same'
    : isAlike(keys.toSorted(), wanted.toSorted())
      ? 'reordered'
      : undefined;
}

export function reorderedHeader(name: string, line: number): EdqCheckError {
  return new EdqCheckError(
    'reordered-header',
    `${name} has its header again on line ${line}, with the columns in another order, so the records below it would be ` +
      'misread. Check the files that it was joined from one by one, or give them all the same order.',
  );
}

/** `lines` are the first of `count` lines, in order. */
export function nonRecordsWarning(
  name: string,
  lines: readonly number[],
  count = lines.length,
): Diagnostic[] {
  if (count === 0) return [];
  const named = lines.slice(0, MOST_LINES_NAMED).map(String);
  const which = series(
    count > named.length ? [...named, `${formatCount(count - named.length)} more`] : named,
    'and',
  );
  const message =
    `${counted(count, 'row')} went unchecked, being dashes under the header, the header again or a count of rows: ` +
    `${count === 1 ? 'line' : 'lines'} ${which}.`;
  return [{ code: 'not-records', message, place: `${name}:${lines[0]}` }];
}

/** Whether a row of the header can be told from a record. One may well repeat headings that are only numbers, such as pandas's `0,1`. */
export function isTellingHeader(cells: readonly string[]): boolean {
  return cells.some((cell) => cell !== '' && !isFigure(cell));
}

/** Tells the rows of a header where they come again, in a table that is read row by row. */
export class HeaderRepeats {
  private readonly headers: readonly (readonly string[])[];
  private readonly keys: ReadonlySet<string>;

  constructor(
    rows: readonly (readonly string[])[],
    private readonly name: string,
  ) {
    this.headers = rows.filter(isTellingHeader);
    this.keys = new Set(['', ...this.headers.flat().map(headingKey)]);
  }

  /** Any one cell rules out nearly every record, at a fraction of the cost of `isRepeat`. */
  mayHold(cell = ''): boolean {
    return this.keys.has(headingKey(cell));
  }

  /** Throws if the row has the headings in another order. */
  isRepeat(cells: readonly string[], line: number): boolean {
    const repeats = this.headers.map((headings) => repeatsHeader(cells, headings));
    if (repeats.includes('reordered')) throw reorderedHeader(this.name, line);
    return repeats.includes('same');
  }
}
