import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { statsOf, unreadable } from './files.js';

const WILDCARD = /[*?]/;

/** A URI or `table:NAME`, which a cluster resolves. One letter before the colon is a drive. */
const REMOTE = /^([a-z][a-z\d+.-]+:\/|file:|table:)/i;

/** Windows shells pass `*` and `?` on as they are typed. */
export function isPattern(path: string): boolean {
  return WILDCARD.test(path) && !REMOTE.test(path) && !existsSync(path);
}

/** Excel keeps such a file beside an open workbook. */
export function isLockFile(name: string): boolean {
  return name.startsWith('~$');
}

/** The files and folders that fit, sorted. As in a shell, only a name that starts with a dot fits a hidden one. */
export function pathsMatching(pattern: string): string[] {
  if (existsSync(pattern)) return [pattern];
  if (!WILDCARD.test(pattern) || dirname(pattern) === pattern) return [];
  const wanted = basename(pattern);
  const fits = (name: string): boolean =>
    !isLockFile(name) && (wanted.startsWith('.') || !name.startsWith('.')) && nameFits(name, wanted);
  return pathsMatching(dirname(pattern)).flatMap((folder) =>
    namesIn(folder)
      .filter(fits)
      .sort()
      .map((name) => join(folder, name)),
  );
}

/** A folder that cannot be listed is an error, lest its files go unchecked without a word. */
function namesIn(folder: string): string[] {
  try {
    return statsOf(folder)?.isDirectory() ? readdirSync(folder) : [];
  } catch (error) {
    throw unreadable(folder, error);
  }
}

function nameFits(name: string, pattern: string): boolean {
  const source = pattern
    .replace(/[\\^$.+()[\]{}|]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*');
  return new RegExp(`^${source}$`, process.platform === 'win32' ? 'isu' : 'su').test(name);
}
