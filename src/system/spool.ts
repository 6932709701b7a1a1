import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { EdqCheckError } from '../model/error.js';
import { fileProblem } from './file-problem.js';
import type { ScratchFolder } from './scratch-folder.js';

let count = 0;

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
