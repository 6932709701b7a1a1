import { EdqCheckError } from '../model/error.js';
import { type Stats, statSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';

const PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder. Check the spelling, and the folder that you are in.',
  ENOTDIR: 'a part of its path is not a folder. Check the spelling.',
  EISDIR: 'it is a folder. Name a file.',
  EACCES: 'permission was denied. Check the rights on it and on its folder.',
  EPERM: 'permission was denied. If it is open in another program such as Excel, close it there.',
  EBUSY: 'it is in use. If it is open in another program such as Excel, close it there.',
  EROFS: 'the disk is read-only. Choose another place.',
  ENOSPC: 'the disk is full. Free some space, or choose another disk.',
  EDQUOT: 'your disk quota is used up. Free some space, or choose another disk.',
  EFBIG: 'the file is larger than this disk or account allows. Choose another disk.',
};

/** Ends a sentence that starts "Cannot read FILE: " or "Cannot write FILE: ". */
export function fileProblem(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return PROBLEMS[code] ?? `${message}.`;
}

export function unreadable(name: string, error: unknown): EdqCheckError {
  if (error instanceof EdqCheckError) return error;
  return new EdqCheckError('unreadable-file', `Cannot read ${name}: ${fileProblem(error)}`);
}

/** Undefined for a path that cannot be looked at. Opening it will say what is wrong. */
export function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Or anything else that can be read only once. */
export function isPipe(path: string): boolean {
  const stats = statsOf(path);
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

export function isOutside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] === '..' || isAbsolute(route);
}
