import { isBlank } from '../../model/blank.js';
import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import { counted, didYouMean, nameKey, quote, quoteAll } from '../../model/names.js';
import { csvLine } from '../csv-text.js';
import {
  findHeader,
  type Header,
  HEADER_SEARCH_ROWS,
  headerLines,
  noHeaderError,
  numberedColumns,
  refuseRecordAsHeader,
  type TableRequest,
  warnOfHeader,
} from '../header.js';
import type { RecordBatch } from '../records.js';
import { filledCells, type Row } from '../row-shapes.js';
import type { Table } from '../source.js';
import { readWorkbook } from './read-workbook.js';
import { type Cell, cellPlace, type Sheet, type SheetRow } from './sheet.js';

interface PickedSheet {
  readonly sheet: Sheet;
  /** The rows that were searched for the header. */
  readonly opening: readonly Row[];
  readonly header: Header<Row>;
}

const BATCH_RECORDS = 2048;

export async function openSheetTable(bytes: Buffer, request: TableRequest): Promise<Table> {
  const { sheet, opening, header } = pickSheet(await readWorkbook(bytes, request.name), request);
  refuseRecordAsHeader(opening, header, request);
  const headerLine = request.header === false ? null : header.row.line;
  const firstLine = header.row.line + (headerLine === null ? 0 : 1);
  const below = sheet.rows.filter(({ line }) => line >= firstLine);
  const rows = request.lowerCaseTruths ? below.map(withLowerCaseTruths) : below;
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
  ];
  return {
    columns,
    headerLine,
    batches: batches(oneColumn ? withEmptyRows(rows, firstLine) : rows, width),
    head: Buffer.from(headerLine === null ? '' : csvLine(columns)),
    describe: () =>
      `sheet ${quote(sheet.name)}${(headerLine ?? 1) > 1 ? `, header on row ${headerLine}` : ''}`,
    warnings: () => warnings,
  };
}

function withLowerCaseTruths(row: SheetRow): SheetRow {
  const cells = row.cells.map((cell) =>
    cell?.kind === 'boolean' ? { ...cell, text: cell.text.toLowerCase() } : cell,
  );
  return { ...row, cells };
}

function* withEmptyRows(rows: readonly SheetRow[], firstLine: number): Generator<SheetRow> {
  let line = firstLine;
  for (const row of rows) {
    while (line++ < row.line) yield { line: line - 1, cells: [] };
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

function rowTexts({ cells }: SheetRow, width = cells.length): string[] {
  return Array.from({ length: width }, (_, column) => cells[column]?.text ?? '');
}

/** The sheet that holds the wanted columns; failing that, the one that holds most of them. */
function pickSheet(sheets: readonly Sheet[], request: TableRequest): PickedSheet {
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
  const lines = headerLines(request);
  const rows = allRows.filter(({ cells }) =>
    Object.values(cells).some((cell) => cell && (cell.kind === 'unsaved' || !isBlank(cell.text))),
  );
  const searched =
    lines === undefined
      ? rows.slice(0, HEADER_SEARCH_ROWS)
      : rows.filter(({ line }) => line >= lines.first && line <= lines.last);
  const opening = searched.map((row) => ({ line: row.line, cells: rowTexts(row) }));
  const header = findHeader(opening, request);
  return header && { sheet: { name, rows }, opening, header };
}
