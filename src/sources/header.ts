import { isBlank, trimBlanks } from '../model/blank.js';
import { columnFinder, columnPosition, looseKey, nameInUse } from '../model/columns.js';
import { type Diagnostic, EdqCheckError } from '../model/error.js';
import { LIMITS } from '../model/limits.js';
import { counted, formatCount, quoteAll } from '../model/names.js';
import { QUOTE_STYLES, type ReadOptions } from '../model/options.js';
import {
  filledCells,
  headerByShape,
  headsRecords,
  isFigure,
  isLabel,
  looksLikeRecord,
  type Row,
  sureHeaderByShape,
  TITLE_ROWS,
} from './row-shapes.js';

export interface TableRequest extends ReadOptions {
  /** Names the file in messages. */
  readonly name: string;
  /** Where the same bytes can be read, for a form in which the reader must seek. */
  readonly path?: string;
  /** The columns that the reader needs, by name or as `#3`. They pick the delimiter, sheet and header. */
  readonly wanted: readonly string[];
  /** For some wanted names, another that serves when no column has the first. */
  readonly fallbacks?: ReadonlyMap<string, string>;
  /** Whether a real TRUE or FALSE in a sheet is read as `true` or `false`. */
  readonly lowerCaseTruths?: boolean;
}

/** The first and the last line of a header that the user has named. */
export function headerLines({ headerRow }: ReadOptions): { first: number; last: number } | undefined {
  if (headerRow === undefined) return undefined;
  const [first, last = first] = String(headerRow).split('-').map(Number);
  return { first, last };
}

export function validateReadOptions(options: ReadOptions): void {
  const { header, headerRow, quote: style = 'double', skipAfterHeader = 0, footerRows = 0 } = options;
  const { first = 1, last = 1 } = headerLines(options) ?? {};
  const isLines = /^[1-9]\d*(-\d+)?$/.test(String(headerRow)) && first <= last && last - first < TITLE_ROWS;
  const isCount = (count: number): boolean =>
    Number.isInteger(count) && count >= 0 && count <= HEADER_SEARCH_ROWS;
  const [, fault] =
    [
      [
        headerRow !== undefined && (header === false || !isLines),
        '--header-row needs a line number from 1 up, or a few lines such as 3-4, and cannot go with --no-header.',
      ],
      [!QUOTE_STYLES.includes(style), `--quote needs one of ${QUOTE_STYLES.join(', ')}.`],
      [
        !isCount(skipAfterHeader) || !isCount(footerRows),
        `--skip-after-header and --footer-rows need a number of rows from 0 to ${formatCount(HEADER_SEARCH_ROWS)}.`,
      ],
    ].find(([isFaulty]) => isFaulty) ?? [];
  if (fault !== undefined) throw new EdqCheckError('bad-option', String(fault));
}

/** How many rows are searched for the header. */
export const HEADER_SEARCH_ROWS = 1000;

export interface Header<R extends Row> {
  readonly row: R;
  /** How many of the wanted names it holds. */
  readonly found: number;
  /** Whether it holds them all. */
  readonly complete: boolean;
  /** The line of a title above it that would have served too. */
  readonly titleLine?: number;
}

/**
 * The first of these non-empty rows that holds the wanted columns. Failing that, the one that looks most
 * like a header, so that a message can list its columns. With `header: false` it is the first record.
 */
