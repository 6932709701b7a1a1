import { EventEmitter } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import { basename, extname, join, resolve } from 'node:path';
import type { Diagnostic } from '../model/diagnostic.js';
import { EdqCheckError } from '../model/error.js';
import { quoteAll } from '../model/names.js';
import type { RuleSet } from '../model/rule-set.js';
import { isSparkAddress } from '../backends/spark/client/address.js';
import { fileChunks, unreadable } from './read-file.js';
import type { Input } from '../model/options.js';
import { holdsParts } from '../backends/spark/locations.js';

/** One file or stream to check. */
export interface Source {
  readonly name: string;
  /** Set when the file can be opened again and read from any place, which a stream cannot. */
  readonly path?: string;
  /** The path or descriptor of the file behind it, where there is one. */
  readonly file: string | number | undefined;
  readonly open: () => AsyncIterator<Uint8Array>;
}

const DATA_FILE = /\.(csv|tsv|psv|tab|txt|dat|json|jsonl|ndjson|xlsx|xlsm|xls|ods|parquet)(\.gz)?$/i;

export interface Listing {
  readonly sources: readonly Source[];
  readonly warnings: readonly Diagnostic[];
}

const isDataFile = (path: string): boolean => DATA_FILE.test(path);

/** A submission may also be XML or have any ending that its contract names, and may lie beside the rules. */
export function wantedBy({ submission, files }: RuleSet): typeof isDataFile {
  if (submission === undefined) return isDataFile;
  const endings = ['.xml', ...submission.contract.datasets.flatMap(({ readers }) => [...readers.keys()])];
  const own = new Set(files.map((file) => resolve(file)));
  return (path) =>
    (isDataFile(path) || endings.includes(extname(path).toLowerCase())) && !own.has(resolve(path));
}

/** `isWanted` picks among the files of a folder. On Spark, a folder with an entry like `parts` is one input. */
export function listSources(
  inputs: readonly Input[],
  isWanted = isDataFile,
  engine?: string,
  parts?: RegExp,
): Listing {
  if (inputs.length === 0)
    throw new EdqCheckError('no-input', 'There is no data to check. Name a data file.');
  // As the name of an input, it would be printed with its token.
  if (inputs.some((input) => typeof input === 'string' && /^sc:\/|;token=/i.test(input)))
    throw new EdqCheckError(
      'bad-option',
      'A Spark address stands among the data files. Put --engine before it.',
    );
  const warnings: Diagnostic[] = [];
  const sources = inputs.flatMap((input, index) => {
    if (typeof input !== 'string')
      return [streamSource(input, inputs.length === 1 ? 'stream' : `stream-${index + 1}`)];
    const paths =
      isFolder(input) && !(isSparkAddress(engine) && holdsParts(input, parts))
        ? filesIn(input, isWanted, warnings)
        : [input];
    return paths.map(fileSource);
  });
  return { sources, warnings };
}

export function fileSource(path: string): Source {
  return { name: path, path, file: path, open: () => fileChunks(path) };
}

/** Without its folder and its ending. */
export function bareName(name: string): string {
  if (/^table:/i.test(name)) return name.replace(/^.*[:.]|`/gs, '');
  return basename(name).replace(/(?<=.)\.[^.]*(\.gz)?$/i, '');
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Opening it will say what is wrong.
    return false;
  }
}

function filesIn(folder: string, isWanted: typeof isDataFile, warnings: Diagnostic[]): string[] {
  let names: string[];
  try {
    // Excel keeps a lock file that starts with ~$ beside an open workbook.
    names = readdirSync(folder).filter((name) => !/^(\.|~\$)/.test(name));
  } catch (error) {
    throw unreadable(folder, error);
  }
  const isData = (name: string): boolean => isWanted(join(folder, name)) && !isFolder(join(folder, name));
  const others = names.filter((name) => !isData(name)).sort();
  if (others.length === names.length) {
    throw new EdqCheckError(
      'no-input',
      `The folder ${folder} holds no data file, such as a .csv or .xlsx. Name the files to check.`,
    );
  }
  if (others.length > 0) {
    const message = `Not checked, being folders or not named like data: ${quoteAll(others, 10)}. To check one, name it.`;
    warnings.push({ code: 'not-checked', message, place: folder });
  }
  return names
    .filter(isData)
    .sort()
    .map((name) => join(folder, name));
}

function streamSource(stream: AsyncIterable<Uint8Array | string>, fallbackName: string): Source {
  if (!(Symbol.asyncIterator in Object(stream))) {
    throw new TypeError(
      'An input must be a path or a stream. For bytes in memory, pass Readable.from(buffer).',
    );
  }
  const { path, fd } = stream as { path?: unknown; fd?: unknown };
  const file = typeof path === 'string' ? path : fd === 0 ? 0 : undefined;
  const name = file === 0 ? 'stdin' : (file ?? fallbackName);
  // A stream that fails while it waits its turn must not end the process. Reading it reports the failure.
  if (stream instanceof EventEmitter) stream.on('error', () => undefined);
  async function* open(): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of stream) yield chunk instanceof Uint8Array ? chunk : Buffer.from(chunk);
    } catch (error) {
      throw unreadable(name, error);
    }
  }
  return { name, file, open };
}

/** The chunks of a source, cut short by the signal even while a read is waiting. */
export async function* abortable(
  chunks: AsyncIterator<Uint8Array>,
  signal: AbortSignal | undefined,
): AsyncGenerator<Uint8Array> {
  for (;;) {
    signal?.throwIfAborted();
    const next = await new Promise<IteratorResult<Uint8Array>>((resolve, reject) => {
      const abort = (): void => reject(signal?.reason as Error);
      signal?.addEventListener('abort', abort);
      void chunks
        .next()
        .then(resolve, reject)
        .finally(() => signal?.removeEventListener('abort', abort));
    });
    if (next.done) return;
    yield next.value;
  }
}
