import type { Entry } from '../../language/checks/check-type.js';
import { columnFinder } from '../../model/columns.js';
import { didYouMean, quote, quoteAll } from '../../model/names.js';
import { findHeader, HEADER_SEARCH_ROWS } from '../../sources/header.js';
import { filledCells, type Row } from '../../sources/row-shapes.js';
import { type Cell, cellPlace, textRow } from '../../sources/sheets/sheet.js';
import type { Problems } from '../problems.js';
import { cellFault, type Grid } from './grid.js';

export interface ListEntry extends Entry {
  readonly cell?: Cell;
  /** The text above the list that was left out of it. */
  readonly header?: string;
}

/** The leftmost column that holds anything. */
export function firstColumn(grid: Grid): number {
  const starts = grid.rows.map(({ cells }) => cells.findIndex(Boolean)).filter((start) => start >= 0);
  return starts.reduce((least, start) => Math.min(least, start), starts.at(0) ?? 0);
}

/** The filled cells of a column below the given row of the grid, counted from 0. */
export function columnEntries(
  grid: Grid,
  column: number,
  headerIndex: number,
  problems: Problems,
): ListEntry[] {
  const header = headerIndex < 0 ? undefined : grid.rows[headerIndex].cells[column]?.text;
  return grid.rows.slice(headerIndex + 1).flatMap(({ line, cells }) => {
    const cell = cells[column];
    if (cell === undefined) return [];
    const place = cellPlace(grid.name, column, line);
    const fault = cellFault(cell, place);
    if (fault) problems.add({ faults: [fault] });
    return fault || cell.text === '' ? [] : [{ text: cell.text, place, cell, header }];
  });
}

/** The row that holds this header, else the likeliest header row, and the columns that the header may mean. */
export function locateHeader(grid: Grid, header: string): { above: Row[]; row?: Row; columns: number[] } {
  const rows = grid.rows.slice(0, HEADER_SEARCH_ROWS).map(textRow);
  const row = findHeader(rows, { name: grid.name, wanted: [header] })?.row;
  if (row === undefined) return { above: [], columns: [] };
  return { above: rows.slice(0, rows.indexOf(row)), row, columns: columnFinder(row.cells)(header) };
}

/** The entries under a header that the option at `place` names outright. */
export function entriesUnder(grid: Grid, header: string, place: string, problems: Problems): Entry[] {
  const { above, row, columns } = locateHeader(grid, header);
  if (row === undefined || columns.length === 0) {
    const headers = row?.cells.filter(Boolean) ?? [];
    const hint =
      didYouMean(header, headers) || (row ? ` Its headers are ${quoteAll(headers)}.` : ' It is empty.');
    problems.fault('unknown-list-column', place, `${grid.name} has no column ${quote(header)}.${hint}`);
    return [];
  }
  const cells = columns.map((column) => cellPlace(grid.name, column, row.line));
  if (columns.length > 1) {
    const message = `${quote(header)} could mean ${cells.slice(0, 2).join(' or ')}. Rename one of the two.`;
    problems.fault('ambiguous-list', place, message);
  } else if (above.some((other) => filledCells(other) >= Math.max(2, filledCells(row)))) {
    const message = `${quote(header)} is taken as a header, so the rows above it are not in the list. If it is an entry, name the real header at ${place}.`;
    problems.warn('header-like-entry', cells[0], message);
  }
  return columnEntries(grid, columns[0], above.length, problems);
}

/** Reads `NAME!Header` in each way that its exclamation marks allow, since a name may hold one too. */
export function readings(reference: string): { name: string; header?: string }[] {
  const marks = [...reference.matchAll(/!/g)].slice(0, 10);
  const split = marks.map(({ index }) => ({
    name: reference
      .slice(0, index)
      .trim()
      .replace(/^'(.*)'$/s, '$1'),
    header: reference.slice(index + 1).trim(),
  }));
  return [{ name: reference }, ...split];
}
