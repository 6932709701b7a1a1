import {
  BYTES,
  cellName,
  FAULT,
  LINE,
  loadedTable,
  type TypedTable,
  RECORD,
  surveysOf,
  type TableToLoad,
} from '../../../engines/typed/typed-table.js';
import { allRows, type Connection } from '../../connection.js';
import { SPARK } from '../spark-dialect.js';
import { changedError } from '../../../run/input-reader.js';
import type { ClusterTable } from './cluster-table.js';
import { ownQuery } from './own-query.js';

const finds = (pattern: string): string => SPARK.finds('value', pattern);
const extracted = (pattern: string): string => `regexp_extract(value, ${SPARK.text(pattern)}, 0)`;

/** Values that agree in all of this suggest the same type, so one of each kind is enough to find a column's. */
const KIND_OF_VALUE = `CASE WHEN ${finds(String.raw`(?i)\A\P{L}*+((true|false|[tez]|utc)\P{L}*+){0,2}\z`)} THEN concat_ws(' ',
  regexp_replace(value, '[0-9]', '0'),
  ${finds(String.raw`\A\D*0`)},
  TRY_CAST(${extracted(String.raw`-?\d+`)} AS BIGINT) IS NULL,
  abs(TRY_CAST(${extracted(String.raw`[\d.]+[eE][+-]?\d+`)} AS DOUBLE)) < CAST('inf' AS DOUBLE),
  TRY_CAST(replace(${extracted(String.raw`\d{4}[-/]\d+[-/]\d+`)}, '/', '-') AS DATE) IS NULL,
  TRY_CAST(concat('2000-01-01 ', ${extracted(String.raw`\d+:\d+(:\d+)?`)}) AS TIMESTAMP) IS NULL) ELSE '' END`;

/** The counterpart of `loadTable`: the same table, made from data that stays in the cluster. */
export async function loadInCluster(
  connection: Connection,
  name: string,
  source: TableToLoad<ClusterTable>,
): Promise<TypedTable> {
  const { input, nulls, table, columns, keepsBytes } = source;
  const isTyped = table.kind !== undefined;
  const cells = columns.map((_, column) => {
    const cell = isTyped ? table.cell(column) : `nullif(${table.cell(column)}, '')`;
    return `,\n  CASE WHEN ${FAULT} IS NULL THEN ${cell} END AS ${cellName(column)}`;
  });
  const bytes = `${keepsBytes ? table.copy : 'CAST(NULL AS STRING)'} AS ${BYTES}`;
  await connection.execute(
    SPARK.defineTable(
      name,
      `SELECT ${RECORD}, ${LINE}, ${FAULT}, ${bytes}${cells.join('')}\nFROM (${table.query})`,
    ),
  );
  const [[records]] = await allRows(connection, `SELECT count(*) FROM ${name}`);
  if (records !== table.records) throw changedError(input);

  const surveys = surveysOf(columns, table.declaredText, isTyped);
  const open = [...surveys.keys()].filter((column) => !surveys[column].isSettled);
  if (open.length > 0) {
    const values = `SELECT ${RECORD}, ${LINE}, posexplode(array(${open.map(cellName).join(', ')})) AS (pos, value) FROM ${name}`;
    const nested = open.flatMap((column, position) =>
      isTyped || columns[column].declared === 'nested' ? position : [],
    );
    const kind = `CASE WHEN pos IN (${[-1, ...nested].join(', ')}) AND ${finds(String.raw`\A\s*[\[{]`)} THEN value ELSE ${KIND_OF_VALUE} END`;
    const query =
      `SELECT pos, min_by(value, ${RECORD}), min_by(${LINE}, ${RECORD}), min(${RECORD}) FROM (${values})\n` +
      `WHERE value NOT IN (${['', ...nulls].map(SPARK.text).join(', ')}) GROUP BY pos, ${kind} ORDER BY 4`;
    for await (const rows of connection.query(query)) {
      for (const [position, text, line] of rows) {
        const survey = surveys[open[Number(position)]];
        if (!survey.isSettled) survey.add(String(text), line === null ? null : Number(line));
      }
    }
  }
  return loadedTable(source, surveys, { name, records, fileQuery: ownQuery(input, table) });
}
