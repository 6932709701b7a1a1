import { mkdtempSync, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EdqCheckError } from '../model/error.js';
import { fileProblem } from './files.js';

let count = 0;

const folders = new Set<ScratchFolder>();
process.once('exit', () => folders.forEach((folder) => folder.remove()));

/** A private folder for temporary files, made on first use and gone at the latest when the process exits. */
export class ScratchFolder {
  readonly parent = tmpdir();
  private made: string | undefined;

  get path(): string {
    try {
      this.made ??= mkdtempSync(join(this.parent, 'edq-check-'));
    } catch (error) {
      throw new EdqCheckError(
        'unwritable-file',
        `Cannot make a temporary folder in ${this.parent}: ${fileProblem(error)}`,
      );
    }
    folders.add(this);
    return this.made;
  }

  remove(): void {
    folders.delete(this);
    if (this.made !== undefined) rmSync(this.made, { recursive: true, force: true });
  }
}

/** Copies a stream to a temporary file, for a reader that must go back in it. */
export async function spool(chunks: AsyncIterable<Uint8Array>, scratch: ScratchFolder): Promise<string> {
  const path = join(scratch.path, `input-${count++}`);
  try {
    await writeFile(path, chunks);
  } catch (error) {
    if (!(error instanceof Error && 'errno' in error)) throw error;
    throw new EdqCheckError(
      'unwritable-file',
      `Cannot write a temporary file in ${scratch.parent}: ${fileProblem(error)}`,
    );
  }
  return path;
}
