import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { EdqCheckError } from '../model/error.js';

export async function* gunzip(source: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<Uint8Array> {
  // zlib holds on to chunks, whose storage the source reuses.
  async function* copies(): AsyncGenerator<Buffer> {
    for await (const chunk of source) yield Buffer.from(chunk);
  }
  try {
    // A failure reaches the loop that reads the result, so the callback has nothing to do.
    yield* pipeline(copies, createGunzip({ chunkSize: 1 << 18 }), () => undefined);
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
    const message = `${name} is a damaged or cut-short gzip file. Copy or export it again.`;
    throw new EdqCheckError('damaged-gzip', message);
  }
}
