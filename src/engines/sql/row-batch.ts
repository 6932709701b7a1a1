import type { InputShape } from '../../backends/backend.js';
import type { SqlRow } from '../../backends/connection.js';
import type { ValueKind } from '../../model/value-kind.js';
import type { Records } from '../../sources/table.js';

/** Rows that begin with a record's number, line and fault and then the `storedNames` of this shape, as records. */
export function rowBatch(rows: readonly SqlRow[], { columns, hasKinds }: InputShape): Records {
  const positions = new Map(columns.map((column, index) => [column, 3 + index * (hasKinds ? 2 : 1)]));
  const cell = (record: number, column: number, offset: number): string =>
    String(rows[record][(positions.get(column) ?? NaN) + offset] ?? '');
  return {
    count: rows.length,
    faults: new Map(rows.flatMap(([, , fault], record) => (fault === null ? [] : [[record, String(fault)]]))),
    number: (record) => Number(rows[record][0]),
    line: (record) => rows[record][1] as number | null,
    value: (record, column) => cell(record, column, 0),
    kind: (record, column) => (hasKinds ? (cell(record, column, 1) as ValueKind) : 'text'),
  };
}
