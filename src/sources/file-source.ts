import { EventEmitter } from 'node:events';
import { asInputError } from '../model/error.js';
import { isPipe, unreadable } from '../system/files.js';
import { spool } from '../system/scratch-folder.js';
import { validateReadOptions } from './header.js';
import { openTable } from './open-table.js';
import { fileChunks } from './read-file.js';
import { reading, type Source } from './source.js';

export function fileSource(path: string): Source {
  return byteSource({ name: path, path, file: path, progress: { bytesRead: 0 } }, () => fileChunks(path));
}

export function streamSource(stream: AsyncIterable<Uint8Array | string>, fallbackName: string): Source {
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
  return byteSource({ name, file, progress: { bytesRead: 0 } }, async function* () {
    try {
      for await (const chunk of stream) yield chunk instanceof Uint8Array ? chunk : Buffer.from(chunk);
    } catch (error) {
      throw unreadable(name, error);
    }
  });
}

function byteSource(
  about: Omit<Source, 'open' | 'repeatable'>,
  read: () => AsyncIterator<Uint8Array>,
): Source {
  const { name, path, progress } = about;
  return {
    ...about,
    async open(request) {
      validateReadOptions(request);
      const chunks = read();
      // Not awaited: it would wait behind a read of a stream that has stalled.
      const close = (): void => void chunks.return?.().catch(() => undefined);
      try {
        const table = await openTable(abortable(chunks, progress, request.signal), {
          ...request,
          name,
          path,
        });
        return { ...table, batches: reading(name, table.batches), close };
      } catch (error) {
        close();
        throw asInputError(name, error);
      }
    },
    async repeatable(scratch, signal) {
      if (path !== undefined && !isPipe(path)) return this;
      const copy = await spool(reading(name, abortable(read(), progress, signal)), scratch);
      return byteSource({ ...about, path: copy }, () => fileChunks(copy));
    },
  };
}

/** The chunks of a source, cut short by the signal even while a read is waiting. */
async function* abortable(
  chunks: AsyncIterator<Uint8Array>,
  progress: Source['progress'],
  signal: AbortSignal | undefined,
): AsyncGenerator<Uint8Array> {
  for (progress.bytesRead = 0; ;) {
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
    progress.bytesRead += next.value.length;
    yield next.value;
  }
}
