import type { Diagnostic } from '../../model/error.js';
import { quote } from '../../model/names.js';
import type { TableRequest } from '../header.js';
import { HeaderRepeats, isRowCount, isUnderline, nonRecordsWarning } from '../non-records.js';
import { type HeadedSheet, wantedColumns } from './sheet-header.js';
import { filledColumns, type SheetRow, textRow } from './sheet.js';

export interface SheetRecords {
  readonly rows: readonly SheetRow[];
  /** Where the records may start. */
  readonly firstLine: number;
  /** The lines among and after them that hold something else. */
  readonly passedOver: ReadonlySet<number>;
  /** What the options left out, for people. */
  readonly leftOut: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** Tells the records from the other rows below the header. */
export function sheetRecords(headed: HeadedSheet, request: TableRequest): SheetRecords {
  const { sheet, lines } = headed;
  const { name, skipAfterHeader = 0, footerRows = 0 } = request;
  const top = request.header === false ? lines.first : lines.last + 1;
  const bottom = sheet.rows.at(-1)?.line ?? 0;
  const [firstLine, lastLine] = [top + skipAfterHeader, bottom - footerRows];
  const rows = sheet.rows.filter(({ line }) => line >= firstLine && line <= lastLine);
  const totals = totalsLines(rows, headed, request);
  const others = nonRecordLines(rows, headed, request);
  const passedOver = new Set([...totals, ...others]);
  const leftOut = (first: number, last: number, option: string): string[] =>
    first > last ? [] : [`${rowsNamed(first, last)} left out by ${option}`];
  return {
    rows: rows.filter(({ line }) => !passedOver.has(line)),
    firstLine,
    passedOver,
    leftOut: [
      ...leftOut(top, Math.min(firstLine - 1, bottom), '--skip-after-header'),
      ...leftOut(Math.max(firstLine, lastLine + 1), bottom, '--footer-rows'),
    ],
    warnings: [
      ...nonRecordsWarning(name, others),
      ...totals.map((line) => ({
        code: 'totals-row',
        message: `Row ${line} of sheet ${quote(sheet.name)} went unchecked, being the totals row of an Excel table.`,
        place: `${name}:${line}`,
      })),
    ],
  };
}

export function rowsNamed(first: number, last: number): string {
  return first === last ? `row ${first}` : `rows ${first}-${last}`;
}

/** The totals of a table that stands beside the data must not take a record with them. */
function totalsLines(
  rows: readonly SheetRow[],
  { sheet, header }: HeadedSheet,
  request: TableRequest,
): number[] {
  const wanted = wantedColumns(header.row.cells, request);
  const lines = (sheet.totalsRows ?? []).flatMap(({ line, left, right }) => {
    const row = rows.findLast((other) => other.line === line);
    const covers = (columns: readonly number[]): boolean =>
      columns.length > 0 && columns.every((column) => column >= left && column <= right);
    return row && (covers(wanted) || covers(filledColumns(row))) ? [line] : [];
  });
  return [...new Set(lines)];
}

/** The header again, dashes under a header, and a count of rows at the end or before the header comes again. */
function nonRecordLines(rows: readonly SheetRow[], headed: HeadedSheet, request: TableRequest): number[] {
  const hasHeader = request.header !== false;
  const isHeader = hasHeader ? headerTest(headed, request.name) : (): boolean => false;
  const headings = headed.header.row.cells;
  const lines = new Set<number>();
  const addCountsBefore = (end: number): void => {
    for (let at = end - 1; at >= 0 && isCountRow(rows[at]); at--) lines.add(rows[at].line);
  };
  let isUnderHeader = hasHeader;
  for (const [at, row] of rows.entries()) {
    const repeats = isHeader(row);
    if (repeats) addCountsBefore(at);
    if (repeats || (isUnderHeader && isUnderline(textRow(row).cells, headings))) lines.add(row.line);
    isUnderHeader = repeats;
  }
  addCountsBefore(rows.length);
  return [...lines].sort((a, b) => a - b);
}

function isCountRow(row: SheetRow): boolean {
  return filledColumns(row).length === 1 && isRowCount(textRow(row).cells.join(''));
}

/** Whether a row repeats one of the header's.   */
function headerTest({ sheet, lines }: HeadedSheet, name: string): (row: SheetRow) => boolean {
  const rows = sheet.rows.filter(({ line }) => line >= lines.first && line <= lines.last);
  const headings = new HeaderRepeats(
    rows.map((row) => textRow(row).cells),
    name,
  );
  return (row) => headings.mayHold(row.cells.at(-1)?.text) && headings.isRepeat(textRow(row).cells, row.line);
}
