import { isBlank } from '../../model/blank.js';
import { quote } from '../../model/names.js';
import { HEADER_SEARCH_ROWS } from '../../sources/header.js';
import {
  type Cell,
  cellPlace,
  columnLetters,
  type Sheet,
  type SheetRow,
} from '../../sources/sheets/sheet.js';
import type { Problems } from '../problems.js';
import { cellFault } from './grid.js';
import type { Layout } from './layouts.js';
import { knownHeader, nearHeader } from './spelling.js';

export function isFilled(cell: Cell | undefined): cell is Cell {
  return cell !== undefined && (cell.kind === 'unsaved' || !isBlank(cell.text));
}

export function headersIn(row: SheetRow, layout: Layout): Set<string> {
  return new Set(row.cells.flatMap((cell) => (cell && knownHeader(cell.text, layout)) ?? []));
}

/** The first row with the most known headers, so that a title or a note above it does no harm. */
export function findHeaderRow(sheet: Sheet, layout: Layout): SheetRow | undefined {
  let best: SheetRow | undefined;
  let most = 0;
  for (const row of sheet.rows.slice(0, HEADER_SEARCH_ROWS)) {
    const headers = headersIn(row, layout);
    if (headers.size > most) [best, most] = [row, headers.size];
    // Stopping at the first true header keeps a fuller one further down from hiding the rows between.
    if (headers.size > 1 && headers.has(layout.headers[0])) return row;
  }
  return best;
}

/** Where each known header is. A misspelt one is a fault, but is read as meant so that it causes no others. */
export function findColumns(
  sheet: Sheet,
  header: SheetRow,
  layout: Layout,
  problems: Problems,
): Map<string, number> {
  const present = headersIn(header, layout);
  const columns = new Map<string, number>();
  const headless: number[] = [];
  for (const column of filledColumns(sheet, header)) {
    const cell = header.cells[column];
    const place = cellPlace(sheet.name, column, header.line);
    const unreadable = cellFault(cell, place);
    if (unreadable) problems.add({ faults: [unreadable] });
    if (!isFilled(cell)) {
      headless.push(column);
      continue;
    }
    const known = knownHeader(cell.text, layout);
    const meant = known ?? nearHeader(cell.text, layout, present);
    if (meant === undefined) continue;
    const earlier = columns.get(meant);
    const taken = earlier !== undefined || (known === undefined && present.has(meant));
    if (!taken) columns.set(meant, column);
    if (known === undefined) {
      const advice = taken
        ? `It is close to ${quote(meant)}, which is already there.`
        : `Did you mean ${quote(meant)}?`;
      const message = `The header ${quote(cell.text)} is not known. ${advice} Correct it, or name the column quite differently to have it ignored.`;
      problems.fault('misspelt-header', place, message);
    } else if (earlier !== undefined) {
      const message = `${quote(cell.text)} is already the header of column ${columnLetters(earlier)}. Rename or remove one of the two.`;
      problems.fault('duplicate-header', place, message);
    }
  }
  const knownColumns = header.cells.flatMap((cell, column) => {
    const known = cell && knownHeader(cell.text, layout);
    if (known !== undefined && !columns.has(known)) columns.set(known, column);
    return known === undefined ? [] : [column];
  });
  for (const column of headless) {
    const place = cellPlace(sheet.name, column, header.line);
    const message = `Column ${columnLetters(column)} is filled but has no header. Type its header, or "Notes" to have it ignored.`;
    const last = knownColumns[knownColumns.length - 1];
    if (column > knownColumns[0] && column < last) problems.fault('missing-header', place, message);
    else if (column === last + 1) problems.warn('missing-header', place, message);
  }
  return columns;
}

function filledColumns(sheet: Sheet, header: SheetRow): number[] {
  const filled = new Set<number>();
  for (const { line, cells } of sheet.rows) {
    if (line <= header.line) continue;
    cells.forEach((cell, column) => {
      if (isFilled(cell)) filled.add(column);
    });
  }
  return [...filled].sort((a, b) => a - b);
}
