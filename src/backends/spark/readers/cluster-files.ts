import { MIB } from '../../../model/limits.js';
import { allRows, type Connection } from '../../connection.js';
import { viewOfFiles } from '../locations.js';

/** The files at a path or URI. Spark passes over empty ones. */
export interface Listing {
  readonly view: string;
  readonly count: number;
  readonly size: number;
  readonly largest: number;
  readonly first: string | undefined;
}

export async function listFiles(connection: Connection, name: string): Promise<Listing> {
  const view = await viewOfFiles(connection, name, 'binaryFile');
  const [[count, size, largest, first]] = await allRows(
    connection,
    `SELECT count(*), sum(length), max(length), min(path) FROM ${view}`,
  );
  return {
    view,
    count: Number(count),
    size: Number(size),
    largest: Number(largest),
    first: first?.toString(),
  };
}

/** For a listing of one file, which must fit in an executor's memory. */
export async function* bytesOf(connection: Connection, { view }: Listing): AsyncGenerator<Uint8Array> {
  const pieces = `transform(sequence(1, CAST(length AS INT), ${MIB}), at -> substr(content, at, ${MIB}))`;
  for await (const rows of connection.query(
    `SELECT base64(col) FROM (SELECT explode(${pieces}) FROM ${view})`,
  ))
    for (const [piece] of rows) yield Buffer.from(String(piece), 'base64');
}
