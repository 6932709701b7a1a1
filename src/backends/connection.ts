import type { Dialect } from '../model/dialect.js';

/** Whole numbers and floats come as numbers. Cast any other type to text in the query. */
export type SqlValue = string | number | boolean | null;

export type SqlRow = readonly SqlValue[];

export interface SqlColumn {
  readonly name: string;
  /** As the back end writes it. */
  readonly type: string;
}

export interface UploadColumn {
  readonly name: string;
  readonly type: 'text' | 'integer';
}

/** The back end refused a statement or failed in it. The message is its own, for the caller to put in context. */
export class SqlError extends Error {}

/** One run's own session. Each call takes one statement, and waits for the one before. */
export interface Connection {
  readonly dialect: Dialect;
  execute(statements: readonly string[]): Promise<void>;
  /** Rows in portions, fetched as they are asked for. No other call may be made until the last has come. */
  query(query: string): AsyncIterable<readonly SqlRow[]>;
  /** Checks the query without running it. */
  columnsOf(query: string): Promise<SqlColumn[]>;
  /** Makes a table of rows that come from this process. */
  upload(
    name: string,
    columns: readonly UploadColumn[],
    rows: AsyncIterable<Iterable<SqlRow>> | Iterable<Iterable<SqlRow>>,
  ): Promise<void>;
  /** Makes a table of a Parquet file's bytes, with the types that it declares. */
  importParquet?(name: string, bytes: AsyncIterable<Uint8Array>): Promise<void>;

  /** Cancels what is running. */
  close(): Promise<void>;
}

export async function allRows(connection: Pick<Connection, 'query'>, query: string): Promise<SqlRow[]> {
  const portions: (readonly SqlRow[])[] = [];
  for await (const rows of connection.query(query)) portions.push(rows);
  return portions.flat();
}

/** A connection that is opened when first needed, as the part of a `Backend` that holds it. */
export function lazyConnection<Opened extends Connection>(
  open: () => Promise<Opened>,
): { connect: () => Promise<Opened>; close: () => Promise<void> } {
  let opening: Promise<Opened> | undefined;
  return {
    connect: () => (opening ??= open()),
    close: async () => (await opening?.catch(() => undefined))?.close(),
  };
}

/** The same connection, which tells of each statement and of each table that it fills. */
export function noting(
  connection: Connection,
  onSql: (statements: readonly string[]) => unknown,
  onFill?: (name: string) => unknown,
): Connection {
  return {
    dialect: connection.dialect,
    execute: (statements) => (statements.length > 0 && onSql(statements), connection.execute(statements)),
    query: (query) => (onSql([query]), connection.query(query)),
    upload: (name, ...rest) => (onFill?.(name), connection.upload(name, ...rest)),
    importParquet: async (name, bytes) => (onFill?.(name), connection.importParquet?.(name, bytes)),
    columnsOf: (query) => connection.columnsOf(query),
    close: () => connection.close(),
  };
}
