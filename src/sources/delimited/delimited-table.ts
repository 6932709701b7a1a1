import { LIMITS } from '../../model/limits.js';
import type { ByteWindow } from '../byte-window.js';
import type { TextForm } from '../encoding/text-form.js';
import {
  headerLines,
  leftOutWords,
  numberedColumns,
  refuseTooManyColumns,
  type TableRequest,
  warnOfHeader,
} from '../header.js';
import { isUnderline } from '../non-records.js';
import type { Table } from '../source.js';
import { BatchCursor, type DelimitedText } from './batch-cursor.js';
import type { DelimitedBatch } from './delimited-batch.js';
import { dialectWords, splitterFor } from './dialect.js';
import { findLayout } from './find-layout.js';
import type { TextRow } from './layout.js';
import { refuseMisreading, warnOfMisreading } from './misreadings.js';
import { noteNonRecords, oddityWarnings } from './oddities.js';
import { recordTooLarge } from './record-reader.js';
import type { RecordSplitter } from './record-splitter.js';
import { headerRowsOf, signaturesOf } from './repeated-header.js';

/** On a shorter file, the scanner takes longer to warm up than the interpreter takes to finish. */
const SHORT_FILE_BYTES = 1 << 18;

export async function openDelimitedTable(
  window: ByteWindow,
  text: TextForm,
  request: TableRequest,
  packed: boolean,
): Promise<Table & { readonly delimited: DelimitedText }> {
  const layout = await findLayout(window, text, request);
  const { dialect, hintLength, rows, header, width } = layout;
  const { name, skipAfterHeader = 0, footerRows = 0 } = request;
  await window.fill(SHORT_FILE_BYTES + 1);
  const { row } = header;
  refuseTooManyColumns(width, name);
  if (row.end - row.start > LIMITS.recordBytes + 2) throw recordTooLarge(`${name}:${row.line}`);
  const lineOf = ({ start, end }: TextRow): string =>
    text.decode(window.bytes, start, end).replace(/[\r\n]+$/, '');
  refuseMisreading(layout, lineOf, request);
  const headed = request.header !== false;
  const doubts = [...warnOfHeader(rows, row, request), ...warnOfMisreading(layout, lineOf, request)];
  const headerRows = rows.filter(
    ({ line }) => headed && line <= row.line && line >= (headerLines(request)?.first ?? row.line),
  );
  const head = Buffer.concat([
    window.bytes.subarray(0, hintLength),
    window.bytes.subarray(headerRows.at(0)?.start ?? row.end, row.end),
  ]);
  const isLong = window.bytes.length > SHORT_FILE_BYTES;
  const splitter = splitterFor(dialect, text);
  const marks = headerRows.map((own) => ({
    cells: own.cells,
    signatures: signaturesOf(window.bytes, own.start, splitter),
  }));

  window.consume(headed ? row.end : hintLength);
  let firstLine = headed ? row.nextLine : hintLength === 0 ? 1 : 2;
  const skipRow = (): void => {
    window.consume(splitter.end);
    firstLine += splitter.innerBreaks + 1;
  };
  for (let left = skipAfterHeader; left > 0 && (await splitNext(window, splitter)); left--) skipRow();
  const underlines: number[] = [];
  if (headed && (await splitNext(window, splitter)) && isUnderline(splitter.cells(window.bytes), row.cells)) {
    marks.push({ cells: splitter.cells(window.bytes), signatures: signaturesOf(window.bytes, 0, splitter) });
    underlines.push(firstLine);
    skipRow();
  }
  const bytesPerRecord = rows[rows.length - 1].end / rows.length;
  const body = {
    name,
    dialect,
    width,
    start: window.consumed,
    firstLine,
    footerRows,
    bytesPerRecord,
    header: headerRowsOf(marks),
  };
  const cursor = new BatchCursor(body, window, text);
  noteNonRecords(cursor.oddities, underlines);
  const lines = headerRows.length > 1 ? `lines ${headerRows[0].line}-${row.line}` : `line ${row.line}`;
  const layoutWords = `${dialectWords(dialect, width)}, ${headed ? `header on ${lines}` : 'no header'}${leftOutWords(request)}`;
  return {
    columns: headed ? row.cells : numberedColumns(width),
    headerLine: headed ? row.line : null,
    head: Buffer.concat([text.mark, text.restore(head)]),
    batches: readBatches(cursor, firstLine),
    delimited: {
      body,
      text,
      oddities: cursor.oddities,
      reader: cursor.reader,
      isLong,
      isDirect: !packed && text.wide === undefined,
    },
    describe: () => `CSV, ${text.name}, ${layoutWords}`,
    warnings: () => [...text.warnings(), ...doubts, ...oddityWarnings(cursor.oddities, request.name)],
  };
}

/** Splits the next row, unless there is none, or it is too large to be one. */
async function splitNext(window: ByteWindow, splitter: RecordSplitter): Promise<boolean> {
  while (!splitter.split(window.bytes, 0, window.ended)) {
    if (window.bytes.length > LIMITS.recordBytes) return false;
    await window.fill(2 * window.bytes.length + 1);
  }
  return window.bytes.length > 0;
}

async function* readBatches(cursor: BatchCursor, firstLine: number): AsyncGenerator<DelimitedBatch> {
  for (let line = firstLine; !cursor.atEnd; line += cursor.batch.lineCount) {
    await cursor.split(line, Infinity);
    await cursor.accept(line);
    if (cursor.batch.count > 0) yield cursor.batch;
  }
}
