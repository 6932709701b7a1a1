import { FAULT, LINE, raw, RECORD } from '../../backends/backend.js';
import { allRows, type Connection } from '../../backends/connection.js';
import type { RunEvent } from '../../model/events.js';
import { FOOTER_RECORDS } from '../../model/footer.js';

/** Reports those of the last of a table's `records` that meet the condition `fails`, with these columns. */
export async function endEvent(
  connection: Connection,
  table: string,
  { records, fails, columns }: { records: number; fails: string; columns: readonly number[] },
): Promise<RunEvent> {
  const items = [RECORD, LINE, FAULT, ...columns.map(raw)].join(', ');
  const where = `${RECORD} > ${records - FOOTER_RECORDS} AND ${fails}`;
  const rows = await allRows(connection, `SELECT ${items} FROM ${table} WHERE ${where}`);
  const endRecords = rows.map(([record, line, fault, ...cells]) => ({
    record: Number(record),
    line: line === null ? null : Number(line),
    cells: fault === null ? cells.map((cell) => String(cell ?? '')) : null,
  }));
  return { kind: 'counts', counts: {}, endRecords: endRecords.sort((a, b) => a.record - b.record) };
}
