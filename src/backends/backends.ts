import type { Connection } from './connection.js';
import type { Dialect } from '../model/dialect.js';
import { DUCKDB } from './duckdb/duckdb-dialect.js';
import { isSparkAddress } from './spark/client/address.js';
import { SPARK } from './spark/spark-dialect.js';

export const DIALECTS: Readonly<Record<string, Dialect>> = { duckdb: DUCKDB, spark: SPARK };

export async function connect(engine?: string): Promise<Connection> {
  if (isSparkAddress(engine))
    return (await import('./spark/client/spark-connection.js')).SparkConnection.open(engine);
  return (await import('./duckdb/duckdb-connection.js')).DuckdbConnection.open();
}
