import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EdqCheckError } from '../model/error.js';
import { fileProblem } from './file-problem.js';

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
