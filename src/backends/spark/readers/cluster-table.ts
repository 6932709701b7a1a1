import { kind, raw } from '../../../engines/sql/names.js';
import { type InputShape } from '../../../engines/sql/records-sql.js';
import { SPARK } from '../spark-dialect.js';
import type { Table } from '../../../sources/table.js';

/** The records of an input that stays in the cluster, as SQL. */
export interface ClusterRecords extends Pick<Table, 'columns'> {
  /** A query with `__record`, `__line` and `__fault`, over which the expressions below can be used. */
  readonly query: string;
  /** A value as text. It is NULL where the record has none. */
  readonly cell: (column: number) => string;
  /** Absent where every value is text. */
  readonly kind?: (column: number) => string;
}

export interface ClusterTable extends ClusterRecords, Pick<Table, 'declaredText' | 'describe' | 'warnings'> {
  readonly records: number;
  /** Whether a `FirstPass` stood, so that `JUDGED` holds these records. */
  readonly isJudged?: boolean;
  /** A record as it is written to a file of valid or invalid records, under the line `head`. */
  readonly copy: string;
  readonly head: string;
  /** Only for delimited text. */
  readonly delimiter?: string;
}

/**
 * Judges a draft of the records into `JUDGED`, so that one pass can both survey and judge them. The draft has `PARTITION_COLUMNS`,
 * and numbers that count within each partition. It gives false, and does nothing, if the rules need the true numbers.
 */
export type FirstPass = (draft: ClusterRecords) => Promise<boolean>;

/** The records in the form of `INPUT`, with these other columns of their query. */
export function inputQuery(
  { query, cell, kind: kindOf }: ClusterRecords,
  { columns, hasKinds }: InputShape,
  others: readonly string[] = [],
): string {
  const items = columns.flatMap((column) => [
    `${SPARK.codegenBarrier(`CASE WHEN __fault IS NULL THEN coalesce(${cell(column)}, '') ELSE '' END`)} AS ${raw(column)}`,
    ...(hasKinds ? [`${kindOf?.(column) ?? "'text'"} AS ${kind(column)}`] : []),
  ]);
  return `SELECT ${['__record', '__line', '__fault', ...others, ...items].join(',\n  ')}\nFROM (${query})`;
}

/** The first of these faults whose condition holds. */
export function firstFault(faults: readonly (false | readonly [condition: string, fault: string])[]): string {
  const cases = faults.flatMap((pair) => (pair ? `WHEN ${pair[0]} THEN ${pair[1]}` : []));
  return cases.length === 0 ? 'CAST(NULL AS STRING)' : `CASE ${cases.join(' ')} END`;
}
