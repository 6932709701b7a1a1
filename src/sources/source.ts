import { basename } from 'node:path';
import { asInputError } from '../model/error.js';
import type { CheckOptions, Progress } from '../model/options.js';
import { statsOf } from '../system/file-stats.js';
import type { ScratchFolder } from '../system/scratch-folder.js';
import type { Table, TableRequest } from './table.js';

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
  return basename(name).replace(/(?<=.)\.[^.]*(\.gz)?$/i, '');
}

/** Tells `onProgress` how far the reading of this source has come. */
export function progressReporter(
  { name: input, file, progress }: Source,
  { onProgress }: CheckOptions,
): (counts: Pick<Progress, 'records' | 'invalid'>) => void {
  const size = onProgress && typeof file === 'string' ? statsOf(file)?.size : undefined;
  return ({ records, invalid }) =>
    onProgress?.({ input, records, invalid, fraction: size ? Math.min(1, progress.bytesRead / size) : null });
}
