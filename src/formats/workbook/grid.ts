import { Readable } from 'node:stream';
import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import type { TableRequest } from '../../sources/header.js';
import { openTable } from '../../sources/open-table.js';
import type { Cell, RulesSheet, SheetRow } from '../../sources/sheets/sheet.js';
import type { Table } from '../../sources/source.js';
import type { Diagnostics } from '../problems.js';

/** A sheet, or a text file laid out as one, with what went wrong in reading it. */
export interface Grid extends RulesSheet, Diagnostics {}

export function sheetGrid(sheet: RulesSheet, name = sheet.name): Grid {
  return { ...sheet, name, faults: [], warnings: [] };
}

export async function readTextGrid(bytes: Buffer, request: TableRequest): Promise<Grid> {
  const empty = sheetGrid({ name: request.name, rows: [], firstCellStandsOut: false });
  try {
    const table = await openTable(Readable.from([bytes]), request);
    return { ...empty, ...(await readRows(table, request)), warnings: table.warnings() };
  } catch (error) {
    if (error instanceof EdqCheckError && error.code === 'empty-input') return empty;
    throw error;
  }
}

async function readRows(table: Table, request: TableRequest): Promise<Pick<Grid, 'rows' | 'faults'>> {
  const rows: SheetRow[] = [];
  const faults: Diagnostic[] = [];
  // Rows are numbered as a spreadsheet would show them, where a line break inside a cell starts no row.
  let breaksInCells = 0;
  const addRow = (line: number, texts: readonly string[]): void => {
    const cells = texts.map((text): Cell | undefined => (text === '' ? undefined : { text, kind: 'text' }));
    if (cells.some(Boolean)) rows.push({ line: line - breaksInCells, cells });
    if (table.headerLine === null && request.header !== false) return;
    for (const text of texts) breaksInCells += text.match(/\r\n?|\n/g)?.length ?? 0;
  };
  if (request.header !== false) addRow(table.headerLine ?? 1, table.columns);
  for await (const batch of table.batches) {
    for (let record = 0; record < batch.count; record++) {
      const line = batch.line(record) ?? rows.length + 1;
      const message = batch.faults.get(record);
      if (message !== undefined)
        faults.push({ code: 'unreadable-row', message, place: `${request.name}:${line}` });
      else
        addRow(
          line,
          table.columns.map((_, column) => batch.value(record, column)),
        );
    }
  }
  return { rows, faults };
}

/** The fault of a cell whose value cannot be known. */
export function cellFault(cell: Cell | undefined, place: string): Diagnostic | undefined {
  if (cell?.kind === 'error') {
    const message = `The cell shows the error ${cell.text}. Correct its formula, or type the value as text.`;
    return { code: 'error-cell', message, place };
  }
  if (cell?.kind !== 'unsaved') return undefined;
  const message =
    'The cell holds a formula with no saved result. Open the workbook in Excel and save it, or type the value.';
  return { code: 'unsaved-formula', message, place };
}
