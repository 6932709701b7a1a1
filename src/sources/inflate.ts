import type { Gunzip, InflateRaw } from 'node:zlib';
import type { ByteWindow } from './byte-window.js';

export const INFLATING = { chunkSize: 1 << 18 };

/** Unpacks what the window starts with, and leaves in it whatever follows. A pipeline would drop that without a word. */
export async function* inflate(window: ByteWindow, engine: Gunzip | InflateRaw): AsyncGenerator<Uint8Array> {
  const start = window.consumed;
  const taken = (): number => start + engine.bytesWritten - window.consumed;
  async function feed(): Promise<void> {
    for (await window.fill(1); window.bytes.length > 0; await window.fill(1)) {
      // The window reuses its storage, so it must not move on before zlib is done.
      await new Promise((resolve) => engine.write(window.bytes, resolve));
      if (engine.destroyed || taken() < window.bytes.length) return;
      window.consume(taken());
    }
    engine.end();
  }
  feed().catch((error: Error) => engine.destroy(error));
  yield* engine;
  window.consume(taken());
}

export function isZlibError(error: unknown): boolean {
  return String((error as NodeJS.ErrnoException).code).startsWith('Z_');
}