export function findHeader<R extends Row>(rows: readonly R[], request: TableRequest): Header<R> | undefined {
  const names = request.wanted.filter((name) => columnPosition(name) === undefined);
  const width = Math.max(0, ...request.wanted.map((name) => (columnPosition(name) ?? -1) + 1));
  // One overlong record must not pass for the header that has the wanted position.
  const mostAreWide = rows.filter(({ cells }) => cells.length >= width).length * 2 >= rows.length;
  const judge = (row: R): Header<R> => {
    const find = columnFinder(row.cells);
    const found = names.filter(
      (name) => find(nameInUse(find, name, request.fallbacks?.get(name))).length > 0,
    ).length;
    return {
      row,
      found,
      complete: found === names.length && row.cells.length >= width && (found > 0 || mostAreWide),
    };
  };
  if (request.headerRow !== undefined || request.header === false) {
    const { first, last } = headerLines(request) ?? { first: rows[0]?.line, last: rows[0]?.line };
    const row = joinedRow(rows.filter(({ line }) => line >= first && line <= last));
    return row && judge(row);
  }
  let best: Header<R> | undefined;
  for (const [index, row] of rows.slice(0, HEADER_SEARCH_ROWS).entries()) {
    const header = judge(row);
    if (header.complete) {
      const below = rows.slice(index + 1, index + 1 + TITLE_ROWS);
      const later = isByPosition(request)
        ? sureHeaderByShape(rows.slice(index))
        : below.find(
            (other, at) =>
              names.length > 0 && isTitleOf(row, other, below.slice(at + 1)) && judge(other).complete,
          );
      return later === undefined ? header : { ...judge(later), titleLine: row.line };
    }
    const widens = best?.found === 0 && filledCells(best.row) === 1 && filledCells(row) > 1;
    if (best === undefined || header.found > best.found || widens) best = header;
  }
  return best;
}

/**
 * The last of these rows, with the headings of them all. An upper heading reaches right over empty cells, and one that
 * stands in two rows, as a merged cell does, counts once.
 */
function joinedRow<R extends Row>(rows: readonly R[]): R | undefined {
  if (rows.length < 2) return rows.at(0);
  const reaching = rows.map(() => '');
  const cells = Array.from({ length: Math.max(...rows.map((row) => row.cells.length)) }, (_, column) => {
    const own = rows.map((row) => trimBlanks(row.cells[column] ?? ''));
    // A heading ends where it or one above it gives way to another.
    const from = own.findIndex((cell) => cell !== '');
    if (from < 0) return '';
    reaching.splice(from, rows.length, ...own.slice(from));
    return reaching.filter((cell, at) => cell !== '' && cell !== reaching[at - 1]).join(' ');
  });
  return { ...rows[rows.length - 1], cells };
}

function isByPosition({ wanted }: TableRequest): boolean {
  return wanted.length > 0 && wanted.every((name) => columnPosition(name) !== undefined);
}

/** With few wanted columns, a title (`Name`) or an export detail (`Name:,Sales`) can hold them all. */
function isTitleOf(title: Row, header: Row, records: readonly Row[]): boolean {
  if (header.cells.some(isFigure)) return false;
  const width = filledCells(title);
  if (isLabel(title) && !isLabel(header) && width <= 2) return filledCells(header) >= width;
  // Columns with no heading, or one overlong record, must not turn the true header into a title.
  const wider = records.filter((row) => row.cells.length > width).length;
  const moved = title.cells.some(
    (cell, at) => !isBlank(cell) && looseKey(cell) !== looseKey(header.cells[at] ?? ''),
  );
  return filledCells(header) > width && (moved || width === 1) && wider * 2 >= records.length;
}

/** Where two exports are joined, either header would leave the other's records unchecked or in the wrong columns. */
function refuseSecondHeader(rows: readonly Row[], { row, titleLine }: Header<Row>, name: string): void {
  const title = rows.find(({ line }) => line === titleLine);
  if (title === undefined) return;
  const between = rows.filter(({ line }) => line > title.line && line < row.line);
  if (!headsRecords(title, between)) return;
  throw new EdqCheckError(
    'ambiguous-header',
    `${name} names the needed columns on line ${title.line} and again on line ${row.line}, with what look like records between. ` +
      'If it holds two tables, save and check each on its own. ' +
      `If not, name the header with --header-row ${title.line} or --header-row ${row.line}.`,
  );
}

/**
 * A row among the records must not pass for the header: neither a second table's headings nor, when a wanted column is
 * missing, a record whose value spells its name (`email`).
 */
export function refuseRecordAsHeader(rows: readonly Row[], header: Header<Row>, request: TableRequest): void {
  const { row, complete, found } = header;
  if (!complete || found === 0 || request.headerRow !== undefined) return;
  refuseSecondHeader(rows, header, request.name);
  const first = rows.find(
    (other) => other.line < row.line && filledCells(other) >= filledCells(row) && !other.cells.some(isFigure),
  );
  if (first === undefined || !row.cells.some(isFigure)) return;
  throw new EdqCheckError(
    'ambiguous-header',
    `${request.name} names the needed columns only on line ${row.line}, which looks like a record. ` +
      `If the columns are ${quoteAll(first.cells)} on line ${first.line}, name the right ones with --map. ` +
      `If line ${row.line} is the header, add --header-row ${row.line}.`,
  );
}

