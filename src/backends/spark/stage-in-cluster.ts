import { InputError } from '../../model/error.js';
import type { Source } from '../../sources/source.js';
import {
  FAULT,
  kind,
  type Layout,
  LINE,
  type Loadable,
  raw,
  RECORD,
  type StagedTable,
  type StageRequest,
  type ValueObserver,
} from '../backend.js';
import { type Connection, SqlError } from '../connection.js';
import type { SparkConnection } from './client/spark-connection.js';
import { failedInCluster, isOfInput } from './cluster-errors.js';
import type { ClusterRecords, FirstPass } from './readers/cluster-table.js';
import { openInCluster } from './readers/open-in-cluster.js';
import { ownQuery } from './readers/own-query.js';
import { PARTITION_COLUMNS } from './readers/partition-counts.js';
import { SPARK } from './spark-dialect.js';
import { writeRecords } from './write-records.js';

export async function stageInCluster(
  connection: SparkConnection,
  source: Source,
  request: StageRequest,
): Promise<StagedTable> {
  const { name: input } = source;
  const loadable = (records: ClusterRecords): Loadable => ({
    columns: records.columns,
    isTyped: records.kind !== undefined,
    async load(name, layout) {
      await connection.execute(
        SPARK[layout.isReadOnce ? 'defineView' : 'defineTable'](name, loadQuery(records, layout)),
      );
      await showValues(connection, name, layout.observers ?? new Map());
    },
  });
  const firstPass: FirstPass = async (draft) => {
    try {
      return await request.firstPass?.(loadable(draft), PARTITION_COLUMNS);
    } catch (error) {
      const isOfRules = error instanceof SqlError && !error.message.includes('FAILED_READ_FILE');
      throw isOfRules ? failedInCluster(input, error) : error;
    }
  };
  const table = await openInCluster(connection, source, request, firstPass).catch((error: unknown) => {
    throw isOfInput(error) ? new InputError(input, error) : error;
  });
  return {
    ...table,
    ...loadable(table),
    standaloneQuery: () => ownQuery(input, table),
    // eslint-disable-next-line require-yield -- the cluster writes the files itself
    async *writeSplits(paths, invalid, count) {
      const copies = `SELECT ${RECORD}, ${table.copy} AS __copy FROM (${table.query})`;
      for (const [path, join, size] of [
        [paths.valid, 'ANTI', table.records - count],
        [paths.invalid, 'SEMI', count],
      ] as const) {
        const chosen = `SELECT * FROM (${copies}) r ${join} JOIN (${invalid}) i USING (${RECORD})`;
        if (path !== undefined) await writeRecords(connection, path, chosen, size, table.head);
      }
    },
    close: () => undefined,
  };
}

function loadQuery(
  { query, cell, kind: kindOf }: ClusterRecords,
  { columns, hasKinds, hasNulls, carried = [] }: Layout,
): string {
  const text = (column: number): string =>
    hasNulls
      ? `CASE WHEN ${FAULT} IS NULL THEN ${kindOf ? cell(column) : `nullif(${cell(column)}, '')`} END`
      : SPARK.codegenBarrier(`CASE WHEN ${FAULT} IS NULL THEN coalesce(${cell(column)}, '') ELSE '' END`);
  const items = columns.flatMap((column) => [
    `${text(column)} AS ${raw(column)}`,
    ...(hasKinds ? [`${kindOf?.(column) ?? "'text'"} AS ${kind(column)}`] : []),
  ]);
  return `SELECT ${[RECORD, LINE, FAULT, ...carried, ...items].join(',\n  ')}\nFROM (${query})`;
}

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

async function showValues(
  connection: Connection,
  table: string,
  observers: ReadonlyMap<number, ValueObserver>,
): Promise<void> {
  const open = [...observers].filter(([, { isSettled }]) => !isSettled);
  if (open.length === 0) return;
  const values = `SELECT ${RECORD}, ${LINE}, posexplode(array(${open.map(([column]) => raw(column)).join(', ')})) AS (pos, value) FROM ${table}`;
  const nested = open.flatMap(([, { readsJson }], position) => (readsJson ? position : []));
  const look = `CASE WHEN pos IN (${[-1, ...nested].join(', ')}) AND ${finds(String.raw`\A\s*[\[{]`)} THEN value ELSE ${KIND_OF_VALUE} END`;
  const nulls = new Set(['', ...open.flatMap(([, { nulls }]) => nulls)]);
  const query =
    `SELECT pos, min_by(value, ${RECORD}), min_by(${LINE}, ${RECORD}), min(${RECORD}) FROM (${values})\n` +
    `WHERE value NOT IN (${[...nulls].map(SPARK.text).join(', ')}) GROUP BY pos, ${look} ORDER BY 4`;
  for await (const rows of connection.query(query))
    for (const [position, text, line] of rows)
      open[Number(position)][1].add(String(text), line === null ? null : Number(line));
}
