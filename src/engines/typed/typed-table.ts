import type { Connection, SqlRow, SqlValue, UploadColumn } from '../../backends/connection.js';
import { fileQuery } from '../../backends/duckdb/file-query.js';
import type { ColumnType } from '../../formats/clouddq/steps/steps.js';
import type { Shape } from '../../model/dialect.js';
import type { RecordBatch, Table } from '../../sources/table.js';
import { TypeInference } from './type-inference.js';

/** The columns of an uploaded table, before its cells. `bytes` is the record as `--valid` writes it, in base 64. */
export const [RECORD, LINE, FAULT, BYTES] = ['__record', '__line', '__fault', '__bytes'];

export const cellName = (column: number): string => `__c${column}`;

export interface NamedColumn {
  /** As SQL knows it. No two are alike. */
  readonly name: string;
  readonly declared: ColumnType | undefined;
}

interface TypedColumn extends NamedColumn, Pick<TypeInference, 'oddValue'> {
  readonly shape: Shape;
}

/** An open file, to be made a table. */
export interface TableToLoad<Records = Table> {
  /** Names the file in findings and messages. */
  readonly input: string;
  /** Undefined for a stream. */
  readonly path: string | undefined;
  readonly table: Records;
  readonly columns: readonly NamedColumn[];
  /** Words that count as null. */
  readonly nulls: readonly string[];
  readonly keepsBytes: boolean;
}

export interface TypedTable extends Pick<TableToLoad, 'input' | 'path' | 'nulls'> {
  /** Of the uploaded table, whose cells are all text. */
  readonly name: string;
  readonly columns: readonly TypedColumn[];
  readonly records: number;
  /** Gives the same cells from the file itself, for use after the run. */
  readonly fileQuery: string;
}

export function surveysOf(
  columns: readonly NamedColumn[],
  declaredText: Table['declaredText'],
  nests: boolean,
): TypeInference[] {
  return columns.map(
    ({ declared }, column) =>
      new TypeInference(declared ?? (declaredText?.[column] ? 'text' : undefined), nests),
  );
}

export function loadedTable(
  { input, path, nulls, columns }: TableToLoad<unknown>,
  surveys: readonly TypeInference[],
  made: Pick<TypedTable, 'name' | 'records' | 'fileQuery'>,
): TypedTable {
  const typed = columns.map((column, index) => ({
    ...column,
    shape: surveys[index].shape,
    oddValue: surveys[index].oddValue,
  }));
  return { ...made, input, path, nulls, columns: typed };
}

/** The one place where this machine's records enter the back end. */
export async function loadTable(
  connection: Pick<Connection, 'upload' | 'dialect'>,
  name: string,
  source: TableToLoad,
  onRecords?: (records: number) => void,
): Promise<TypedTable> {
  const { table, columns } = source;
  const surveys = surveysOf(columns, table.declaredText, table.delimited === undefined);
  let records = 0;
  async function* portions(): AsyncGenerator<Iterable<SqlRow>> {
    for await (const batch of table.batches) {
      yield rowsOf(batch, records, source, surveys);
      records += batch.count;
      onRecords?.(records);
    }
  }
  const layout: UploadColumn[] = [
    ...[RECORD, LINE].map((column) => ({ name: column, type: 'integer' as const })),
    ...[FAULT, BYTES, ...columns.map((_, column) => cellName(column))].map((column) => ({
      name: column,
      type: 'text' as const,
    })),
  ];
  await connection.upload(name, layout, portions());
  const query = fileQuery(source, { record: RECORD, fault: FAULT, cell: cellName }, connection.dialect);
  return loadedTable(source, surveys, { name, records, fileQuery: query });
}

function* rowsOf(
  batch: RecordBatch,
  recordsBefore: number,
  { nulls, keepsBytes }: TableToLoad,
  surveys: readonly TypeInference[],
): Generator<SqlRow> {
  for (let record = 0; record < batch.count; record++) {
    const fault = batch.faults.get(record) ?? null;
    const line = batch.line(record);
    const bytes = keepsBytes ? Buffer.from(batch.copy([record])).toString('base64') : null;
    const row: SqlValue[] = [recordsBefore + record + 1, line, fault, bytes];
    for (let column = 0; column < surveys.length; column++) {
      const text = fault === null ? batch.value(record, column) : '';
      if (text === '') row.push(fault === null && batch.isEmptyText?.(record, column) ? '' : null);
      else row.push(text);
      if (text !== '' && !surveys[column].isSettled && !nulls.includes(text)) surveys[column].add(text, line);
    }
    yield row;
  }
}