/** What is doubtful about a header that the user did not name. */
export function warnOfHeader(rows: readonly Row[], header: Row, request: TableRequest): Diagnostic[] {
  if (request.headerRow !== undefined || request.header === false) return [];
  return [
    ...warnOfRowsAbove(rows, header, request),
    ...warnOfTitleAsHeader(rows, header, request),
    ...warnOfRecordAsHeader(rows, header, request),
  ];
}

/** No name confirms a header when the columns go by position, and a record that is taken for it goes unchecked. */
function warnOfRecordAsHeader(rows: readonly Row[], header: Row, request: TableRequest): Diagnostic[] {
  if (
    !isByPosition(request) ||
    !looksLikeRecord(
      header,
      rows.filter(({ line }) => line > header.line),
    )
  )
    return [];
  const message =
    `Line ${header.line} was taken as the header and not checked, but it looks like a record: ${quoteAll(header.cells, 5)}. ` +
    `If the file has no header, add --no-header. If it has, add --header-row ${header.line}.`;
  return [{ code: 'record-like-header', message, place: `${request.name}:${header.line}` }];
}

function warnOfTitleAsHeader(rows: readonly Row[], header: Row, request: TableRequest): Diagnostic[] {
  const next = isByPosition(request)
    ? headerByShape(rows.filter(({ line }) => line >= header.line))
    : undefined;
  if (next === undefined || next === header) return [];
  const message =
    `Line ${header.line} was taken as the header, but it may be a title. ` +
    `If the header is on line ${next.line}, add --header-row ${next.line}. If not, add --header-row ${header.line}.`;
  return [{ code: 'ambiguous-header', message, place: `${request.name}:${header.line}` }];
}

/** Rows above the header are not checked, which must not go unsaid when they look like records. */
function warnOfRowsAbove(rows: readonly Row[], header: Row, request: TableRequest): Diagnostic[] {
  // A header found by position alone is a guess, so then any row above it may be a record.
  const width = request.wanted.every((name) => columnPosition(name) !== undefined) ? 1 : filledCells(header);
  const above = rows.filter((row) => row.line < header.line);
  const passedOver = findHeader(above, request);
  const full =
    passedOver?.complete && passedOver.found > 0 ? above : above.filter((row) => filledCells(row) >= width);
  if (full.length === 0) return [];
  const message =
    `The header was found on line ${header.line}, and ${counted(full.length, 'row')} above it ` +
    'went unchecked. If that is not the header, name the right line with --header-row.';
  return [{ code: 'rows-above-header', message, place: `${request.name}:${full[0].line}` }];
}

export function numberedColumns(count: number): string[] {
  return Array.from({ length: count }, (_, index) => `#${index + 1}`);
}

export function refuseTooManyColumns(count: number, name: string): void {
  if (count <= LIMITS.columns) return;
  throw new EdqCheckError(
    'too-many-columns',
    `${name} has more than ${formatCount(LIMITS.columns)} columns, which is the limit. ` +
      'Check that the file has line breaks between its records, or remove the columns that no rule needs.',
  );
}

export function noHeaderError({ name, headerRow }: TableRequest): EdqCheckError {
  return headerRow === undefined
    ? new EdqCheckError('empty-input', `${name} is empty. Check that the export that makes it has finished.`)
    : new EdqCheckError('no-header', `${name} has no header on line ${headerRow}. Correct --header-row.`);
}

/** For a table's description: the rows that options have left out. */
export function leftOutWords({ skipAfterHeader, footerRows }: ReadOptions): string {
  const parts = [
    skipAfterHeader && `${counted(skipAfterHeader, 'row')} after the header`,
    footerRows && `${counted(footerRows, 'row')} at the end`,
  ].filter(Boolean);
  return parts.length === 0 ? '' : `, ${parts.join(' and ')} left out`;
}
