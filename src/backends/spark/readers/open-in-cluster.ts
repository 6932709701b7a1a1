import { openDelimitedTable } from '../../../sources/delimited/delimited-table.js';
import { headerLines, type TableRequest } from '../../../sources/header.js';
import { binaryKind, GZIP, openTableText, PARQUET } from '../../../sources/open-table.js';
import type { Source } from '../../../sources/source.js';
import type { Connection } from '../../connection.js';
import { notForSpark, unreadableInCluster } from '../cluster-errors.js';
import { tableNamed } from '../locations.js';
import type { ClusterTable, FirstPass } from './cluster-table.js';
import { ClusterText, isDecodable } from './cluster-text.js';
import { delimitedInCluster } from './delimited-in-cluster.js';
import { jsonInCluster } from './json-in-cluster.js';
import { parquetInCluster, tableInCluster } from './typed-in-cluster.js';

/** Only a sample comes to this machine, where our own readers find its kind, encoding, delimiter and header. */
export async function openInCluster(
  connection: Connection,
  { name, path }: Source,
  options: Omit<TableRequest, 'name' | 'path'>,
  firstPass?: FirstPass,
): Promise<ClusterTable> {
  if (path === undefined) {
    const what = name === 'stdin' ? 'standard input' : 'a stream';
    throw notForSpark(`Spark cannot read ${what}. Save the data where the cluster can read it,`);
  }
  const table = tableNamed(name);
  try {
    return await (table
      ? tableInCluster(connection, { ...options, name }, table)
      : openFiles(connection, { ...options, name }, firstPass));
  } catch (error) {
    throw unreadableInCluster(name, error);
  }
}

export function refuseHidden(name: string): void {
  if (/(^|[/\\])[_.][^/\\.][^/\\]*$/.test(name))
    throw notForSpark(`Spark passes over ${name}, as over any name that starts with _ or a dot. Rename it,`);
}

async function openFiles(
  connection: Connection,
  request: TableRequest,
  firstPass?: FirstPass,
): Promise<ClusterTable> {
  const { name } = request;
  refuseHidden(name);
  const files = await ClusterText.open(connection, name);
  const sample = await files.sample((headerLines(request)?.last ?? 0) + (request.skipAfterHeader ?? 0));
  const kind = await binaryKind(sample);
  if (kind === PARQUET) return parquetInCluster(connection, request);
  if (kind === GZIP) throw notForSpark(`Spark unpacks ${name} only if its name ends in .gz. Rename it,`);
  if (kind !== undefined)
    throw notForSpark(`${name} is ${kind.noun}, which Spark cannot read. Save it as CSV,`);
  const { window, text, isJson } = await openTableText(sample, request);
  await text.settle(window);
  if (!isDecodable(text))
    throw notForSpark(`${name} is in ${text.name}, which is not read on Spark. Save it as UTF-8,`);
  if (isJson) return jsonInCluster(files, text, window, request);
  const table = await openDelimitedTable(window, text, request, false);
  return delimitedInCluster(files, table, table.delimited, firstPass);
}
