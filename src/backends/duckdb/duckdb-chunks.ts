import {
  BIGINT,
  type DuckDBAppender,
  DuckDBBlobVector,
  DuckDBDataChunk,
  type DuckDBResult,
  DuckDBTypeId,
  VARCHAR,
} from '@duckdb/node-api';
import bindings, { type Vector } from '@duckdb/node-bindings';
import type { SqlRow, SqlValue, UploadColumn } from '../connection.js';

const DECODER = new TextDecoder('utf-8', { ignoreBOM: true });
const CHUNK_ROWS = 2048;
// The layout of duckdb_string_t in the C API: a length, then either the bytes or a pointer to them.
const SLOT_BYTES = 16;
const LENGTH_BYTES = 4;

export function rowsOf(chunk: DuckDBDataChunk, result: DuckDBResult): SqlRow[] {
  const rows = Array.from({ length: chunk.rowCount }, (): SqlValue[] => []);
  for (let column = 0; column < chunk.columnCount; column++) {
    if (result.columnTypeId(column) === DuckDBTypeId.VARCHAR) {
      // Text is read as bytes, since the library's own decoder drops a leading U+FEFF.
      const vector = DuckDBBlobVector.fromRawVector(
        bindings.data_chunk_get_vector(chunk.chunk, column),
        rows.length,
      );
      rows.forEach((row, index) => {
        const bytes = vector.getItem(index)?.bytes;
        row.push(bytes === undefined ? null : DECODER.decode(bytes));
      });
    } else {
      chunk.getColumnValues(column).forEach((value, index) => {
        rows[index].push(
          typeof value === 'bigint'
            ? Number(value)
            : typeof value === 'object'
              ? (value?.toString() ?? null)
              : value,
        );
      });
    }
  }
  return rows;
}

/** A chunk at a time: appending value by value crosses into native code for every number and null too. */
export function append(
  appender: DuckDBAppender,
  columns: readonly UploadColumn[],
  rows: Iterable<SqlRow>,
): void {
  const all = [...rows];
  for (let first = 0; first < all.length; first += CHUNK_ROWS) {
    const some = all.slice(first, first + CHUNK_ROWS);
    const chunk = DuckDBDataChunk.create(
      columns.map(({ type }) => (type === 'text' ? VARCHAR : BIGINT)),
      some.length,
    );
    columns.forEach(({ type }, column) => {
      if (type === 'text') writeTexts(bindings.data_chunk_get_vector(chunk.chunk, column), some, column);
      else
        chunk.setColumnValues(
          column,
          some.map((row) => (row[column] === null ? null : BigInt(row[column]))),
        );
    });
    appender.appendDataChunk(chunk);
  }
}

/** The library crosses into native code for each text. Those short enough to lie in their slots go in one copy. */
function writeTexts(vector: Vector, rows: readonly SqlRow[], column: number): void {
  const slots = new Uint8Array(rows.length * SLOT_BYTES);
  const validity = new Uint8Array(CHUNK_ROWS / 8).fill(0xff);
  const long: number[] = [];
  rows.forEach((row, index) => {
    if (row[column] === null) validity[index >> 3] &= ~(1 << (index & 7));
    else if (!writeInline(slots, index * SLOT_BYTES, String(row[column]))) long.push(index);
  });
  bindings.copy_data_to_vector(vector, 0, slots.buffer, 0, slots.length);
  bindings.vector_ensure_validity_writable(vector);
  bindings.copy_data_to_vector_validity(vector, 0, validity.buffer, 0, validity.length);
  for (const index of long) bindings.vector_assign_string_element(vector, index, String(rows[index][column]));
}

function writeInline(slots: Uint8Array, start: number, text: string): boolean {
  if (text.length > SLOT_BYTES - LENGTH_BYTES) return false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 0x80) return false;
    slots[start + LENGTH_BYTES + at] = code;
  }
  slots[start] = text.length;
  return true;
}
