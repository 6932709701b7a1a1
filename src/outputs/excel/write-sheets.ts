import { Writable } from 'node:stream';
import ExcelJS from 'exceljs';
import type { OutputFile } from '../output-file.js';
import { storedText } from './cell-text.js';
import { FONT, LINE_HEIGHT, lineCount, LOOKS } from './looks.js';
import { type Row, type Sheet, styled, type Value } from './sheet.js';

/** exceljs never waits for the zip to take a sheet's bytes, so we watch the stream that it pours them into. */
interface PipedSheet {
  readonly stream: { readonly pipes: readonly Writable[] };
}

const NOTHING = Buffer.alloc(0);

/** Writes one sheet after another, no faster than the file takes them. */
export async function writeSheets(file: OutputFile, sheets: readonly Sheet[], now: Date): Promise<void> {
  // A stream that failed would stall the zip for ever, so this one goes on taking bytes.
  const failure = new AbortController();
  const stream = new Writable({
    write(bytes: Buffer, _, done): void {
      if (failure.signal.aborted) return done();
      void file
        .write(bytes)
        .catch((error: unknown) => failure.abort(error))
        .then(() => done());
    },
  });
  const book = new ExcelJS.stream.xlsx.WorkbookWriter({ stream, useStyles: true });
  book.creator = book.lastModifiedBy = 'edq-check';
  book.created = book.modified = now;
  for (const sheet of sheets) {
    const worksheet = addWorksheet(book, sheet);
    const [pipe] = (worksheet as unknown as PipedSheet).stream.pipes;
    for (const row of sheet.rows) {
      writeRow(worksheet, row, sheet.widths);
      // An empty write is answered once all before it have been taken. This old stream has no `writableNeedDrain`.
      await new Promise((resolve) => pipe.write(NOTHING, resolve));
      failure.signal.throwIfAborted();
    }
    worksheet.commit();
  }
  await book.commit();
  failure.signal.throwIfAborted();
}

function addWorksheet(book: ExcelJS.Workbook, { name, widths, table }: Sheet): ExcelJS.Worksheet {
  const worksheet = book.addWorksheet(name, {
    views: [table ? { state: 'frozen', ySplit: 1, xSplit: table.frozenColumns } : { showGridLines: false }],
    pageSetup: {
      orientation: 'landscape',
      fitToPage: true,
      fitToWidth: Math.ceil(sum(widths) / 320),
      fitToHeight: 0,
      printTitlesRow: table && '1:1',
    },
  });
  worksheet.columns = widths.map((width) => ({ width }));
  if (table) {
    const to = { row: table.rowCount + 1, column: widths.length };
    worksheet.autoFilter = { from: { row: 1, column: 1 }, to };
  }
  return worksheet;
}

function writeRow(worksheet: ExcelJS.Worksheet, cells: Row, widths: readonly number[]): void {
  const row = worksheet.addRow([]);
  let column = 1;
  let height = LINE_HEIGHT;
  for (const { value, look, span = 1 } of cells.map(styled)) {
    const cell = row.getCell(column);
    const style = LOOKS[look];
    cell.value = cellValue(value);
    cell.style = style;
    if (span > 1) worksheet.mergeCells(row.number, column, row.number, column + span - 1);
    for (let covered = 1; covered < span; covered++) row.getCell(column + covered).style = style;
    if (typeof value === 'string') {
      const scale = (style.font.size ?? FONT.size) / FONT.size;
      const lines = lineCount(value, sum(widths.slice(column - 1, column - 1 + span)) / scale);
      height = Math.max(height, lines * LINE_HEIGHT * scale ** 1.5);
    }
    column += span;
  }
  row.height = Math.ceil(height) + 3;
  row.commit();
}

/** Only as rich text does exceljs mark white space as part of the value, and SheetJS unescape just once. */
function cellValue(value: Value): ExcelJS.CellValue {
  if (typeof value !== 'string') return value;
  const text = storedText(value);
  return /^\s|[\n\t&]|\s$|_x/.test(text) ? { richText: [{ text }] } : text || null;
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
