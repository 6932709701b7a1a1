import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { type Kernel, loadKernel } from '../engines/scanner/kernel/kernel.js';
import { EdqCheckError } from '../model/error.js';
import { MIB } from '../model/limits.js';
import { didYouMean, quote } from '../model/names.js';
import { isSparkAddress, parseAddress } from '../backends/spark/client/address.js';
import type { DelimitedText } from '../sources/delimited/delimited-table.js';
import type { Table } from '../sources/table.js';
import type { CheckOptions } from '../model/options.js';

export type Plan =
  | { readonly engine: 'interpreter' }
  | { readonly engine: 'scanner'; readonly kernel: Kernel; readonly spread?: Spread };

/** A file that several threads read at once. */
export interface Spread {
  readonly text: DelimitedText;
  readonly path: string;
  readonly size: number;
  readonly threads: number;
}

const ENGINES = ['auto', 'interpreter', 'scanner', 'duckdb'];

/** A thread takes as long to start and warm up as the scanner takes for about this much. */
const BYTES_PER_THREAD = 24 * MIB;

/** Each thread has its own memory, and writing the findings does not speed up with more. */
const MOST_DEFAULT_THREADS = 4;
const MOST_THREADS = 64;

export function refuseBadEngine({ engine = 'auto', threads = 1 }: CheckOptions): void {
  if (isSparkAddress(engine)) parseAddress(engine);
  else if (!ENGINES.includes(engine)) {
    // What follows the first word of a mistyped address may be a token.
    const shown = String(engine).replace(/(?<=^\w{0,20})(\W|(?<=\w{20})\w).*/s, '…');
    const message = `There is no engine ${quote(shown)}.${didYouMean(shown, ENGINES)} The engines are ${ENGINES.join(', ')}, or a Spark address such as sc://host:15002.`;
    throw new EdqCheckError('bad-option', message);
  }
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
    throw new EdqCheckError('bad-option', `--threads needs a whole number from 1 to ${MOST_THREADS}.`);
  }
}

/** `path` is undefined for a stream. The scanner leaves to the interpreter a file that it cannot read. */
export function planInput({ delimited: text }: Table, path: string | undefined, options: CheckOptions): Plan {
  const { engine = 'auto' } = options;
  const pays = engine === 'scanner' || (engine === 'auto' && text?.isLong);
  if (!pays || text === undefined || text.text.codec.kind === 'double-byte') return { engine: 'interpreter' };
  const kernel = loadKernel();
  if (kernel === null) return { engine: 'interpreter' };
  const stats = path !== undefined && text.isDirect ? statSync(path, { throwIfNoEntry: false }) : undefined;
  if (path === undefined || !stats?.isFile()) return { engine: 'scanner', kernel };
  const { size } = stats;
  const threads =
    options.threads ??
    Math.min(availableParallelism(), MOST_DEFAULT_THREADS, Math.ceil(size / BYTES_PER_THREAD));
  return { engine: 'scanner', kernel, spread: threads > 1 ? { text, path, size, threads } : undefined };
}
