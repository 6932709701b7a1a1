import { rm } from 'node:fs/promises';
import { SqlError, type SqlRow } from '../../backends/connection.js';
import type { DuckdbConnection } from '../../backends/duckdb/duckdb-connection.js';
import { DUCKDB } from '../../backends/duckdb/duckdb-dialect.js';
import {
  damagedParquet,
  type FileColumn,
  isWide,
  type Leaf,
  type ParquetFile,
  withPlainBinary,
} from './footer.js';
import { type ColumnText, columnText } from './value-text.js';

export interface FileRows {
  readonly rows: readonly SqlRow[];
  /** For each of the file's columns. */
  readonly texts: readonly ColumnText[];
}

/** The connection must be allowed to read the file. */
export async function* fileRows(
  connection: DuckdbConnection,
  file: ParquetFile,
  columns: readonly FileColumn[],
  onBadBytes: (column: number, leaf: Leaf) => void,
): AsyncGenerator<FileRows> {
  const leaves = columns.flatMap((column) => column.leaves);
  async function* read(asBinary: (leaf: Leaf) => boolean): AsyncGenerator<FileRows> {
    // DuckDB would take these characters in a path for a pattern.
    const isDirect = !leaves.some(asBinary) && !/[*?[]/.test(file.path);
    const path = isDirect ? file.path : await connection.receive(withPlainBinary(file, asBinary));
    const names = columns.map((_, column) => `c${column}`);
    const from = `read_parquet(${DUCKDB.text(path)}, hive_partitioning = false) file(${names.join(', ')})`;
    const types = await connection.typesOf(`SELECT * FROM ${from}`);
    if (types.length !== columns.length) throw damagedParquet(file.name);
    const texts = types.map((type, at) =>
      columnText(type, columns[at].leaves, (leaf) => onBadBytes(at, leaf)),
    );
    const items = texts.map((text, at) => text.sql(names[at]));
    for await (const rows of connection.query(`SELECT ${items.join(', ')} FROM ${from}`))
      yield { rows, texts };
    if (!isDirect) await rm(path);
  }
  // DuckDB fails on a string that is not UTF-8 without saying where. Read again as bytes, it is found.
  let hasBegun = false;
  for (const asBinary of [isWide, (leaf: Leaf): boolean => isWide(leaf) || leaf.isString]) {
    try {
      for await (const rows of read(asBinary)) {
        hasBegun = true;
        yield rows;
      }
      return;
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      if (hasBegun) break;
    }
  }
  throw damagedParquet(file.name);
}
