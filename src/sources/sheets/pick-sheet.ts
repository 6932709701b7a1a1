import { isBlank } from '../../model/blank.js';
import { EdqCheckError } from '../../model/error.js';
import { didYouMean, nameKey, quote, quoteAll } from '../../model/names.js';
import { findHeader, type Header, HEADER_SEARCH_ROWS, noHeaderError } from '../header.js';
import type { Row } from '../row-shapes.js';
import type { TableRequest } from '../table.js';
import type { Sheet, SheetRow } from './sheet.js';

interface PickedSheet {
  readonly sheet: Sheet;
  /** The rows that were searched for the header. */
  readonly opening: readonly Row[];
  readonly header: Header<Row>;
}

export function rowTexts({ cells }: SheetRow, width = cells.length): string[] {
  return Array.from({ length: width }, (_, column) => cells[column]?.text ?? '');
}

/** The sheet that holds the wanted columns; failing that, the one that holds most of them. */
export function pickSheet(sheets: readonly Sheet[], request: TableRequest): PickedSheet {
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
  return candidates.reduce((best, next) => (next.header.found > best.header.found ? next : best));
}

function namedSheet(sheets: readonly Sheet[], wanted: string, file: string): Sheet {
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

function withHeader({ name, rows: allRows }: Sheet, request: TableRequest): PickedSheet | undefined {
  const { headerRow } = request;
  const rows = allRows.filter(({ cells }) =>
    Object.values(cells).some((cell) => cell && (cell.kind === 'unsaved' || !isBlank(cell.text))),
  );
  const searched =
    headerRow === undefined
      ? rows.slice(0, HEADER_SEARCH_ROWS)
      : rows.filter(({ line }) => line === headerRow);
  const opening = searched.map((row) => ({ line: row.line, cells: rowTexts(row) }));
  const header = findHeader(opening, request);
  return header && { sheet: { name, rows }, opening, header };
}
