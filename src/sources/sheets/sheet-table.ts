import { isBlank } from '../../model/blank.js';
import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import { counted, quote } from '../../model/names.js';
import { csvLine } from '../csv-text.js';
import { numberedColumns, refuseRecordAsHeader, type TableRequest, warnOfHeader } from '../header.js';
import type { RecordBatch } from '../records.js';
import { filledCells } from '../row-shapes.js';
import type { Table } from '../source.js';
import { pickSheet, warnOfUnreadSheets } from './pick-sheet.js';
import { readWorkbook } from './read-workbook.js';
import { rowsNamed, type SheetRecords, sheetRecords } from './sheet-records.js';
import { type Cell, cellPlace, isFilled, type Sheet, type SheetRow } from './sheet.js';

const BATCH_RECORDS = 2048;

export async function openSheetTable(bytes: Buffer, request: TableRequest): Promise<Table> {
  refuseOtherOptions(request);
  const sheets = (await readWorkbook(bytes, request.name)).map((sheet) => ({
    ...sheet,
    rows: sheet.rows.filter(({ cells }) => Object.values(cells).some(isFilled)),
  }));
  const picked = pickSheet(sheets, request);
  const { sheet, opening, header, lines } = picked;
  refuseRecordAsHeader(opening, header, request);
  const headerLine = request.header === false ? null : header.row.line;
  const records = sheetRecords(picked, request);
  const rows = request.lowerCaseTruths ? records.rows.map(withLowerCaseTruths) : records.rows;
  const headings = header.row.cells;
  const width = rows.reduce((widest, { cells }) => Math.max(widest, cells.length), headings.length);
  const columns =
    headerLine === null
      ? numberedColumns(width)
      : Array.from({ length: width }, (_, at) => headings[at] ?? '');
  const oneColumn =
    filledCells(header.row) === 1 &&
    rows.every(({ cells }) => Object.keys(cells).every((column) => !isBlank(headings[Number(column)] ?? '')));
  const warnings = [
    ...warnOfHeader(opening, header.row, request),
    ...warnOfCells({ name: sheet.name, rows }, headerLine === null ? width : headings.length, request.name),
    ...records.warnings,
    ...warnOfUnreadSheets(sheets, picked, request),
  ];
  const headerWords =
    headerLine === null || lines.last === 1 ? [] : [`header on ${rowsNamed(lines.first, lines.last)}`];
  return {
    columns,
    headerLine,
    batches: batches(oneColumn ? withEmptyRows(rows, records) : rows, width),
    head: Buffer.from(headerLine === null ? '' : csvLine(columns)),
    describe: () => [`sheet ${quote(sheet.name)}`, ...headerWords, ...records.leftOut].join(', '),
    warnings: () => warnings,
  };
}

function refuseOtherOptions({ name, quote: style, records }: TableRequest): void {
  if (style === undefined && records === undefined) return;
  const [option, kind] = style === undefined ? ['--records', 'JSON'] : ['--quote', 'delimited text'];
  throw new EdqCheckError('bad-option', `${option} is for ${kind}, and ${name} is a workbook. Leave it out.`);
}

function withLowerCaseTruths(row: SheetRow): SheetRow {
  const cells = row.cells.map((cell) =>
    cell?.kind === 'boolean' ? { ...cell, text: cell.text.toLowerCase() } : cell,
  );
  return { ...row, cells };
}

function* withEmptyRows(
  rows: readonly SheetRow[],
  { firstLine, passedOver }: SheetRecords,
): Generator<SheetRow> {
  let line = firstLine;
  for (const row of rows) {
    while (line++ < row.line) if (!passedOver.has(line - 1)) yield { line: line - 1, cells: [] };
    yield row;
  }
}

function* batches(rows: Iterable<SheetRow>, width: number): Generator<RecordBatch> {
  let held: SheetRow[] = [];
  for (const row of rows) {
    if (held.push(row) < BATCH_RECORDS) continue;
    yield batchOf(held, width);
    held = [];
  }
  if (held.length > 0) yield batchOf(held, width);
}

function batchOf(rows: readonly SheetRow[], width: number): RecordBatch {
  return {
    count: rows.length,
    faults: new Map(),
    line: (record) => rows[record].line,
    value: (record, column) => rows[record].cells[column]?.text ?? '',
    kind: (record, column) => {
      const kind = rows[record].cells[column]?.kind;
      return kind === 'number' || kind === 'date' ? kind : 'text';
    },
    copy: (records) =>
      Buffer.concat(records.map((record) => Buffer.from(csvLine(rowTexts(rows[record], width))))),
  };
}

function rowTexts({ cells }: SheetRow, width: number): string[] {
  return Array.from({ length: width }, (_, column) => cells[column]?.text ?? '');
}

function warnOfCells(sheet: Sheet, headerWidth: number, file: string): Diagnostic[] {
  const warn = (
    code: string,
    test: (cell: Cell, column: number) => boolean,
    say: (count: number, first: string) => string,
  ): Diagnostic[] => {
    let count = 0;
    let first: string | undefined;
    for (const { line, cells } of sheet.rows) {
      for (const column of Object.keys(cells).map(Number)) {
        const cell = cells[column];
        if (cell === undefined || !test(cell, column)) continue;
        count++;
        first ??= cellPlace(sheet.name, column, line);
      }
    }
    return first === undefined ? [] : [{ code, message: say(count, first), place: file }];
  };
  return [
    ...warn(
      'unsaved-formulas',
      (cell) => cell.kind === 'unsaved',
      (count, first) =>
        `Blank values stand in for ${counted(count, 'formula')} with no saved result, the first at ${first}. ` +
        'Open the workbook in Excel and save it, so that the results are stored.',
    ),
    ...warn(
      'cells-beyond-header',
      (cell, column) => column >= headerWidth && !isBlank(cell.text),
      (count, first) =>
        `The header ends before ${counted(count, 'filled cell')}, the first at ${first}. ` +
        'Check that no record has slipped to the right, or give the column a heading.',
    ),
  ];
}
