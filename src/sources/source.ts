import { basename } from 'node:path';
import { asInputError, type Diagnostic } from '../model/error.js';
import type { CheckOptions, Progress } from '../model/options.js';
import { statsOf } from '../system/files.js';
import type { ScratchFolder } from '../system/scratch-folder.js';
import type { DelimitedText } from './delimited/batch-cursor.js';
import type { TableRequest } from './header.js';
import type { Batches } from './records.js';

/** An open file. When it lacks wanted columns, it still opens with its likeliest header. */
export interface Table {
  readonly columns: readonly string[];
  /** For each column, whether the file itself declares it to be text. */
  readonly declaredText?: readonly boolean[];
  /** The line or row of the header, where there is one. */
  readonly headerLine: number | null;
  readonly batches: Batches;
  /** What stands before the records in a file that holds some of them. */
  readonly head: Uint8Array;
  /** For delimited text, what it takes to read the records in other threads instead of through `batches`. */
  readonly delimited?: DelimitedText;
  /** For another kind of file that a back end can read by itself. */
  readonly fileKind?: 'json-lines' | 'json-array' | 'parquet';
  /** What was detected, in a few words for people. Final once every batch has been read. */
  describe(): string;
  /** Final once every batch has been read. */
  warnings(): Diagnostic[];
}

/** Whatever has records. */
export interface Source {
  readonly name: string;
  /** Set for what was named rather than streamed. */
  readonly path?: string;
  /** The path or descriptor of the file behind it, where there is one. */
  readonly file?: string | number;
  /** How far its latest reading has come. */
  readonly progress: { bytesRead: number };
  /** Reads no further than the header. What goes wrong, now or in a later batch, is an `InputError`. */
  open(request: SourceRequest): Promise<OpenTable>;
  /** The same records, to be opened any number of times. A stream or a pipe is copied to the scratch folder. */
  repeatable(scratch: ScratchFolder, signal?: AbortSignal): Promise<Source>;
}

export interface SourceRequest extends Omit<TableRequest, 'name' | 'path'> {
  readonly signal?: AbortSignal;
}

export interface OpenTable extends Table {
  close(): void;
}

/** Marks what goes wrong in reading these, but not in using them. */
export async function* reading<Item>(
  input: string,
  items: AsyncIterable<Item> | Iterable<Item>,
): AsyncGenerator<Item, void> {
  try {
    yield* items;
  } catch (error) {
    throw asInputError(input, error);
  }
}

/** Without its folder and its ending. */
export function bareName(name: string): string {
  if (/^table:/i.test(name)) return name.replace(/^.*[:.]|`/gs, '');
  return basename(name).replace(/(?<=.)\.[^.]*(\.gz|\.zip)?$/i, '');
}

/** Tells `onProgress` how far the reading of this source has come. */
export function progressReporter(
  { name: input, file, progress }: Source,
  { onProgress }: CheckOptions,
): (counts: Pick<Progress, 'records' | 'invalid'>) => void {
  const size = onProgress && typeof file === 'string' ? statsOf(file)?.size : undefined;
  return ({ records, invalid }) =>
    onProgress?.({
      input,
      records,
      invalid,
      fraction: size && progress.bytesRead ? Math.min(1, progress.bytesRead / size) : null,
    });
}
