import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EdqCheckError } from '../model/error.js';
import { fileProblem } from './file-problem.js';

const folders = new Set<ScratchFolder>();
process.once('exit', () => folders.forEach((folder) => folder.remove()));

/** A private folder for temporary files, gone at the latest when the process exits. */
export class ScratchFolder {
  readonly parent = tmpdir();
  readonly path: string;

  constructor() {
    try {
      this.path = mkdtempSync(join(this.parent, 'edq-check-'));
    } catch (error) {
      throw new EdqCheckError(
        'unwritable-file',
        `Cannot make a temporary folder in ${this.parent}: ${fileProblem(error)}`,
      );
    }
    folders.add(this);
  }

  remove(): void {
    folders.delete(this);
    rmSync(this.path, { recursive: true, force: true });
  }
}
