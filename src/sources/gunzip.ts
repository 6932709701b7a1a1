import { createGunzip } from 'node:zlib';
import { EdqCheckError } from '../model/error.js';
import { ByteWindow } from './byte-window.js';
import { inflate, INFLATING, isZlibError } from './inflate.js';

/** zlib goes on from one member to the next, but takes a zero byte after one for the end of the file. */
export async function* gunzip(source: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<Uint8Array> {
  const window = new ByteWindow(source);
  try {
    while (await skipPadding(window)) yield* inflate(window, createGunzip(INFLATING));
  } catch (error) {
    if (!isZlibError(error)) throw error;
    const message = `${name} is a damaged or cut-short gzip file. Copy or export it again.`;
    throw new EdqCheckError('damaged-gzip', message);
  }
}

/** Whether anything follows the zeros. */
async function skipPadding(window: ByteWindow): Promise<boolean> {
  for (await window.fill(1); window.bytes.length > 0; await window.fill(1)) {
    const zeros = window.bytes.findIndex((byte) => byte !== 0);
    window.consume(zeros < 0 ? window.bytes.length : zeros);
    if (zeros >= 0) return true;
  }
  return false;
}
