import { isBlank } from './blank.js';
import { nearestName } from './names.js';
import { toNfc } from './nfc.js';
import type { SqlInspection } from './user-sql.js';

/** The index that `#3` stands for. */
export function columnPosition(name: string): number | undefined {
  return /^#[1-9]\d*$/.test(name.trim()) ? Number(name.trim().slice(1)) - 1 : undefined;
}

export function looseKey(name: string): string {
  const key = toNfc(name).toLowerCase();
  return key.replace(/[\p{White_Space}\p{P}\p{C}]/gu, '') || key.trim();
}

/** Finds every column that a name may mean: by position, else exactly, else without case, spaces and punctuation. */
export function columnFinder(columns: readonly string[]): (name: string) => number[] {
  const exact = indexesByName(columns);
  let loose: Map<string, number[]> | undefined;
  return (name) => {
    const position = columnPosition(name);
    if (position !== undefined) return position < columns.length ? [position] : [];
    if (exact.has(name) || isBlank(name)) return exact.get(name) ?? [];
    return (loose ??= indexesByName(columns.map(looseKey))).get(looseKey(name)) ?? [];
  };
}

function indexesByName(names: readonly string[]): Map<string, number[]> {
  const indexes = new Map<string, number[]>();
  names.forEach((name, index) => indexes.get(name)?.push(index) ?? indexes.set(name, [index]));
  return indexes;
}

/** The name by which a wanted column goes among those that `find` searches. */
export function nameInUse(
  find: (name: string) => number[],
  name: string,
  fallback: string | undefined,
): string {
  return fallback !== undefined && find(name).length === 0 && find(fallback).length > 0 ? fallback : name;
}

/** The columns that SQL with these words may read. For a word that is no column it has the nearest, for messages to offer. */
export function columnsNamed(columns: readonly string[], words: SqlInspection['columns']): number[] {
  if (words === 'all') return [...columns.keys()];
  const find = columnFinder(columns);
  const named = (word: string): number[] =>
    find(word).length > 0 ? find(word) : find(nearestName(word, columns) ?? '');
  return [...new Set(words.flatMap(named))];
}
