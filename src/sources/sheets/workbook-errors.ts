import { getHeapStatistics } from 'node:v8';
import { EdqCheckError } from '../../model/error.js';

export function damagedError(name: string, reason: string): EdqCheckError {
  return new EdqCheckError(
    'damaged-workbook',
    `${name} is damaged: ${reason}. Get a fresh copy, or open it in Excel and save it again.`,
  );
}

export function protectedError(name: string): EdqCheckError {
  return new EdqCheckError(
    'protected-workbook',
    `${name} is protected by a password or a sensitivity label. Open it and save a copy without the protection.`,
  );
}

export function notWorkbookError(name: string, advice: string): EdqCheckError {
  return new EdqCheckError('not-a-workbook', `${name} is not a workbook (.xlsx, .xls or .ods). ${advice}`);
}

export function tooLargeError(name: string, reason = 'it does not fit in memory'): EdqCheckError {
  return new EdqCheckError(
    'workbook-too-large',
    `${name} is too large to read as a workbook: ${reason}. Save the sheet as CSV, which can be of any size.`,
  );
}

/** Node.js cannot recover from a full heap, so readers keep their estimates under this. */
export function spareHeapBytes(): number {
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
  const youngGeneration = 48 * 1024 * 1024;
  return (limit - youngGeneration - used) * 0.8;
}
