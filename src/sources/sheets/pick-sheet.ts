import { isBlank } from '../../model/blank.js';
import { looseKey } from '../../model/columns.js';
import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import { counted, didYouMean, nameKey, quote, quoteAll } from '../../model/names.js';
import { findHeader, HEADER_SEARCH_ROWS, noHeaderError, type TableRequest } from '../header.js';
import { filledCells, isFigure, type Row, SHAPE_ROWS, TITLE_ROWS } from '../row-shapes.js';
import type { StoredSheet } from './merges.js';
import { type HeadedSheet, withHeader } from './sheet-header.js';
import { filledColumns, type Sheet, type SheetRow } from './sheet.js';

const DELIMITERS = [',', ';', '\t', '|'];

/** The sheet that holds the wanted columns; failing that, the one that holds most of them. */
export function pickSheet(sheets: readonly StoredSheet[], request: TableRequest): HeadedSheet {
  const named = request.sheet === undefined ? undefined : namedSheet(sheets, request.sheet, request.name);
  const candidates = (named ? [named] : sheets).flatMap((sheet) => withHeader(sheet, request) ?? []);
  if (candidates.length === 0) {
    throw noHeaderError(
      named ? { ...request, name: `Sheet ${quote(named.name)} of ${request.name}` } : request,
    );
  }
  const complete = candidates.filter(({ header }) => header.complete);
  if (complete.length > 1) {
    const names = complete.map(({ sheet }) => sheet.name);
    throw new EdqCheckError(
      'ambiguous-sheet',
      `${request.name} has more than one sheet that could hold the data: ${quoteAll(names)}. ` +
        `Choose one with --sheet, such as --sheet ${quote(names[0])}.`,
    );
  }
  const picked = candidates.reduce((best, next) => (next.header.found > best.header.found ? next : best));
  if (complete.length === 0)
    for (const candidate of candidates) refuseLinesInOneCell(candidate, picked.header.found, request);
  return complete.at(0) ?? picked;
}

function namedSheet(sheets: readonly StoredSheet[], wanted: string, file: string): StoredSheet {
  const sheet =
    sheets.find(({ name }) => name === wanted) ??
    sheets.find(({ name }) => nameKey(name) === nameKey(wanted));
  if (sheet !== undefined) return sheet;
  const names = sheets.map(({ name }) => name);
  throw new EdqCheckError(
    'unknown-sheet',
    `${file} has no sheet ${quote(wanted)}.${didYouMean(wanted, names)} Give --sheet one of ${quoteAll(names)}.`,
  );
}

/** A CSV file that was opened with the wrong delimiter and saved as a workbook has each line in one cell. */
function refuseLinesInOneCell(
  { sheet, opening }: HeadedSheet,
  mostFound: number,
  request: TableRequest,
): void {
  for (const delimiter of DELIMITERS) {
    const split = (row: Row): Row =>
      filledCells(row) === 1 ? { ...row, cells: row.cells.join('').split(delimiter) } : row;
    const header = findHeader(opening.map(split), request);
    if (header === undefined || header.row.cells.length < 2) continue;
    if (!header.complete && header.found <= mostFound) continue;
    throw new EdqCheckError(
      'lines-in-one-cell',
      `Sheet ${quote(sheet.name)} of ${request.name} has whole lines in one cell: row ${header.row.line} has its ` +
        `columns together, with ${delimiter === '\t' ? 'tabs' : quote(delimiter)} between them. ` +
        'Check the CSV file that it was made from, or split the cells in Excel with Data > Text to Columns.',
    );
  }
}

/** An export that outgrows a sheet goes on in the next, often with no header. */
export function warnOfUnreadSheets(
  sheets: readonly Sheet[],
  { sheet: read, header, lines }: HeadedSheet,
  request: TableRequest,
): Diagnostic[] {
  const headed = [...header.row.cells.keys()].filter((at) => !isBlank(header.row.cells[at]));
  const headings = new Set(headed.map((at) => looseKey(header.row.cells[at])));
  const widths = [...widthsOf(headed), ...widthsOf(usedColumns(read))];
  const records = read.rows.slice(0, HEADER_SEARCH_ROWS + SHAPE_ROWS).filter(({ line }) => line > lines.last);
  return sheets.flatMap((sheet) => {
    if (sheet === read || sheet.rows.length === 0) return [];
    const hasHeadings = sheet.rows.slice(0, TITLE_ROWS).some(({ cells }) => {
      const keys = new Set(Object.values(cells).map((cell) => looseKey(cell?.text ?? '')));
      return [...headings].filter((key) => keys.has(key)).length * 2 > headings.size;
    });
    const isAsWide = widthsOf(usedColumns(sheet)).some((width) => widths.includes(width));
    if (!hasHeadings && !isAsWide && !hasShapeOf(records, sheet)) return [];
    const likeness = isAsWide ? 'as many columns as' : 'rows like those of';
    const message =
      `Sheet ${quote(sheet.name)}, with ${counted(sheet.rows.length, 'row')}, was not checked, though it has ` +
      `${hasHeadings ? 'most of the headings of' : likeness} sheet ${quote(read.name)}. If it holds records, ` +
      `${hasHeadings ? '' : 'give it the same header and '}check it with --sheet ${quote(sheet.name)}.`;
    return [{ code: 'unread-sheet', message, place: request.name }];
  });
}

/**
 * Optional columns may be empty all through a sheet, so it can be narrower than the header. It still has the records'
 * shape when most rows end where a record does, or one has figures and words in the same columns as a record.
 */
function hasShapeOf(records: readonly SheetRow[], sheet: Sheet): boolean {
  const isFigureAt = ({ cells }: SheetRow, column: number): boolean => isFigure(cells[column]?.text ?? '');
  const kindsOf = (row: SheetRow): string[] => filledColumns(row).map((at) => `${at}:${isFigureAt(row, at)}`);
  const ends = new Set(records.map((row) => filledColumns(row).at(-1)));
  const kinds = new Set(records.flatMap(kindsOf));
  const rows = sheet.rows.slice(0, SHAPE_ROWS);
  // A lone cell is as likely a note.
  const wide = rows.filter((row) => filledColumns(row).length > 1);
  const hasKinds = (row: SheetRow): boolean =>
    filledColumns(row).some((at) => isFigureAt(row, at)) && kindsOf(row).every((kind) => kinds.has(kind));
  return (
    wide.filter((row) => ends.has(filledColumns(row).at(-1))).length * 2 > rows.length || wide.some(hasKinds)
  );
}

function usedColumns({ rows }: Sheet): number[] {
  return [...new Set(rows.slice(0, SHAPE_ROWS).flatMap(filledColumns))];
}

/** Without and with the empty columns in between. */
function widthsOf(columns: readonly number[]): number[] {
  return [columns.length, Math.max(...columns) - Math.min(...columns) + 1];
}
