import { createReadStream, rmSync } from 'node:fs';
import { join } from 'node:path';
import { type DuckDBConnection, DuckDBInstance, type DuckDBResult, type DuckDBType } from '@duckdb/node-api';
import { EdqCheckError } from '../../model/error.js';
import { FIXED_TIME } from '../../system/duckdb-time.js';
import { ScratchFolder, spool } from '../../system/scratch-folder.js';
import { type Connection, type SqlColumn, SqlError, type SqlRow, type UploadColumn } from '../connection.js';
import { append, rowsOf } from './duckdb-chunks.js';
import { DUCKDB } from './duckdb-dialect.js';

const open = new Set<DuckDBConnection>();
// Node cannot exit while a query is running.
process.prependOnceListener('exit', () => open.forEach((connection) => connection.interrupt()));

/**
 * An embedded database in memory, which spills to a scratch folder. It can reach no extension, no network and
 * no file but those given, and its settings are locked, since it runs SQL from rule files.
 */
export class DuckdbConnection implements Connection {
  readonly dialect = DUCKDB;
  private running: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly instance: DuckDBInstance,
    private readonly connection: DuckDBConnection,
    private readonly scratch: ScratchFolder,
  ) {
    open.add(connection);
  }

  static async open(allowedFiles: readonly string[] = []): Promise<DuckdbConnection> {
    const scratch = new ScratchFolder();
    const instance = await DuckDBInstance.create(':memory:', {
      autoinstall_known_extensions: 'false',
      autoload_known_extensions: 'false',
      temp_directory: scratch.path,
    });
    const opened = new DuckdbConnection(instance, await instance.connect(), scratch);
    await opened.execute([
      ...FIXED_TIME,
      `SET allowed_paths = [${allowedFiles.map((path) => DUCKDB.text(path)).join(', ')}]`,
      'SET enable_external_access = false',
      'SET lock_configuration = true',
    ]);
    return opened;
  }

  async execute(statements: readonly string[]): Promise<void> {
    for (const statement of statements) await this.start(statement, 'run');
  }

  /** A streamed result that fails halfway just ends, so the query is run into a table and its rows are counted. */
  async *query(query: string): AsyncGenerator<SqlRow[]> {
    const made = await this.start(`CREATE OR REPLACE TEMP TABLE __result AS\n${query}`, 'run');
    let left = Number((await made.getRows())[0][0]);
    const result = await this.start('SELECT * FROM __result', 'stream');
    while (left > 0) {
      const chunk = await this.attempt(() => result.fetchChunk());
      if (!chunk?.rowCount) throw new SqlError('The result ended before its last row.');
      left -= chunk.rowCount;
      yield rowsOf(chunk, result);
    }
  }

  async columnsOf(query: string): Promise<SqlColumn[]> {
    const rows = await (await this.start(`DESCRIBE ${query}`, 'run')).getRows();
    return rows.map(([name, type]) => ({ name: String(name), type: String(type) }));
  }

  /** The same types as trees. */
  async typesOf(query: string): Promise<DuckDBType[]> {
    return (await this.start(`SELECT * FROM (${query}) LIMIT 0`, 'run')).columnTypes();
  }

  async upload(
    name: string,
    columns: readonly UploadColumn[],
    portions: AsyncIterable<Iterable<SqlRow>> | Iterable<Iterable<SqlRow>>,
  ): Promise<void> {
    const definitions = columns.map(
      (column) => `${DUCKDB.identifier(column.name)} ${column.type === 'text' ? 'VARCHAR' : 'BIGINT'}`,
    );
    await this.execute([`CREATE OR REPLACE TABLE ${DUCKDB.identifier(name)} (${definitions.join(', ')})`]);
    const appender = await this.attempt(() => this.connection.createAppender(name));
    try {
      for await (const rows of portions) await this.attempt(() => append(appender, columns, rows));
    } finally {
      await this.attempt(() => appender.closeSync());
    }
  }

  /** Saves a file in the scratch folder, the only one that the database can reach, and returns its path. */
  receive(bytes: AsyncIterable<Uint8Array>): Promise<string> {
    return spool(bytes, this.scratch);
  }

  async importParquet(name: string, bytes: AsyncIterable<Uint8Array>): Promise<void> {
    const path = await this.receive(bytes);
    const query = `SELECT * FROM read_parquet(${DUCKDB.text(path)}, hive_partitioning = false)`;
    await this.execute(DUCKDB.defineTable(name, query));
    rmSync(path);
  }

  async *exportParquet(query: string): AsyncGenerator<Uint8Array> {
    const path = join(this.scratch.path, 'export.parquet');
    await this.execute([`COPY (${query}) TO '${path.replaceAll("'", "''")}' (FORMAT parquet)`]);
    yield* createReadStream(path);
    rmSync(path);
  }

  async close(): Promise<void> {
    if (!open.delete(this.connection)) return;
    this.connection.interrupt();
    await this.running;
    this.connection.closeSync();
    this.instance.closeSync();
    this.scratch.remove();
  }

  /** Preparing refuses text that holds a second statement. */
  private start(statement: string, how: 'run' | 'stream'): Promise<DuckDBResult> {
    return this.attempt(async () => (await this.connection.prepare(statement))[how]());
  }

  private async attempt<Result>(step: () => Result | Promise<Result>): Promise<Result> {
    const result = Promise.resolve().then(step);
    this.running = result.catch(() => undefined);
    try {
      return await result;
    } catch (error) {
      const [message] = (error as Error).message.replace(/^Failed to [a-z ]+: /, '').split(/\n+LINE \d+:/);
      // A file that is shorter than it claims is damaged, however much room there is.
      if (!/^(Out of Memory|IO) Error(?!: Could not read enough bytes)/.test(message))
        throw new SqlError(message.replace(/\s*\n\s*/g, ' '));
      const advice = `Free some memory, or some space in ${this.scratch.parent}.`;
      throw new EdqCheckError(
        'out-of-room',
        `The SQL engine ran out of room: ${message.split('\n')[0]} ${advice}`,
      );
    }
  }
}
