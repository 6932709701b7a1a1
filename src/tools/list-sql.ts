import { Readable } from 'node:stream';
import { DIALECTS } from '../backends/backends.js';
import type { Connection } from '../backends/connection.js';
import { duckdbBackend } from '../backends/duckdb/duckdb-backend.js';
import type { SqlSection } from '../engines/program.js';
import type { CheckOptions, Input } from '../model/options.js';
import { type Rules, rulesOf } from '../run/rules-handle.js';
import { runContext, sourcesFor } from '../run/run-check.js';

export const DIALECT_NAMES = DIALECTS.map(({ name }) => name);

/** The SQL that a run would execute, with notes on what happens between the statements. */
export function listSql(
  handle: Rules,
  inputs: readonly Input[],
  options: CheckOptions,
  dialectName: string,
): Promise<SqlSection[]> {
  const loaded = rulesOf(handle);
  const [dialect] = DIALECTS.filter(({ name }) => name === dialectName);
  const connection: Connection = {
    dialect,
    execute: () => Promise.resolve(),
    query: () => Readable.from([[[0]]]),
    columnsOf: () => Promise.resolve([{ name: 'holds', type: 'boolean' }]),
    // Records are read, since they can decide the types of columns, but they go nowhere.
    async upload(_name, _columns, portions) {
      for await (const rows of portions) Array.from(rows);
    },
    close: () => Promise.resolve(),
  };
  const backend = { ...duckdbBackend(), dialect, connect: () => Promise.resolve(connection) };
  return loaded.program.listSql(sourcesFor(loaded, inputs).sources, runContext(loaded, options, backend));
}
