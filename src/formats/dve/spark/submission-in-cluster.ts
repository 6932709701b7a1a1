import { extname } from 'node:path';
import { type Connection, SqlError } from '../../../backends/connection.js';
import { unreadableInCluster } from '../../../backends/spark/cluster-errors.js';
import { isUri, tableNamed } from '../../../backends/spark/locations.js';
import { bytesOf, listFiles, type Listing } from '../../../backends/spark/readers/cluster-files.js';
import type { ClusterTable } from '../../../backends/spark/readers/cluster-table.js';
import { withTextLeaves } from '../../../backends/spark/readers/json-sql.js';
import { openInCluster, refuseHidden } from '../../../backends/spark/readers/open-in-cluster.js';
import { EdqCheckError } from '../../../model/error.js';
import { counted, nameKey, quoteAll } from '../../../model/names.js';
import { fileSource } from '../../../sources/file-source.js';
import { statsOf } from '../../../system/files.js';
import { type ScratchFolder, spool } from '../../../system/scratch-folder.js';
import { isNested } from '../fields/field-judge.js';
import type { InCluster } from '../readers/read-submission.js';
import type { EntityRequest } from '../readers/reading.js';
import { defineRaw, EntitiesInCluster } from './entity-in-cluster.js';
import { NO_TEXT, rawQuery } from './raw-sql.js';

const SENT =
  'The file was read on this machine and sent to Spark, which itself reads only ordinary, sound files that it can see. A large file takes longer this way.';

export async function submissionInCluster(
  connection: Connection,
  path: string,
  scratch: ScratchFolder,
): Promise<InCluster> {
  if (tableNamed(path)) return ofTable(connection, path);
  const stats = isUri(path) ? undefined : statsOf(path);
  const sizeHere = stats?.isDirectory() ? undefined : stats?.size;
  const listing = await listFiles(connection, path).catch((error: unknown) => {
    if (sizeHere !== undefined && error instanceof SqlError) return undefined;
    throw unreadableInCluster(path, error);
  });
  // The cluster may have another file under the same name, and that is then the one that is checked.
  const isHere = !listing || (sizeHere !== undefined && (listing.count === 0 || listing.size === sizeHere));
  if (!isHere) refuseHidden(path);
  if (!isHere && listing.count === 0)
    throw new EdqCheckError(
      'empty-file',
      `${path} is empty. Check that the export that makes it has finished.`,
    );
  const entities = listing && new EntitiesInCluster(connection, path, listing);
  let copy: Promise<string> | undefined;
  return {
    size: (isHere ? sizeHere : listing.size) ?? null,
    ending: isHere || !listing.first ? undefined : extname(listing.first),
    async read(table, reader, request) {
      const counts = await entities?.read(table, reader, request);
      if (counts === undefined) request.warn({ code: 'sent-to-spark', message: SENT, place: request.name });
      return counts;
    },
    localPath: async () => (isHere ? path : (copy ??= fetchCopy(connection, path, listing, scratch))),
  };
}

async function ofTable(connection: Connection, name: string): Promise<InCluster> {
  const opened = await openInCluster(connection, fileSource(name), { wanted: [] });
  return {
    size: null,
    ending: '',
    readAs: opened.describe(),
    read: (table, _, request) => defineRaw(connection, table, tableQuery(opened, request), request.dataset),
  };
}

function fetchCopy(
  connection: Connection,
  path: string,
  listing: Listing,
  scratch: ScratchFolder,
): Promise<string> {
  if (listing.count === 1) return spool(bytesOf(connection, listing), scratch);
  throw new EdqCheckError(
    'not-for-spark',
    `${path} holds ${counted(listing.count, 'file')}, which Spark cannot read as one submission: they must be sound parts of ` +
      'CSV with one header, of JSON, or of XML that needs no schema check. Name them one by one, to have each checked by itself.',
  );
}

/** A table has no reader to say how, so its columns go by name, in any case. */
function tableQuery(table: ClusterTable, { name, dataset, warn }: EntityRequest): string {
  const keys = table.columns.map(nameKey);
  const missing: string[] = [];
  const values = dataset.fields.map((field) => {
    const exact = table.columns.indexOf(field.name);
    const column = exact < 0 ? keys.indexOf(nameKey(field.name)) : exact;
    if (column >= 0) return isNested(field.type) ? withTextLeaves(table.cell(column)) : table.cell(column);
    missing.push(field.name);
    return NO_TEXT;
  });
  if (missing.length > 0) {
    const message = `The table has no column ${quoteAll(missing)}. It was read as blank.`;
    warn({ code: 'missing-column', message, place: name });
  }
  return rawQuery(values, table.query);
}
