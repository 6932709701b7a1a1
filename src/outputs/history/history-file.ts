import { existsSync, linkSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { type DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';
import { EdqCheckError } from '../../model/error.js';
import { LIMITS } from '../../model/limits.js';
import { FIXED_TIME } from '../../system/duckdb-time.js';
import { FORMAT_TABLE, FORMAT_VERSION, SCHEMA } from './schema.js';

const OPTIONS = {
  autoinstall_known_extensions: 'false',
  autoload_known_extensions: 'false',
  enable_external_access: 'false',
};

/** The system's lock on a file keeps other processes out, but not other runs in this one. */
let turn: Promise<unknown> = Promise.resolve();

/** Opens the history for this one use, waiting while another run has it. To write, it is made if need be. */
export function withHistory<Result>(
  path: string,
  access: 'read' | 'write',
  use: (connection: DuckDBConnection) => Promise<Result>,
): Promise<Result> {
  const result = turn.then(async () => {
    if (access === 'write' && !existsSync(path)) await create(path);
    const instance = await openWhenFree(path, access);
    const connection = await instance.connect();
    try {
      for (const statement of FIXED_TIME) await connection.run(statement);
      await refuseOtherFormats(connection, path);
      return await use(connection);
    } catch (error) {
      throw error instanceof EdqCheckError ? error : unusable(path, error);
    } finally {
      connection.closeSync();
      instance.closeSync();
    }
  });
  turn = result.catch(() => undefined);
  return result;
}

/** Made under another name, so that no run ever meets a history that is half made. */
async function create(path: string): Promise<void> {
  const draft = `${path}.${process.pid}.partial`;
  try {
    const instance = await DuckDBInstance.create(draft, OPTIONS);
    const connection = await instance.connect();
    for (const statement of SCHEMA) await connection.run(statement);
    connection.closeSync();
    instance.closeSync();
    try {
      linkSync(draft, path);
    } catch {
      // Another run was quicker, or this disk has no links.
      if (!existsSync(path)) renameSync(draft, path);
    }
  } catch (error) {
    throw unusable(path, error);
  } finally {
    rmSync(draft, { force: true });
  }
}

async function openWhenFree(path: string, access: 'read' | 'write'): Promise<DuckDBInstance> {
  const deadline = Date.now() + LIMITS.historyWaitMilliseconds;
  for (;;) {
    try {
      return await DuckDBInstance.create(path, {
        ...OPTIONS,
        access_mode: access === 'read' ? 'READ_ONLY' : 'READ_WRITE',
      });
    } catch (error) {
      if (!/set lock|another process|already open/i.test((error as Error).message))
        throw unusable(path, error);
      if (Date.now() > deadline) {
        throw new EdqCheckError(
          'history-in-use',
          `The history ${path} is held by another program. Close it there, and run again.`,
        );
      }
      await setTimeout(20 + Math.random() * 100);
    }
  }
}

async function refuseOtherFormats(connection: DuckDBConnection, path: string): Promise<void> {
  const version = await connection.runAndReadAll(`SELECT max(version) FROM ${FORMAT_TABLE}`).then(
    (result) => Number(result.getRows()[0][0]),
    () => Promise.reject(notHistory(path)),
  );
  if (version === FORMAT_VERSION) return;
  const message = `The history ${path} has format ${version}, and this edq-check knows only format ${FORMAT_VERSION}. Upgrade edq-check.`;
  throw new EdqCheckError('history-format', message);
}

function notHistory(path: string): EdqCheckError {
  return new EdqCheckError(
    'not-history',
    `${path} is not a history that edq-check made, and was left as it is. Give --history another name.`,
  );
}

function unusable(path: string, error: unknown): EdqCheckError {
  const { message } = error as Error;
  // DuckDB opens a CSV, JSON or Parquet file as a database in memory.
  if (/not a valid DuckDB|extension|in-memory database/i.test(message)) return notHistory(path);
  const problem = existsSync(dirname(path))
    ? message.split('\n')[0]
    : `there is no folder ${dirname(path)}. Make it first.`;
  return new EdqCheckError('unusable-history', `Cannot use the history ${path}: ${problem}`);
}
