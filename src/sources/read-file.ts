import { open, readFile } from 'node:fs/promises';
import { type Diagnostic, EdqCheckError } from '../model/error.js';
import { MIB } from '../model/limits.js';
import { unreadable } from '../system/files.js';
import { ByteWindow } from './byte-window.js';
import { openText } from './encoding/open-text.js';

/** Each chunk is valid until the next is asked for. */
export async function* fileChunks(path: string): AsyncGenerator<Uint8Array> {
  const file = await open(path).catch((error: unknown) => Promise.reject(unreadable(path, error)));
  try {
    const storage = Buffer.allocUnsafeSlow(MIB / 2);
    for (;;) {
      const { bytesRead } = await file.read(storage);
      if (bytesRead === 0) return;
      yield storage.subarray(0, bytesRead);
    }
  } catch (error) {
    throw unreadable(path, error);
  } finally {
    await file.close();
  }
}

export function readWholeFile(path: string): Promise<Buffer> {
  return readFile(path).catch((error: unknown) => Promise.reject(unreadable(path, error)));
}

export interface WholeText {
  readonly text: string;
  readonly warnings: Diagnostic[];
}

export function readTextFile(path: string): Promise<WholeText> {
  return readText(new ByteWindow(fileChunks(path)), path, undefined);
}

export async function readText(
  raw: ByteWindow,
  path: string,
  encoding: string | undefined,
): Promise<WholeText> {
  const { window, text } = await openText(raw, path, encoding);
  await window.fill(Infinity);
  await text.settle(window);
  if (!text.isSound(window.bytes)) {
    const message = `${path} holds bytes that are not valid ${text.name}. Save it again as UTF-8.`;
    throw new EdqCheckError('bad-bytes', message);
  }
  return { text: text.decode(window.bytes, 0, window.bytes.length), warnings: text.warnings() };
}
