import type { Connection } from './connection.js';

export async function connect(): Promise<Connection> {
  return (await import('./duckdb-connection.js')).DuckdbConnection.open();
}
