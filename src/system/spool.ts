import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { EdqCheckError } from '../model/error.js';
import { fileProblem } from './files.js';

export interface Extent {
  readonly start: number;
  readonly length: number;
}

/**
 * Holds portions of plain data on disk until they are wanted. The file loses its name at once, so not even a killed
 * run leaves it behind.
 */
export class Spool<Item> {
  private descriptor: number | undefined;
  private size = 0;

  put(items: readonly Item[]): Extent {
    const bytes = deflateRawSync(JSON.stringify(items), { level: 1 });
    try {
      writeFileSync(this.open(), bytes);
    } catch (error) {
      const message = `Cannot write a working file in ${tmpdir()}: ${fileProblem(error)} The variable TMPDIR (TEMP on Windows) names that folder.`;
      throw new EdqCheckError('unwritable-file', message);
    }
    this.size += bytes.length;
    return { start: this.size - bytes.length, length: bytes.length };
  }

  get({ start, length }: Extent): Item[] {
    const bytes = Buffer.allocUnsafe(length);
    readSync(this.open(), bytes, 0, length, start);
    return JSON.parse(inflateRawSync(bytes).toString()) as Item[];
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private open(): number {
    if (this.descriptor === undefined) {
      const path = join(tmpdir(), `edq-check-${randomUUID()}`);
      this.descriptor = openSync(path, 'wx+', 0o600);
      unlinkSync(path);
    }
    return this.descriptor;
  }
}
