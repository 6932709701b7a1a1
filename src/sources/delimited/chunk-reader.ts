import { readSync } from 'node:fs';
import { EdqCheckError } from '../../model/error.js';
import { unreadable } from '../../system/files.js';
import { ByteWindow } from '../byte-window.js';
import { UTF8 } from '../encoding/codec.js';
import { FALLBACK_ENCODING, type TextForm, type TextState } from '../encoding/text-form.js';
import { BatchCursor } from './batch-cursor.js';
import { type DelimitedBody, tailBytes } from './body.js';
import type { DelimitedBatch } from './delimited-batch.js';
import type { Oddities } from './oddities.js';
import type { SplitKernel } from './plain-records.js';
import { CR, LF, lineEnd } from './record-splitter.js';
import type { Relay } from './relay.js';

/** A file cut into chunks of equal size. A row belongs to the chunk in which it starts. */
export interface ChunkedFile {
  readonly descriptor: number;
  readonly body: DelimitedBody;
  readonly text: TextState;
  readonly chunkBytes: number;
  readonly chunkCount: number;
}

/** What a thread has learnt of the file that belongs in its warnings. */
export interface ReadingNotes {
  readonly text: TextState;
  readonly oddities: Oddities;
}

const GUESSES = [undefined, UTF8.name, FALLBACK_ENCODING];

/** Read beyond a chunk, so that its last record usually ends within one read. */
const OVERHANG_BYTES = 4096;

/**
 * Reads chunks in one of several threads. It guesses that a chunk's first row starts after its first line
 * break, and splits from there while the chunk before is still being split. When the baton shows that the
 * line break lay inside quotes, it splits again from the right place.
 */
export class ChunkReader {
  private readonly storage: Buffer;
  private readonly window: ByteWindow;
  private readonly cursor: BatchCursor;

  constructor(
    private readonly file: ChunkedFile,
    private readonly relay: Relay,
    kernel: SplitKernel,
    /** It has adopted `file.text`, since the bytes of a delimiter may depend on the encoding. */
    private readonly text: TextForm,
  ) {
    this.storage = Buffer.allocUnsafeSlow(file.chunkBytes + tailBytes(file.body) + OVERHANG_BYTES);
    this.window = new ByteWindow(this.bytesFrom(0));

    this.cursor = new BatchCursor(file.body, this.window, this.text);
    this.cursor.reader.useKernel(kernel);
  }

  get notes(): ReadingNotes {
    return { text: this.text.state, oddities: this.cursor.oddities };
  }

  async *batches(chunk: number): AsyncGenerator<{ batch: DelimitedBatch; recordsBefore: number }> {
    const { file, relay, window, text, cursor } = this;
    const begin = file.body.start + chunk * file.chunkBytes;
    const stop = chunk === file.chunkCount - 1 ? Infinity : begin + file.chunkBytes;
    const guessed = await this.splitAhead(begin, stop);
    const baton = await relay.take(chunk);
    if (baton === undefined) return;
    if (baton.position >= stop) return relay.hand(chunk + 1, baton);
    await text.adopt({ encoding: file.text.encoding ?? GUESSES[baton.guess] });
    let { line, records } = baton;
    if (guessed !== baton.position) {
      window.restart(this.bytesFrom(baton.position), baton.position);
      await cursor.split(line, stop);
    }
    for (const { batch } = cursor; ; await cursor.split(line, stop)) {
      await cursor.accept(line);
      const recordsBefore = records;
      records += batch.count;
      line += batch.lineCount;
      const isLast = cursor.atEnd || window.consumed >= stop;
      if (isLast)
        relay.hand(chunk + 1, {
          position: window.consumed,
          line,
          records,
          guess: GUESSES.indexOf(text.state.encoding),
        });
      if (batch.count > 0) yield { batch, recordsBefore };
      if (isLast) return;
    }
  }

  /** Returns the position from which it split, unless it could not. */
  private async splitAhead(begin: number, stop: number): Promise<number | undefined> {
    const { window, cursor } = this;
    if (begin === 0) return undefined;
    try {
      window.restart(this.bytesFrom(begin - 1), begin - 1);
      await window.fill(1);
      const at = lineEnd(window.bytes, 0);
      window.consume(
        Math.min(window.bytes.length, at + (window.bytes[at] === CR && window.bytes[at + 1] === LF ? 2 : 1)),
      );
      if (window.consumed >= stop) return undefined;
      await cursor.split(0, stop);
      return window.consumed;
    } catch (error) {
      // If the fault is real, splitting from the right place meets it again, with the right line.
      if (error instanceof EdqCheckError) return undefined;
      throw error;
    }
  }

  // eslint-disable-next-line @typescript-eslint/require-await -- the thread has nothing else to do while it reads
  private async *bytesFrom(start: number): AsyncGenerator<Uint8Array> {
    const { storage, file } = this;
    for (let position = start, length; ; position += length) {
      try {
        length = readSync(file.descriptor, storage, 0, storage.length, position);
      } catch (error) {
        throw unreadable(file.body.name, error);
      }
      if (length === 0) return;
      yield storage.subarray(0, length);
    }
  }
}
