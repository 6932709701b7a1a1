import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { MIB } from '../model/limits.js';
import { unreadable } from '../system/files.js';

/** Read in pieces, since reference data can be larger than memory. */
export function fileDigest(path: string): string {
  const hash = createHash('sha256');
  const piece = Buffer.alloc(MIB);
  try {
    const file = openSync(path, 'r');
    for (let size; (size = readSync(file, piece)) > 0;) hash.update(piece.subarray(0, size));
    closeSync(file);
  } catch (error) {
    throw unreadable(path, error);
  }
  return hash.digest('base64');
}
