import {
  BIGINT,
  type DuckDBAppender,
  DuckDBBlobVector,
  DuckDBDataChunk,
  type DuckDBResult,
  DuckDBTypeId,
  VARCHAR,
} from '@duckdb/node-api';
import bindings from '@duckdb/node-bindings';
import type { SqlRow, SqlValue, UploadColumn } from './connection.js';

const DECODER = new TextDecoder('utf-8', { ignoreBOM: true });
const CHUNK_ROWS = 2048;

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
      chunk.setColumnValues(
        column,
        some.map((row) =>
          row[column] === null ? null : type === 'text' ? String(row[column]) : BigInt(row[column]),
        ),
      );
    });
    appender.appendDataChunk(chunk);
  }
}
