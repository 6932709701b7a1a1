import { isBlank } from '../../model/blank.js';
import type { ReferenceData } from '../../model/check.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import { EdqCheckError } from '../../model/error.js';
import type { Connection, SqlRow, SqlValue, UploadColumn } from '../../backends/connection.js';
import { readReferenceTable } from '../../sources/reference-table.js';
import type { Records, Table } from '../../sources/table.js';
import { INPUT, value } from './names.js';
import { type InputShape, storedNames } from './records-sql.js';

const text = (name: string): UploadColumn => ({ name, type: 'text' });

/** Fills `INPUT` through our own readers, so that every engine sees the same records. Returns their number. */
export async function uploadInput(
  connection: Connection,
  batches: Table['batches'],
  shape: InputShape,
): Promise<number> {
  let records = 0;
  function* rowsOf(batch: Records): Generator<SqlRow> {
    for (let record = 0; record < batch.count; record++) {
      const fault = batch.faults.size === 0 ? undefined : batch.faults.get(record);
      const row: SqlValue[] = [++records, batch.line(record), fault ?? null];
      for (const column of shape.columns) {
        row.push(fault === undefined ? batch.value(record, column) : '');
        if (shape.hasKinds) row.push(batch.kind?.(record, column) ?? 'text');
      }
      yield row;
    }
  }
  async function* portions(): AsyncGenerator<Iterable<SqlRow>> {
    for await (const batch of batches) yield rowsOf(batch);
  }
  const numbers = ['__record', '__line'].map((name) => ({ name, type: 'integer' }) as const);
  await connection.upload(INPUT, [...numbers, text('__fault'), ...storedNames(shape).map(text)], portions());
  return records;
}

/** A row that cannot be read ends the run: left out, it would make good records fail or bad ones pass. */
export function uploadReference(
  connection: Connection,
  name: string,
  reference: ReferenceData,
  wanted: readonly string[],
): Promise<Diagnostic[]> {
  return readReferenceTable(reference, wanted, async (table) => {
    async function* portions(): AsyncGenerator<SqlRow[]> {
      for await (const batch of table.batches) {
        for (const [record, fault] of batch.faults) {
          throw new EdqCheckError(
            'unreadable-row',
            `The reference data at ${reference.path}:${batch.line(record)} cannot be read. ${fault}`,
          );
        }
        const cell = (text: string): SqlValue => (isBlank(text) ? null : text.normalize('NFC'));
        yield Array.from({ length: batch.count }, (_, record) =>
          table.columns.map((_, column) => cell(batch.value(record, column))),
        );
      }
    }
    await connection.upload(
      name,
      table.columns.map((_, column) => text(value(column))),
      portions(),
    );
    return table.warnings();
  });
}
