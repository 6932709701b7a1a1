import { Worker } from 'node:worker_threads';
import { EdqCheckError } from '../../model/error.js';
import { MIB } from '../../model/limits.js';
import type { LegacyAnswer } from './legacy-worker.js';
import type { StoredSheet } from './merges.js';
import { damagedError, spareHeapBytes, tooLargeError } from './workbook-errors.js';

/**
 * Reads .xls, .xlsb and Excel 2003 XML. On a damaged file SheetJS may print, loop or fill the heap,
 * so it runs in a thread with its own console and with time and memory in proportion to the file.
 */
export async function readLegacy(bytes: Buffer, name: string, unpackedSize: number): Promise<StoredSheet[]> {
  const megabytes = unpackedSize / MIB;
  const [ample, spare] = [256 + 200 * megabytes, spareHeapBytes() / MIB / 2];
  const worker = new Worker(new URL('./legacy-worker.js', import.meta.url), {
    workerData: { bytes, name },
    execArgv: [],
    stdout: true,
    stderr: true,
    resourceLimits: { maxOldGenerationSizeMb: Math.min(ample, spare) },
  });
  const unreadable = damagedError(name, 'its contents cannot be read');
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(unreadable), 10_000 + 5000 * megabytes);
      worker.on('message', (answer: LegacyAnswer) => {
        if (Array.isArray(answer)) resolve(answer);
        else reject(new EdqCheckError(answer.code, answer.message));
      });
      worker.on('error', ({ code }: NodeJS.ErrnoException) => {
        reject(code === 'ERR_WORKER_OUT_OF_MEMORY' && spare < ample ? tooLargeError(name) : unreadable);
      });
    });
  } finally {
    clearTimeout(timer);
    await worker.terminate();
  }
}
