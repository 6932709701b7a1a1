import { kind, raw } from '../../engines/sql/names.js';
import { type InputShape } from '../../engines/sql/records-sql.js';
import type { Table } from '../../tables/table.js';

/** An input that stays in the cluster, as SQL. */
export interface ClusterTable extends Pick<Table, 'columns' | 'declaredText' | 'describe' | 'warnings'> {
  readonly records: number;
  /** A query with `__record`, `__line` and `__fault`, over which the expressions below can be used. */
  readonly query: string;
  /** A value as text. It is NULL where the record has none. */
  cell(column: number): string;
  /** Absent where every value is text. */
  readonly kind?: (column: number) => string;
  /** A record as it is written to a file of valid or invalid records, under the line `head`. */
  readonly copy: string;
  readonly head: string;
  /** Only for delimited text. */
  readonly delimiter?: string;
}

/** The records in the form of `INPUT`, and with `__copy` if that is asked for. */
export function inputQuery(table: ClusterTable, { columns, hasKinds }: InputShape, withCopy = false): string {
  const items = columns.flatMap((column) => [
    `CASE WHEN __fault IS NULL THEN coalesce(${table.cell(column)}, '') ELSE '' END AS ${raw(column)}`,
    ...(hasKinds ? [`${table.kind?.(column) ?? "'text'"} AS ${kind(column)}`] : []),
  ]);
  const all = ['__record', '__line', '__fault', ...items, ...(withCopy ? [`${table.copy} AS __copy`] : [])];
  return `SELECT ${all.join(',\n  ')}\nFROM (${table.query})`;
}

/** The first of these faults whose condition holds. */
export function firstFault(faults: readonly (false | readonly [condition: string, fault: string])[]): string {
  const cases = faults.flatMap((pair) => (pair ? `WHEN ${pair[0]} THEN ${pair[1]}` : []));
  return cases.length === 0 ? 'CAST(NULL AS STRING)' : `CASE ${cases.join(' ')} END`;
}
