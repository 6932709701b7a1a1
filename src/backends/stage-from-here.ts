import { inputChanged } from '../model/error.js';
import { type RunEvent, splitEvents, type SplitPaths } from '../model/events.js';
import type { Records } from '../sources/records.js';
import type { OpenTable, Source, Table } from '../sources/source.js';
import { ScratchFolder } from '../system/scratch-folder.js';
import {
  type Backend,
  FAULT,
  type Layout,
  LINE,
  RECORD,
  type StagedTable,
  type StageRequest,
  storedNames,
} from './backend.js';
import type { Connection, SqlRow, SqlValue } from './connection.js';
import { fileQuery } from './duckdb/file-query.js';
import { hasNumber, type RecordNumbers, recordsOf } from './record-numbers.js';

/** Reads a source on this machine and uploads its records, so that SQL sees just what the other engines see. */
export async function stageFromHere(
  backend: Backend,
  given: Source,
  request: StageRequest,
): Promise<StagedTable> {
  const scratch = new ScratchFolder();
  let source = given;
  let table: OpenTable;
  try {
    if (request.hasSplits) source = await given.repeatable(scratch, request.signal);
    table = await source.open(request);
  } catch (error) {
    scratch.remove();
    throw error;
  }
  let records = 0;
  return {
    ...table,
    isTyped: table.delimited === undefined,
    get records() {
      return records;
    },
    async load(name, layout) {
      records = await uploadRecords(await backend.connect(), name, table.batches, layout);
    },
    standaloneQuery: () => fileQuery(given, table, backend.dialect),
    async *writeSplits(paths, invalid) {
      if (!request.hasSplits) return;
      const numbers = await recordsOf(await backend.connect(), invalid, records);
      table.close();
      table = await source.open(request);
      if ((yield* copyRecords(table, paths, numbers)) !== records) throw inputChanged(source.name);
    },
    close() {
      table.close();
      scratch.remove();
    },
  };
}

/** Returns how many records there were. */
export async function uploadRecords(
  connection: Connection,
  name: string,
  batches: AsyncIterable<Records> | Iterable<Records>,
  layout: Layout,
): Promise<number> {
  const { columns, hasKinds, hasNulls, onRecords } = layout;
  const observers = columns.map((column) => layout.observers?.get(column));
  let records = 0;
  function* rowsOf(batch: Records): Generator<SqlRow> {
    for (let record = 0; record < batch.count; record++) {
      const fault = batch.faults.size === 0 ? undefined : batch.faults.get(record);
      const line = batch.line(record);
      const row: SqlValue[] = [++records, line, fault ?? null];
      for (let at = 0; at < columns.length; at++) {
        const column = columns[at];
        const text = fault === undefined ? batch.value(record, column) : '';
        const isNull =
          hasNulls && text === '' && (fault !== undefined || !batch.isEmptyText?.(record, column));
        row.push(isNull ? null : text);
        if (hasKinds) row.push(batch.kind?.(record, column) ?? 'text');
        if (text !== '') observers[at]?.add(text, line);
      }
      yield row;
    }
  }
  async function* portions(): AsyncGenerator<Iterable<SqlRow>> {
    for await (const batch of batches) {
      yield rowsOf(batch);
      onRecords?.(records);
    }
  }
  const numbers = [RECORD, LINE].map((name) => ({ name, type: 'integer' }) as const);
  const texts = [FAULT, ...storedNames(layout)].map((name) => ({ name, type: 'text' }) as const);
  await connection.upload(name, [...numbers, ...texts], portions());
  return records;
}

/** From the source itself, so byte for byte. Returns how many records there were. */
async function* copyRecords(
  table: Table,
  paths: SplitPaths,
  invalid: RecordNumbers,
): AsyncGenerator<RunEvent, number> {
  let records = 0;
  yield* splitEvents(paths, () => table.head);
  for await (const batch of table.batches) {
    const all = Array.from({ length: batch.count }, (_, record) => record);
    yield* splitEvents(paths, (isValid) =>
      batch.copy(all.filter((record) => hasNumber(invalid, records + record + 1) !== isValid)),
    );
    records += batch.count;
  }
  return records;
}
