import type { ValueKind } from '../../../model/check.js';
import { type Diagnostic, EdqCheckError } from '../../../model/error.js';
import { allRows, type Connection } from '../../connection.js';
import { SPARK } from '../spark-dialect.js';
import { csvLine } from '../../../sources/csv-text.js';
import { refuseTooManyColumns, type TableRequest } from '../../../sources/header.js';
import {
  neededColumns,
  notUtf8,
  refuseTextOptions,
  warnOfBinary,
} from '../../../sources/parquet/refusals.js';
import type { ClusterTable } from './cluster-table.js';
import { viewOfFiles } from '../locations.js';
import { keptRows, type Rows, rowsOfFiles, PartitionCounts, total } from './partition-counts.js';

/** Spark's errors for names that are alike but for letter case, and for a decimal of over 38 digits. */
const BEYOND_SPARK = [
  [/COLUMN_ALREADY_EXISTS/, 'two columns whose names are the same, or differ only in letter case'],
  [/DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION/, 'a decimal column of over 38 digits'],
] as const;

export async function parquetInCluster(connection: Connection, request: TableRequest): Promise<ClusterTable> {
  const { name } = request;
  refuseTextOptions(request);
  const view = await parquetView(connection, name).catch((error: unknown) => {
    const [, what] = BEYOND_SPARK.find(([code]) => code.test(String(error))) ?? [];
    if (what === undefined) throw error;
    const message = `${name} has ${what}, which Spark cannot read. Leave out --engine to check it on this machine.`;
    throw new EdqCheckError('not-for-spark', message);
  });
  const table = await typedTable(connection, request, view, 'Parquet', (items) => rowsOfFiles(view, items));
  const warnings = await checkBytes(connection, view, request);
  return { ...table, fileKind: 'parquet', warnings: () => warnings };
}

/** Spark takes any bytes for text. Those that are not UTF-8 end the input, unless in a binary column that is not needed. */
async function checkBytes(
  connection: Connection,
  view: string,
  request: TableRequest,
): Promise<Diagnostic[]> {
  const columns = await connection.columnsOf(`SELECT * FROM ${view}`);
  const needed = neededColumns(
    columns.map(({ name }) => name),
    request,
  );
  const tried = [...columns.keys()].filter((at) => ['binary', 'string'].includes(columns[at].type));
  if (tried.length === 0) return [];
  const tests = tried.map(
    (at) => `any(NOT is_valid_utf8(CAST(${SPARK.identifier(columns[at].name)} AS STRING)))`,
  );
  const [isBad] = await allRows(connection, `SELECT ${tests.join(', ')} FROM ${view}`);
  const bad = tried.filter((_, index) => isBad[index] === true);
  const refused = bad.find((at) => needed.has(at) || columns[at].type === 'string');
  if (refused !== undefined) throw notUtf8(request.name, columns[refused].name);
  return bad.map((at) => warnOfBinary(request.name, columns[at].name));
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
export function tableInCluster(
  connection: Connection,
  request: TableRequest,
  table: string,
): Promise<ClusterTable> {
  refuseTextOptions(request);
  return typedTable(connection, request, table, 'Spark table', (items) =>
    keptRows(connection, `SELECT ${items}, '' AS __file, 0 AS __row FROM ${table}`),
  );
}

async function typedTable(
  connection: Connection,
  { name, lowerCaseTruths }: TableRequest,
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
    kind: (column) => SPARK.text(kindOf(columns[column].type, lowerCaseTruths)),
    copy: `concat_ws(',', ${names.map((_, column) => csvField(cell(column))).join(', ')})`,
    head: csvLine(names).replace(/\r?\n$/, ''),
    describe: () => description,
    warnings: () => [],
  };
}

function kindOf(type: string, lowerCaseTruths = false): ValueKind {
  if (type === 'boolean' && !lowerCaseTruths) return 'boolean';
  if (/^((tiny|small|big)?int$|decimal|float|double)/.test(type)) return 'number';
  return /^(date|time)/.test(type) ? 'date' : 'text';
}

/** As a Parquet file is read on one machine. */
function asText(column: string, type: string): string {
  if (/^(struct|map|array)</.test(type)) return `to_json(${column}, map('ignoreNullFields', 'false'))`;
  const text = `CAST(${column} AS STRING)`;
  if (type.startsWith('timestamp'))
    return `concat(replace(${text}, ' ', 'T'), '${type === 'timestamp' ? 'Z' : ''}')`;
  if (type === 'float' || type === 'double') return floatText(text);
  return type === 'binary' ? `make_valid_utf8(${text})` : text;
}

/** 15 digits and no exponent. It starts from the float's shortest text, so a single-precision 0.1 gains no noise. */
function floatText(shortest: string): string {
  const value = `CAST(${shortest} AS DOUBLE)`;
  // As in 1.23000000000000e-07.
  const rounded = `format_string('%.14e', abs(${value}))`;
  const digits = `rtrim('0', replace(left(${rounded}, 16), '.', ''))`;
  const whole = `(CAST(substr(${rounded}, 18) AS INT) + 1)`;
  const plain =
    `CASE WHEN ${whole} <= 0 THEN concat('0.', repeat('0', -${whole}), ${digits}) ` +
    `WHEN ${whole} >= length(${digits}) THEN rpad(${digits}, ${whole}, '0') ` +
    `ELSE overlay(${digits} PLACING '.' FROM ${whole} + 1 FOR 0) END`;
  return (
    `CASE WHEN ${shortest} IS NULL THEN NULL WHEN isnan(${value}) THEN 'nan' ` +
    `WHEN endswith(${shortest}, 'Infinity') THEN replace(${shortest}, 'Infinity', 'inf') ` +
    `WHEN abs(${value}) <= ${Number.MAX_SAFE_INTEGER} AND ${value} % 1 = 0 THEN CAST(CAST(${value} AS BIGINT) AS STRING) ` +
    `ELSE concat(CASE WHEN ${value} < 0 THEN '-' ELSE '' END, ${plain}) END`
  );
}

function csvField(value: string): string {
  const quoted = `concat('"', replace(${value}, '"', '""'), '"')`;
  return `CASE WHEN ${SPARK.finds(value, '[",\\r\\n]')} THEN ${quoted} ELSE coalesce(${value}, '') END`;
}
