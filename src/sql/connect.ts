import type { Connection } from './connection.js';
import type { Dialect } from './dialect.js';
import { DUCKDB } from './duckdb-dialect.js';

export const DIALECTS: Readonly<Record<string, Dialect>> = { duckdb: DUCKDB };

export async function connect(): Promise<Connection> {
  return (await import('./duckdb-connection.js')).DuckdbConnection.open();
}
