import { openTable } from '../../dist/tables/open-table.js';

/** Reads a whole table, delivered in chunks of these sizes in turn. */
export async function readWhole(input: string | Buffer, request = {}, chunkSizes = [65_536]) {
  const bytes = Buffer.from(input);
  async function* chunks() {
    for (let at = 0, turn = 0; at < bytes.length; turn++) {
      yield bytes.subarray(at, (at += chunkSizes[turn % chunkSizes.length]));
    }
  }
  const table = await openTable(chunks(), { name: 'data', wanted: [], ...request });
  const records = [];
  for await (const batch of table.batches) {
    for (let record = 0; record < batch.count; record++) {
      records.push({
        line: batch.line(record),
        fault: batch.faults.get(record),
        values: table.columns.map((_, column) => batch.value(record, column)),
        copy: Buffer.from(batch.copy([record])),
      });
    }
  }
  return {
    columns: table.columns,
    records,
    values: records.map(({ values }) => values),
    lines: records.map(({ line }) => line),
    copy: Buffer.concat([table.head, ...records.map(({ copy }) => copy)]),
    warnings: table.warnings(),
  };
}
