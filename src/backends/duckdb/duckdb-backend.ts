import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { EdqCheckError } from '../../model/error.js';
import { fileProblem } from '../../system/files.js';
import type { Backend } from '../backend.js';
import { lazyConnection, SqlError } from '../connection.js';
import { stageFromHere } from '../stage-from-here.js';
import type { DuckdbConnection } from './duckdb-connection.js';
import { DUCKDB } from './duckdb-dialect.js';

export function duckdbBackend(): Backend {
  const open = async (): Promise<DuckdbConnection> =>
    (await import('./duckdb-connection.js')).DuckdbConnection.open();
  const { connect, close } = lazyConnection(open);
  return {
    dialect: DUCKDB,
    connect,
    close,
    stage(source, request) {
      return stageFromHere(this, source, request);
    },
    async *writeParquet(query, path) {
      try {
        mkdirSync(dirname(path), { recursive: true });
      } catch (error) {
        throw new EdqCheckError(
          'unwritable-file',
          `Cannot make the folder ${dirname(path)}: ${fileProblem(error)}`,
        );
      }
      try {
        for await (const bytes of (await connect()).exportParquet(query))
          yield { kind: 'bytes', path, bytes };
      } catch (error) {
        if (!(error instanceof SqlError)) throw error;
        throw new EdqCheckError('unwritable-file', `Cannot write ${path}: ${error.message}`);
      }
    },
  };
}
