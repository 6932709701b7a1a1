import { type Stats, statSync } from 'node:fs';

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
