import { LIMITS } from '../../model/limits.js';
import type { ByteWindow } from '../byte-window.js';
import type { TextForm } from '../encoding/text-form.js';
import { numberedColumns, refuseTooManyColumns, warnOfRowsAbove } from '../header.js';
import type { Table, TableRequest } from '../table.js';
import { DelimitedBatch } from './delimited-batch.js';
import { delimiterName } from './delimiters.js';
import { findLayout } from './find-layout.js';
import { RecordReader, recordTooLarge } from './record-reader.js';

const LEAST_BATCH_BYTES = 65_536;

export async function openDelimitedTable(
  window: ByteWindow,
  text: TextForm,
  request: TableRequest,
): Promise<Table> {
  const { delimiter, hintLength, rows, header, width } = await findLayout(window, text, request);
  const { row } = header;
  refuseTooManyColumns(width, request.name);
  if (row.end - row.start > LIMITS.recordBytes + 2) throw recordTooLarge(`${request.name}:${row.line}`);
  const headed = request.header !== false;
  const head = [
    window.bytes.subarray(0, hintLength),
    window.bytes.subarray(row.start, headed ? row.end : row.start),
  ];
  const reader = new RecordReader(request.name, delimiter, text);
  const headerWords = headed ? `header on line ${row.line}` : 'no header';
  const rowsAbove = warnOfRowsAbove(rows, row, request);
  window.consume(headed ? row.end : hintLength);
  const firstLine = headed ? row.nextLine : hintLength === 0 ? 1 : 2;
  return {
    columns: headed ? row.cells : numberedColumns(width),
    headerLine: headed ? row.line : null,
    head: Buffer.concat([text.mark, text.restore(Buffer.concat(head))]),
    batches: readBatches(window, text, reader, new DelimitedBatch(width, text), firstLine),
    describe: () =>
      `CSV, ${text.name}, ${width === 1 ? 'one column' : delimiterName(delimiter)}, ${headerWords}`,
    warnings: () => [...text.warnings(), ...rowsAbove, ...reader.warnings()],
  };
}

async function* readBatches(
  window: ByteWindow,
  text: TextForm,
  reader: RecordReader,
  batch: DelimitedBatch,
  firstLine: number,
): AsyncGenerator<DelimitedBatch> {
  let line = firstLine;
  let wanted = LEAST_BATCH_BYTES;
  while (window.bytes.length > 0 || !window.ended) {
    await window.fill(wanted);
    await text.settle(window);
    batch.reset(window.bytes, line);
    const used = reader.fill(batch, window.ended);
    if (batch.count > 0) yield batch;
    window.consume(used);
    line += batch.lineCount;
    // Doubling keeps the time for one long record in proportion to its length.
    wanted = used === 0 ? window.bytes.length * 2 : LEAST_BATCH_BYTES;
  }
}
