import type { CellObject, ParsingOptions, WorkBook, WorkSheet } from '@e965/xlsx';
import { LIMITS } from '../../model/limits.js';
import { quote } from '../../model/names.js';
import { booleanCell, isoDateCell, numberCell, textCell, UNSAVED } from './cell-text.js';
import type { StoredSheet } from './merges.js';
import { type NumberFormat, parseNumberFormat } from './number-format.js';
import type { Cell, SheetRow } from './sheet.js';
import { damagedError } from './workbook-errors.js';

/** Stored values and format codes only: SheetJS's own dates and display text depend on the machine. */
export const PARSING: ParsingOptions = {
  dense: true,
  cellNF: true,
  cellText: false,
  cellHTML: false,
  cellFormula: false,
  cellDates: false,
};

/** Starts a text that carries a cell SheetJS would misread. The cell's type letter follows. No XML holds it. */
export const CARRIER = '\uFFFF';

const EMPTY_RESULT = `${CARRIER}z`;

const ERROR_TEXTS: Readonly<Record<number, string>> = {
  0x00: '#NULL!',
  0x07: '#DIV/0!',
  0x0f: '#VALUE!',
  0x17: '#REF!',
  0x1d: '#NAME?',
  0x24: '#NUM!',
  0x2a: '#N/A',
  0x2b: '#GETTING_DATA',
};

type CellReader = (cell: CellObject) => Cell | undefined;

export function storedSheets(book: WorkBook, name: string): StoredSheet[] {
  const twice = book.SheetNames.find((sheetName, at) => book.SheetNames.indexOf(sheetName) < at);
  if (twice !== undefined)
    throw damagedError(name, `it has two sheets named ${quote(twice)}, so one would be lost`);
  const readCell = cellReader(Boolean(book.Workbook?.WBProps?.date1904));
  return book.SheetNames.map((sheetName) => {
    // SheetJS leaves out a sheet that it fails to read, without a word.
    const sheet = book.Sheets[sheetName] as WorkSheet | undefined;
    const rows = sheet && readRows(sheet, readCell);
    if (!sheet || !rows) throw damagedError(name, `its sheet ${quote(sheetName)} cannot be read`);
    const merges = (sheet['!merges'] ?? []).map(({ s, e }) => ({
      column: s.c,
      top: s.r + 1,
      bottom: e.r + 1,
    }));
    const heights = sheet['!rows'];
    const hiddenLines = heights && rows.map(({ line }) => line).filter((line) => heights[line - 1]?.hidden);
    return { name: sheetName, rows, merges, firstCellStandsOut: false, hiddenLines };
  });
}

/** Goes by the keys of the sparse arrays, never by the declared range. Undefined if a cell has no real address. */
function readRows(sheet: WorkSheet, readCell: CellReader): SheetRow[] | undefined {
  const data = (sheet['!type'] === 'chart' ? {} : (sheet['!data'] ?? {})) as Record<string, object>;
  const rows: SheetRow[] = [];
  for (const rowKey of Object.keys(data)) {
    const stored = data[rowKey] as Record<string, CellObject>;
    const cells: Cell[] = [];
    let emptyResults: number[] | undefined;
    for (const columnKey of Object.keys(stored)) {
      const column = Number(columnKey);
      if (!(column >= 0 && column < LIMITS.columns && Number(rowKey) >= 0)) return undefined;
      const isEmptyResult = stored[columnKey].v === EMPTY_RESULT;
      if (isEmptyResult) (emptyResults ??= []).push(column);
      const cell = isEmptyResult ? undefined : readCell(stored[columnKey]);
      if (cell !== undefined) cells[column] = cell;
    }
    if (cells.length > 0) rows.push({ line: Number(rowKey) + 1, cells, emptyResults });
  }
  return rows;
}

function cellReader(date1904: boolean): CellReader {
  const formats = new Map<CellObject['z'], NumberFormat>();
  const formatOf = ({ z: code }: CellObject): NumberFormat => {
    const format = formats.get(code) ?? parseNumberFormat(String(code ?? ''));
    formats.set(code, format);
    return format;
  };
  return (cell) => {
    const { t: type, v: value } = cell;
    if (type === 'e') return { text: ERROR_TEXTS[Number(value)] ?? '#VALUE!', kind: 'error' };
    if (typeof value === 'number') return numberCell(value, formatOf(cell), date1904);
    if (typeof value === 'boolean') return booleanCell(value);
    if (typeof value !== 'string') return value && isoDateCell(value.toISOString(), formatOf(cell));
    if (!value.startsWith(CARRIER)) return textCell(value);
    if (value[1] === 'd') return isoDateCell(value.slice(2), formatOf(cell));
    if (value[1] === 'c')
      return { ...numberCell(Number(value.slice(2)), formatOf(cell), date1904), readsClock: true };
    return value[1] === 'e' ? { text: value.slice(2), kind: 'error' } : UNSAVED;
  };
}
