import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { DuckdbConnection } from '../../backends/duckdb/duckdb-connection.js';
import type { Diagnostic } from '../../model/error.js';
import { quote, quoteAll } from '../../model/names.js';
import { ScratchFolder, spool } from '../../system/scratch-folder.js';
import type { ByteWindow } from '../byte-window.js';
import { csvLine } from '../csv-text.js';
import { refuseTooManyColumns, type TableRequest } from '../header.js';
import type { RecordBatch } from '../records.js';
import type { Table } from '../source.js';
import { type FileRows, fileRows } from './file-rows.js';
import { fileColumns, isWide, type Leaf } from './footer.js';
import {
  type MergedColumn,
  mergedColumns,
  type Origin,
  type Part,
  type PartColumns,
} from './merged-columns.js';
import { neededColumns, notUtf8, refuseTextOptions, warnOfBinary } from './refusals.js';

export async function openParquetTable(window: ByteWindow, request: TableRequest): Promise<Table> {
  const { name, path: given } = request;
  // Parquet is read from its end, so a stream must be saved first.
  const scratch = new ScratchFolder();
  const path =
    given !== undefined && statSync(given).isFile() ? resolve(given) : await spool(window.rest(), scratch);
  const table = await openParts([{ name, path, folderValues: new Map() }], request);
  async function* batches(): AsyncGenerator<RecordBatch> {
    try {
      yield* table.batches;
    } finally {
      scratch.remove();
    }
  }
  return { ...table, batches: batches() };
}

/** These files as one table. Their paths are absolute. */
export async function openParts(files: readonly Part[], request: TableRequest): Promise<Table> {
  refuseTextOptions(request);
  const parts: PartColumns[] = [];
  for (const file of files) parts.push({ ...file, columns: await fileColumns(file) });
  const columns = mergedColumns(parts);
  refuseTooManyColumns(columns.length, request.name);
  const names = columns.map(({ name }) => name);
  const needed = neededColumns(names, request);
  const escaped = new Set<number>();

  async function* batchesOf(connection: DuckdbConnection, part: number): AsyncGenerator<RecordBatch> {
    const origins = columns.map((column) => column.origins[part]);
    let record = 0;
    // Real binary data, such as a row version, must not keep the other columns from being checked.
    const onBadBytes = (position: number, { isString }: Leaf): void => {
      const column = origins.indexOf(position);
      if (isString || needed.has(column)) throw notUtf8(parts[part].name, names[column], record);
      escaped.add(column);
    };
    for await (const read of fileRows(connection, parts[part], parts[part].columns, onBadBytes)) {
      // Other values become text only when asked for. Bytes are tried now, so that no bad ones go unreported.
      const withBytes = [...read.texts.keys()].filter((position) => read.texts[position].hasBytes);
      for (const row of read.rows) {
        record++;
        for (const at of withBytes) if (row[at] !== null) read.texts[at].text(String(row[at]));
      }
      yield batchOf(read, origins, request);
    }
  }
  async function* batches(): AsyncGenerator<RecordBatch> {
    const connection = await DuckdbConnection.open(parts.map(({ path }) => path));
    try {
      for (const part of parts.keys()) yield* batchesOf(connection, part);
    } finally {
      await connection.close();
    }
  }
  return {
    columns: names,
    declaredText: columns.map(({ origins }) =>
      origins.every((origin, part) => typeof origin !== 'number' || parts[part].columns[origin].isText),
    ),
    headerLine: null,
    head: Buffer.from(csvLine(names)),
    batches: batches(),
    // Left to itself, DuckDB would misread a wide decimal.
    fileKind: parts.some((part) => part.columns.some(({ leaves }) => leaves.some(isWide)))
      ? undefined
      : 'parquet',
    describe: () => 'Parquet',
    warnings: () => [
      ...warnOfLacking(columns, parts, request.name),
      ...[...escaped].map((column) => warnOfBinary(request.name, names[column])),
    ],
  };
}

function warnOfLacking(
  columns: readonly MergedColumn[],
  parts: readonly Part[],
  place: string,
): Diagnostic[] {
  const lacking = columns.filter(({ origins }) => origins.includes(undefined));
  if (lacking.length === 0) return [];
  const names = lacking.map(({ name }) => name);
  const message =
    `Some parts lack ${quoteAll(names, 10)}, read as blank there: ${parts[lacking[0].origins.indexOf(undefined)].name} ` +
    `has no ${quote(names[0])}. If the parts are not one table, name the files to check.`;
  return [{ code: 'parts-differ', message, place }];
}

function batchOf(
  { rows, texts }: FileRows,
  origins: readonly (Origin | undefined)[],
  { lowerCaseTruths }: TableRequest,
): RecordBatch {
  const textAt = (record: number, column: number): string | null => {
    const origin = origins[column];
    if (typeof origin !== 'number') return origin?.value ?? null;
    const given = rows[record][origin];
    return given === null ? null : texts[origin].text(String(given));
  };
  const value = (record: number, column: number): string => textAt(record, column) ?? '';
  const kinds = origins
    .map((origin) => (typeof origin === 'number' ? texts[origin].kind : 'text'))
    .map((kind) => (kind === 'boolean' && lowerCaseTruths ? 'text' : kind));
  return {
    count: rows.length,
    faults: new Map(),
    line: () => null,
    value,
    isEmptyText: (record, column) => textAt(record, column) === '',
    kind: (_, column) => kinds[column],
    copy: (records) =>
      Buffer.from(records.map((record) => csvLine(kinds.map((_, column) => value(record, column)))).join('')),
  };
}
