import { existsSync } from 'node:fs';
import { EdqCheckError } from '../../model/error.js';
import { SqlError } from '../connection.js';
import type { SparkConnection } from './client/spark-connection.js';
import { isUri, locationOf } from './locations.js';
import { placeIn } from './readers/partition-counts.js';
import { SPARK } from './spark-dialect.js';

/** Only as far as this machine can tell. The cluster itself never writes over anything. */
export function validateOutput(path: string, input?: string): void {
  if (input !== undefined && `${locationOf(path)}/`.startsWith(locationOf(input).replace(/\/*$/, '/'))) {
    const message = `${path} lies in the input ${input}, so it cannot be an output. Choose another name.`;
    throw new EdqCheckError('overwrites-input', message);
  }
  if (!isUri(path) && existsSync(path)) throw alreadyThere(path);
}

/** Has the cluster write the `__copy` of a query's rows, in the order of `__record`, as parts that each start with `head`. */
export async function writeRecords(
  connection: SparkConnection,
  path: string,
  query: string,
  count: number,
  head: string,
): Promise<void> {
  const isFirst = `${placeIn('monotonically_increasing_id()')} = 0`;
  const headed = `CASE WHEN ${isFirst} THEN concat(${SPARK.text(head && `${head}\n`)}, __copy) ELSE __copy END`;
  const lines =
    count === 0
      ? `SELECT ${SPARK.text(head)} WHERE ${head !== ''}`
      : `SELECT ${headed} FROM (SELECT __record, __copy FROM (${query}) ORDER BY __record)`;
  await writeInCluster(connection, lines, 'text', path);
}

export async function writeInCluster(
  connection: SparkConnection,
  query: string,
  format: 'text' | 'parquet',
  path: string,
): Promise<void> {
  try {
    await connection.write(query, format, locationOf(path));
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
    if (/PATH_ALREADY_EXISTS/.test(error.message)) throw alreadyThere(path);
    throw new EdqCheckError('unwritable-file', `Spark cannot write ${path}: ${error.message}`);
  }
}

function alreadyThere(path: string): EdqCheckError {
  const message = `${path} is already there. Spark writes a new folder of parts, and replaces nothing. Remove it, or choose another name.`;
  return new EdqCheckError('output-exists', message);
}
