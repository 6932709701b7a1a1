import type { Dialect } from '../model/dialect.js';
import { EdqCheckError } from '../model/error.js';
import { didYouMean, quote } from '../model/names.js';
import type { Backend } from './backend.js';
import { duckdbBackend } from './duckdb/duckdb-backend.js';
import { DUCKDB } from './duckdb/duckdb-dialect.js';
import { isSparkAddress } from './spark/client/address.js';
import { sparkBackend } from './spark/spark-backend.js';
import { SPARK } from './spark/spark-dialect.js';

interface BackendKind {
  readonly dialect: Dialect;
  /** Undefined if `--engine` does not name it. */
  open(engine: string): Backend | undefined;
}

/** DuckDB also serves the engines that need SQL only for whole-table checks. */
const ENGINES = ['auto', 'interpreter', 'scanner', 'duckdb'];

const BACKENDS: readonly BackendKind[] = [
  { dialect: DUCKDB, open: (engine) => (ENGINES.includes(engine) ? duckdbBackend() : undefined) },
  { dialect: SPARK, open: (engine) => (isSparkAddress(engine) ? sparkBackend(engine) : undefined) },
];

export const DIALECTS: readonly Dialect[] = BACKENDS.map(({ dialect }) => dialect);

export function backendFor(engine = 'auto'): Backend {
  const backend = BACKENDS.flatMap((kind) => kind.open(engine) ?? []).at(0);
  if (backend !== undefined) return backend;
  // What follows the first word of a mistyped address may be a token.
  const shown = String(engine).replace(/(?<=^\w{0,20})(\W|(?<=\w{20})\w).*/s, '…');
  const message = `There is no engine ${quote(shown)}.${didYouMean(shown, ENGINES)} The engines are ${ENGINES.join(', ')}, or a Spark address such as sc://host:15002.`;
  throw new EdqCheckError('bad-option', message);
}
