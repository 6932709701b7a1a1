import {
  type Batch,
  type Column,
  int64,
  tableFromArrays,
  tableFromIPC,
  tableToIPC,
  Type,
  utf8,
} from '@uwdata/flechette';
import { EdqCheckError } from '../../../model/error.js';
import type { SqlRow, SqlValue, UploadColumn } from '../../connection.js';
import type { Response } from './messages.js';

/** Puts together batches that came in chunks, and makes sure that no row is missing or comes twice. */
export async function* rowsOf(responses: AsyncIterable<Response>): AsyncGenerator<SqlRow[], void> {
  const chunks: Uint8Array[] = [];
  let received = 0;
  for await (const { arrowBatch } of responses) {
    if (arrowBatch === undefined) continue;
    const { rowCount = 0, data = new Uint8Array(), startOffset = received, chunkIndex = 0 } = arrowBatch;
    if (startOffset !== received || chunkIndex !== chunks.length) throw incomplete();
    if (chunks.push(data) < (arrowBatch.chunkCount ?? 1)) continue;
    // A copy of its own starts at an aligned address, which typed arrays need.
    const table = tableFromIPC(new Uint8Array(Buffer.concat(chunks.splice(0))), { useBigInt: true });
    if (table.numRows !== rowCount) throw incomplete();
    received += rowCount;
    const columns = table.children.map(valuesOf);
    const rows: SqlRow[] = [];
    for (let row = 0; row < rowCount; row++) rows.push(columns.map((values) => values[row]));
    if (rowCount > 0) yield rows;
  }
  if (chunks.length > 0) throw incomplete();
}

function valuesOf(column: Column<unknown>): SqlValue[] {
  const values: SqlValue[] = [];
  for (const batch of column.data) {
    const read = column.type.typeId === Type.Utf8 ? textReader(batch) : (row: number) => batch.at(row);
    for (let row = 0; row < batch.length; row++) {
      const value = read(row);
      values.push(typeof value === 'bigint' ? Number(value) : (value as SqlValue));
    }
  }
  return values;
}

/** Text is read as bytes, since the library's own decoder drops a leading U+FEFF. */
function textReader(batch: Batch<unknown>): (row: number) => string | null {
  const { buffer, byteOffset, byteLength } = batch.values as Uint8Array;
  const [bytes, offsets] = [Buffer.from(buffer, byteOffset, byteLength), batch.offsets as Int32Array];
  return (row) =>
    batch.nullCount === 0 || batch.isValid(row)
      ? bytes.toString('utf8', offsets[row], offsets[row + 1])
      : null;
}

function incomplete(): EdqCheckError {
  return new EdqCheckError(
    'spark-lost',
    'A result from Spark came with rows missing or out of order. Run again.',
  );
}

/** The columns are named by their positions: `c0`, `c1` and so on. */
export function toArrow(columns: readonly UploadColumn[], rows: readonly SqlRow[]): Uint8Array | null {
  const each = <Item>(item: (column: UploadColumn, index: number) => Item): Record<string, Item> =>
    Object.fromEntries(columns.map((column, index) => [`c${index}`, item(column, index)]));
  const types = each(({ type }) => (type === 'text' ? utf8() : int64()));
  const table = tableFromArrays(
    each((_, index) => rows.map((row) => row[index])),
    { types },
  );
  return tableToIPC(table, { format: 'stream' });
}
