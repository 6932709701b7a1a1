import type { ValueKind } from '../../../model/check.js';
import { allRows, type Connection } from '../../connection.js';
import { SPARK } from '../spark-dialect.js';
import { csvLine } from '../../../sources/csv-text.js';
import { refuseTooManyColumns } from '../../../sources/header.js';
import type { ClusterTable } from './cluster-table.js';
import { viewOfFiles } from '../locations.js';
import { keptRows, type Rows, rowsOfFiles, PartitionCounts, total } from './partition-counts.js';

export async function parquetInCluster(connection: Connection, name: string): Promise<ClusterTable> {
  const view = await parquetView(connection, name);
  const table = await typedTable(connection, name, view, 'Parquet', (items) => rowsOfFiles(view, items));
  return { ...table, fileKind: 'parquet' };
}

export async function parquetView(connection: Connection, name: string): Promise<string> {
  // Folders named `column=value` give their column only if Spark passes over all other folders.
  const all = await viewOfFiles(connection, name, 'binaryFile');
  const usual = await viewOfFiles(connection, name, 'binaryFile', { recursiveFileLookup: 'false' });
  const [[hasOtherFolders]] = await allRows(
    connection,
    `SELECT (SELECT count(*) FROM ${all}) > (SELECT count(*) FROM ${usual})`,
  );
  const options = { mergeSchema: 'true', recursiveFileLookup: String(hasOtherFolders) };
  return viewOfFiles(connection, name, 'parquet', options);
}

/** A table has no order of its own and may change during the run, so a copy of it is kept in the cluster. */
export function tableInCluster(connection: Connection, name: string, table: string): Promise<ClusterTable> {
  return typedTable(connection, name, table, 'Spark table', (items) =>
    keptRows(connection, `SELECT ${items}, '' AS __file, 0 AS __row FROM ${table}`),
  );
}

async function typedTable(
  connection: Connection,
  name: string,
  from: string,
  description: string,
  rowsOf: (items: string) => Rows | Promise<Rows>,
): Promise<ClusterTable> {
  const columns = await connection.columnsOf(`SELECT * FROM ${from}`);
  refuseTooManyColumns(columns.length, name);
  const cell = (column: number): string => `__cell${column}`;
  const items = columns.map(
    ({ name, type }, column) => `${asText(SPARK.identifier(name), type)} AS ${cell(column)}`,
  );
  const counts = await PartitionCounts.of(connection, name, await rowsOf(items.join(', ')), "''");
  const names = columns.map((column) => column.name);
  return {
    columns: names,
    declaredText: columns.map(({ type }) => /^(string|varchar|char)/.test(type)),
    records: total(counts.groups),
    query: `SELECT * EXCEPT (__line), CAST(NULL AS BIGINT) AS __line, CAST(NULL AS STRING) AS __fault FROM (${counts.numbered(counts.groups, 'TRUE')})`,
    cell,
    kind: (column) => SPARK.text(kindOf(columns[column].type)),
    copy: `concat_ws(',', ${names.map((_, column) => csvField(cell(column))).join(', ')})`,
    head: csvLine(names).replace(/\r?\n$/, ''),
    describe: () => description,
    warnings: () => [],
  };
}

function kindOf(type: string): ValueKind {
  if (/^((tiny|small|big)?int$|decimal|float|double)/.test(type)) return 'number';
  return /^(date|time)/.test(type) ? 'date' : 'text';
}

/** As a Parquet file is read on one machine. */
function asText(column: string, type: string): string {
  if (/^(struct|map|array)</.test(type)) return `to_json(${column}, map('ignoreNullFields', 'false'))`;
  const text = `CAST(${column} AS STRING)`;
  if (type.startsWith('timestamp'))
    return `concat(replace(${text}, ' ', 'T'), '${type === 'timestamp' ? 'Z' : ''}')`;
  if (type !== 'float' && type !== 'double') return type === 'binary' ? `make_valid_utf8(${text})` : text;
  // Java turns to an exponent from ten million.
  const plain = `CASE WHEN abs(${column}) >= 1E-4 AND abs(${column}) < 1E16 THEN CAST(CAST(${text} AS DECIMAL(38, 21)) AS STRING) ELSE ${text} END`;
  return `regexp_replace(${plain}, ${SPARK.text('\\.0*\\z|(\\.\\d*?)0+\\z')}, '$1')`;
}

function csvField(value: string): string {
  const quoted = `concat('"', replace(${value}, '"', '""'), '"')`;
  return `CASE WHEN ${SPARK.finds(value, '[",\\r\\n]')} THEN ${quoted} ELSE coalesce(${value}, '') END`;
}
