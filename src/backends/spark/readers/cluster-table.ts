import type { Table } from '../../../sources/source.js';

/** The records of an input that stays in the cluster, as SQL. */
export interface ClusterRecords extends Pick<Table, 'columns'> {
  /** A query with `__record`, `__line` and `__fault`, over which the expressions below can be used. */
  readonly query: string;
  /** A value as text. It is NULL where the record has none. */
  readonly cell: (column: number) => string;
  /** Absent where every value is text. */
  readonly kind?: (column: number) => string;
}

export interface ClusterTable
  extends ClusterRecords, Pick<Table, 'declaredText' | 'fileKind' | 'describe' | 'warnings'> {
  readonly records: number;
  readonly hasFirstPass?: boolean;
  /** A record as it is written to a file of valid or invalid records, under the line `head`. */
  readonly copy: string;
  readonly head: string;
  /** Only for delimited text. */
  readonly delimiter?: string;
}

/** See `StageRequest`. The draft has `PARTITION_COLUMNS`. */
export type FirstPass = (draft: ClusterRecords) => Promise<string | undefined>;

/** The first of these faults whose condition holds. */
export function firstFault(faults: readonly (false | readonly [condition: string, fault: string])[]): string {
  const cases = faults.flatMap((pair) => (pair ? `WHEN ${pair[0]} THEN ${pair[1]}` : []));
  return cases.length === 0 ? 'CAST(NULL AS STRING)' : `CASE ${cases.join(' ')} END`;
}
