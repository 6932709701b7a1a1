import { BYTES, RECORD } from '../../engines/typed/typed-table.js';
import type { Connection } from '../../backends/connection.js';
import { type OpenTable, type TableOrder, toLoad } from '../pipeline/open-table.js';
import { loadInCluster } from '../../backends/spark/readers/load-in-cluster.js';
import { openInCluster } from '../../backends/spark/readers/open-in-cluster.js';
import { writeRecords } from '../../backends/spark/write-records.js';

/** `input` is the source's name, or the one under which the catalog has it. */
export async function openForSteps(
  connection: Connection,
  order: TableOrder,
  input: string,
): Promise<OpenTable> {
  const { source, reading } = order;
  const table = await openInCluster(connection, { ...source, name: input }, reading);
  const open = toLoad(order, table, input);
  return {
    ...open,
    source,
    load: (_, name) => loadInCluster(connection, name, open),
    write: (path, { found, valid, count }) =>
      writeRecords(
        connection,
        path,
        `SELECT ${RECORD}, ${BYTES} AS __copy FROM (${found.records(valid)})`,
        count,
        table.head,
      ),
    close: () => undefined,
  };
}
