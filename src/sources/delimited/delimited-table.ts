import { LIMITS } from '../../model/limits.js';
import type { ByteWindow } from '../byte-window.js';
import type { TextForm } from '../encoding/text-form.js';
import { numberedColumns, refuseTooManyColumns, type TableRequest, warnOfHeader } from '../header.js';
import type { Table } from '../source.js';
import { BatchCursor, type DelimitedText } from './batch-cursor.js';
import type { DelimitedBatch } from './delimited-batch.js';
import { delimiterName, findLayout } from './find-layout.js';
import { oddityWarnings } from './oddities.js';
import { recordTooLarge } from './record-reader.js';

/** On a shorter file, the scanner takes longer to warm up than the interpreter takes to finish. */
const SHORT_FILE_BYTES = 1 << 18;

export async function openDelimitedTable(
  window: ByteWindow,
  text: TextForm,
  request: TableRequest,
  packed: boolean,
): Promise<Table & { readonly delimited: DelimitedText }> {
  const { delimiter, hintLength, rows, header, width } = await findLayout(window, text, request);
  await window.fill(SHORT_FILE_BYTES + 1);
  const { row } = header;
  refuseTooManyColumns(width, request.name);
  if (row.end - row.start > LIMITS.recordBytes + 2) throw recordTooLarge(`${request.name}:${row.line}`);
  const headed = request.header !== false;
  const head = [
    window.bytes.subarray(0, hintLength),
    window.bytes.subarray(row.start, headed ? row.end : row.start),
  ];
  const isLong = window.bytes.length > SHORT_FILE_BYTES;
  const headerWords = headed ? `header on line ${row.line}` : 'no header';
  const doubts = warnOfHeader(rows, row, request);
  window.consume(headed ? row.end : hintLength);
  const firstLine = headed ? row.nextLine : hintLength === 0 ? 1 : 2;
  const bytesPerRecord = rows[rows.length - 1].end / rows.length;
  const body = { name: request.name, delimiter, width, start: window.consumed, firstLine, bytesPerRecord };
  const cursor = new BatchCursor(body, window, text);
  return {
    columns: headed ? row.cells : numberedColumns(width),
    headerLine: headed ? row.line : null,
    head: Buffer.concat([text.mark, text.restore(Buffer.concat(head))]),
    batches: readBatches(cursor, firstLine),
    delimited: {
      body,
      text,
      oddities: cursor.oddities,
      reader: cursor.reader,
      isLong,
      isDirect: !packed && text.wide === undefined,
    },
    describe: () =>
      `CSV, ${text.name}, ${width === 1 ? 'one column' : delimiterName(delimiter)}, ${headerWords}`,
    warnings: () => [...text.warnings(), ...doubts, ...oddityWarnings(cursor.oddities, request.name)],
  };
}

async function* readBatches(cursor: BatchCursor, firstLine: number): AsyncGenerator<DelimitedBatch> {
  for (let line = firstLine; !cursor.atEnd; line += cursor.batch.lineCount) {
    await cursor.split(line, Infinity);
    await cursor.accept(line);
    if (cursor.batch.count > 0) yield cursor.batch;
  }
}
