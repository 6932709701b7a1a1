import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Connection, type SqlColumn, SqlError, type SqlRow } from '../../backends/connection.js';
import { DuckdbConnection } from '../../backends/duckdb/duckdb-connection.js';
import { DUCKDB } from '../../backends/duckdb/duckdb-dialect.js';
import type { ValueKind } from '../../model/check.js';
import { EdqCheckError } from '../../model/error.js';
import { ScratchFolder, spool } from '../../system/scratch-folder.js';
import type { ByteWindow } from '../byte-window.js';
import { csvLine } from '../csv-text.js';
import { refuseTooManyColumns, type TableRequest } from '../header.js';
import type { RecordBatch } from '../records.js';
import type { Table } from '../source.js';

export async function openParquetTable(
  window: ByteWindow,
  { name, path: given }: TableRequest,
): Promise<Table> {
  // DuckDB must seek in the file, and would take these characters in its path for a pattern.
  const isDirect = given !== undefined && statSync(given).isFile() && !/[*?[]/.test(resolve(given));
  const scratch = isDirect ? undefined : new ScratchFolder();
  const path = scratch === undefined ? resolve(given ?? '') : await spool(window.rest(), scratch);
  const from = `read_parquet(${DUCKDB.text(path)}, hive_partitioning = false)`;
  async function* reading<Item>(
    read: (connection: Connection) => AsyncIterable<Item>,
  ): AsyncGenerator<Item, void> {
    const connection = await DuckdbConnection.open([path]);
    try {
      yield* read(connection);
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      throw new EdqCheckError(
        'damaged-parquet',
        `${name} is a damaged or cut-short Parquet file. Copy or export it again.`,
      );
    } finally {
      await connection.close();
    }
  }
  const columns: SqlColumn[] = [];
  for await (const column of reading(async function* (connection) {
    yield* await connection.columnsOf(`SELECT * FROM ${from}`);
  }))
    columns.push(column);
  refuseTooManyColumns(columns.length, name);
  const kinds = columns.map(kindOf);
  async function* batches(): AsyncGenerator<RecordBatch> {
    try {
      for await (const rows of reading((connection) =>
        connection.query(`SELECT ${columns.map(asText).join(', ')} FROM ${from}`),
      ))
        yield batchOf(rows, kinds);
    } finally {
      scratch?.remove();
    }
  }
  const names = columns.map((column) => column.name);
  return {
    columns: names,
    declaredText: columns.map(({ type }) => type === 'VARCHAR'),
    headerLine: null,
    head: Buffer.from(csvLine(names)),
    batches: batches(),
    fileKind: 'parquet',
    describe: () => 'Parquet',
    warnings: () => [],
  };
}

const isNested = (type: string): boolean => /^(STRUCT|MAP|UNION)|\]$/.test(type);

function kindOf({ type }: SqlColumn): ValueKind {
  if (isNested(type)) return 'text';
  return /INT(EGER)?$|^(DECIMAL|FLOAT|DOUBLE)/.test(type)
    ? 'number'
    : /^(DATE|TIME)/.test(type)
      ? 'date'
      : 'text';
}

/** As a sheet's cells are read: dates in ISO form, and no `.0` after a whole number. Nested values are JSON. */
function asText({ name, type }: SqlColumn): string {
  const column = DUCKDB.identifier(name);
  const text = `CAST(${isNested(type) ? `to_json(${column})` : column} AS VARCHAR)`;
  if (type === 'FLOAT' || type === 'DOUBLE') return `regexp_replace(${text}, '\\.0$', '')`;
  return type.startsWith('TIMESTAMP') && !isNested(type)
    ? `regexp_replace(replace(${text}, ' ', 'T'), '\\+00$', 'Z')`
    : text;
}

function batchOf(rows: readonly SqlRow[], kinds: readonly ValueKind[]): RecordBatch {
  const value = (record: number, column: number): string => String(rows[record][column] ?? '');
  return {
    count: rows.length,
    faults: new Map(),
    line: () => null,
    value,
    isEmptyText: (record, column) => rows[record][column] === '',
    kind: (_, column) => kinds[column],
    copy: (records) =>
      Buffer.from(records.map((record) => csvLine(kinds.map((_, column) => value(record, column)))).join('')),
  };
}
