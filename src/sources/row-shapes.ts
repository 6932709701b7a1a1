import { isBlank } from '../model/blank.js';

/** How far below a row that could be the header a likelier one may stand. */
export const TITLE_ROWS = 25;

/** How many rows show the usual width of a table. */
export const SHAPE_ROWS = 100;

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

export function filledCells(row: Row): number {
  return row.cells.filter((cell) => !isBlank(cell)).length;
}

/** A number, date or time. */
export function isFigure(cell: string): boolean {
  return /\d/.test(cell) && !/\p{L}/u.test(cell);
}

/** A detail of an export, such as `Date:,2024`. */
export function isLabel({ cells }: Row): boolean {
  return cells[0].trimEnd().endsWith(':');
}

/** How many columns there are up to the last filled cell. */
function reach({ cells }: Row): number {
  return cells.findLastIndex((cell) => !isBlank(cell)) + 1;
}

/** Whether several of the rows below fit under this one as records do under their header. */
export function headsRecords(row: Row, below: readonly Row[]): boolean {
  const width = reach(row);
  const fits = (other: Row): boolean => {
    if (isLabel(other) || reach(other) > width) return false;
    // A record may end in empty cells, but a few words alone are more likely a second title.
    return reach(other) * 2 > width || other.cells.some(isFigure);
  };
  return !isLabel(row) && below.filter(fits).length > 1;
}

/** A guess for when there are no names to look for: the first row of the table's width, below any titles. */
export function headerByShape<R extends Row>(allRows: readonly R[]): R | undefined {
  const rows = allRows.slice(0, SHAPE_ROWS);
  const usualReach = rows.map(reach).sort((a, b) => a - b)[rows.length >> 1];
  const isTitle = (row: Row, below: Row): boolean => {
    const filled = filledCells(row);
    if (filled <= 2 && isLabel(row)) return !isLabel(below);
    if (filled > 1 && below.cells.some(isFigure)) return false;
    const isNarrow = filled <= Math.max(2, filledCells(below) / 2) && filled < filledCells(below);
    return isNarrow && reach(row) < usualReach;
  };
  const underTitles = rows
    .slice(0, TITLE_ROWS + 1)
    .findLast(
      (row, at) => reach(row) >= usualReach && rows.slice(0, at).every((above) => isTitle(above, row)),
    );
  return underTitles ?? rows.at(0);
}

/**
 * The header below the first row, where more than shape says so. A header with unnamed columns looks like a title,
 * and taking it for one would leave the first record unchecked.
 */
export function sureHeaderByShape<R extends Row>(rows: readonly R[]): R | undefined {
  const header = headerByShape(rows);
  if (header === undefined || header === rows[0] || header.cells.some(isFigure)) return undefined;
  const at = rows.indexOf(header);
  const isSetApart = header.line > rows[at - 1].line + 1 || rows.at(at + 1)?.cells.some(isFigure);
  const isPlainTitle = (row: Row): boolean => filledCells(row) + 1 < filledCells(header);
  return isSetApart || rows.slice(0, at).every(isPlainTitle) ? header : undefined;
}

/** Whether some cell of the row is a figure, or is built like the values below it, as a code or an address is, or is one of them. */
export function looksLikeRecord({ cells }: Row, below: readonly Row[]): boolean {
  const shapeOf = (cell: string): string => cell.replace(/\p{L}+/gu, 'a').replace(/\d+/g, '9');
  return cells.some((cell, column) => {
    const others = below.slice(0, SHAPE_ROWS).map((row) => row.cells[column] ?? '');
    if (isBlank(cell)) return false;
    // A column may be headed by a year.
    if (/^(19|20)\d\d$/.test(cell)) return others.some((other) => /^(19|20)\d\d$/.test(other));
    return (
      isFigure(cell) ||
      others.some((other) => other === cell || (/[\d@]/.test(cell) && shapeOf(other) === shapeOf(cell)))
    );
  });
}
