import { trimBlanks } from '../../model/blank.js';
import type { Diagnostic } from '../../model/error.js';
import { quote, quoteAll } from '../../model/names.js';
import { type Cell, cellPlace, type SheetRow } from '../../sources/sheets/sheet.js';
import type { Problems } from '../problems.js';
import { findColumns, findHeaderRow, isFilled } from './columns.js';
import { cellFault, type Grid } from './grid.js';
import type { HeaderOf, Layout } from './layouts.js';

export interface Field {
  readonly header: string;
  /** As typed; empty when the cell cannot be read. */
  readonly text: string;
  readonly trimmed: string;
  /** When the sheet has no such column, the cell after its last header, where the column could be added. */
  readonly place: string;
  /** The fault of an `unreadable` cell is among those of its row. */
  readonly state: 'filled' | 'empty' | 'unreadable' | 'no-column';
  readonly cell?: Cell;
  /** Whether it only looks empty, and holds a live formula. */
  readonly isEmptyResult?: boolean;
}

export interface Row<L extends Layout> {
  readonly faults: readonly Diagnostic[];
  field(header: HeaderOf<L>): Field;
  /** The filled cells of the numbered columns, in order. With none filled, the first of those columns. */
  series(): readonly Field[];
}

export interface Rows<L extends Layout> {
  readonly rows: readonly Row<L>[];
  /** Those above the header, which should be titles and notes. */
  readonly above?: readonly Row<L>[];
  /** `partial`: a fault already reported may hide some rows, so a name that is not found proves nothing. */
  readonly state: 'whole' | 'partial' | 'absent';
}

export function readRows<L extends Layout>(grid: Grid | undefined, layout: L, problems: Problems): Rows<L> {
  if (grid === undefined) return { rows: [], state: 'absent' };
  problems.add(grid);
  const state = grid.faults.length > 0 ? 'partial' : 'whole';
  if (grid.rows.length === 0) return { rows: [], state };
  const header = findHeaderRow(grid, layout);
  if (header === undefined) {
    const message = `${grid.name} has no header row. Add one with the headers ${quoteAll(layout.headers)}.`;
    problems.fault('missing-header', cellPlace(grid.name, 0, grid.rows[0].line), message);
    return { rows: [], state: 'partial' };
  }
  const columns = findColumns(grid, header, layout, problems);
  const holdsSomething = ({ cells }: SheetRow): boolean => {
    const filled = [...columns.values()].filter((column) => isFilled(cells[column]));
    // A header can come again: on each printed page, or merged over two rows.
    return filled.length === 1 || filled.some((column) => cells[column]?.text !== header.cells[column]?.text);
  };
  const read = rowReader(grid.name, header, columns, layout);
  const rows = grid.rows.filter((row) => row.line > header.line && holdsSomething(row)).map(read);
  const above = grid.rows.filter((row) => row.line < header.line).map(read);
  const [nameHeader] = layout.headers;
  if (rows.length === 0 || columns.has(nameHeader)) return { rows, above, state };
  isGiven(rows[0].field(nameHeader), problems, '');
  return { rows, state: 'partial' };
}

function rowReader<L extends Layout>(
  sheet: string,
  headerRow: SheetRow,
  columns: ReadonlyMap<string, number>,
  { headers, series = '' }: L,
): (row: SheetRow) => Row<L> {
  const nextHeaderPlace = cellPlace(sheet, headerRow.cells.length, headerRow.line);
  const numbered = [...columns.keys()]
    .filter((header) => !headers.includes(header))
    .sort((a, b) => Number(a.slice(series.length)) - Number(b.slice(series.length)));
  return ({ line, cells, emptyResults }) => {
    const field = (header: string): Field => {
      const column = columns.get(header);
      if (column === undefined)
        return { header, text: '', trimmed: '', place: nextHeaderPlace, state: 'no-column' };
      const place = cellPlace(sheet, column, line);
      const cell = cells[column];
      if (cellFault(cell, place)) return { header, text: '', trimmed: '', place, state: 'unreadable', cell };
      const text = cell?.text ?? '';
      const trimmed = trimBlanks(text);
      const isEmptyResult = cell === undefined && emptyResults?.includes(column);
      const state = trimmed === '' ? 'empty' : 'filled';
      return { header, text, trimmed, place, state, cell, isEmptyResult };
    };
    return {
      faults: [...columns.values()].flatMap(
        (column) => cellFault(cells[column], cellPlace(sheet, column, line)) ?? [],
      ),
      field,
      series: () => {
        const filled = numbered.map(field).filter(({ state }) => state !== 'empty');
        return filled.length > 0 ? filled : [field(numbered.at(0) ?? `${series}1`)];
      },
    };
  };
}

/** Whether a cell that must be filled is. If it is not, that is a fault, and `advice` says what to type. */
export function isGiven({ header, place, state }: Field, problems: Problems, advice: string): boolean {
  if (state === 'empty') problems.fault('empty-cell', place, `${header} is empty. ${advice}`);
  if (state === 'no-column') {
    problems.fault(
      'missing-column',
      place,
      `There is no column ${quote(header)}. Add it, or correct its header.`,
    );
  }
  return state === 'filled';
}
