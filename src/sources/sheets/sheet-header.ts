import { isBlank } from '../../model/blank.js';
import { columnFinder, nameInUse } from '../../model/columns.js';
import { findHeader, type Header, HEADER_SEARCH_ROWS, headerLines, type TableRequest } from '../header.js';
import { isFigure, type Row } from '../row-shapes.js';
import { fillMergesDown, type Merge, type StoredSheet } from './merges.js';
import { textRow } from './sheet.js';

export interface HeadedSheet {
  /** Without the rows that hold only blanks. */
  readonly sheet: StoredSheet;
  /** The rows that were searched for the header, but for its own upper rows. */
  readonly opening: readonly Row[];
  readonly header: Header<Row>;
  /** The header's rows. */
  readonly lines: { readonly first: number; readonly last: number };
}

/** A taller merge is a label beside the table. */
const TALLEST_HEADING = 4;

export function withHeader(sheet: StoredSheet, request: TableRequest): HeadedSheet | undefined {
  const named = headerLines(request);
  const rows = named
    ? sheet.rows.filter(({ line }) => line > named.first - TALLEST_HEADING && line <= named.last)
    : sheet.rows.slice(0, HEADER_SEARCH_ROWS);
  const merges =
    request.header === false
      ? []
      : sheet.merges.filter(({ top, bottom }) => top < bottom && bottom - top < TALLEST_HEADING);
  const opening = fillMergesDown({ ...sheet, rows, merges }).map(textRow);
  const found = findHeader(opening, request);
  if (found === undefined) return undefined;
  if (named) return { sheet, opening, header: found, lines: named };
  const { line, cells } = found.row;
  const tall = merges.filter(({ column, top, bottom }) => top <= line && line <= bottom && cells[column]);
  const first = Math.min(line, ...tall.map(({ top }) => top));
  const last = lastHeaderLine(found.row, tall, opening, request);
  const lowest = opening.findLast((row) => row.line > line && row.line <= last);
  const lower = lowest && findHeader([underHeadings(lowest, cells)], request);
  const header = lower?.complete ? { ...lower, titleLine: found.titleLine } : found;
  return {
    sheet,
    opening: opening.filter((row) => row.line < first || row.line >= header.row.line),
    header,
    lines: { first, last },
  };
}

/** The rows into which a needed heading is merged belong to the header, unless they look like records. */
function lastHeaderLine(
  header: Row,
  tall: readonly Merge[],
  rows: readonly Row[],
  request: TableRequest,
): number {
  const wanted = wantedColumns(header.cells, request);
  const reaching = tall.filter(({ column }) => wanted.length === 0 || wanted.includes(column));
  const last = Math.max(header.line, ...reaching.map(({ bottom }) => bottom));
  const isHeadings = ({ cells }: Row): boolean =>
    // Years may stand under a heading that spans them.
    !cells.some(isFigure) || cells.some((cell, at) => !isBlank(cell) && isBlank(header.cells[at] ?? ''));
  return rows.filter(({ line }) => line > header.line && line <= last).every(isHeadings) ? last : header.line;
}

/** A column with no heading in the lower row keeps the one above. */
function underHeadings({ line, cells }: Row, upper: readonly string[]): Row {
  const length = Math.max(cells.length, upper.length);
  return {
    line,
    cells: Array.from({ length }, (_, at) => (isBlank(cells[at] ?? '') ? (upper[at] ?? '') : cells[at])),
  };
}

export function wantedColumns(headings: readonly string[], { wanted, fallbacks }: TableRequest): number[] {
  const find = columnFinder(headings);
  return wanted.flatMap((name) => find(nameInUse(find, name, fallbacks?.get(name))));
}
