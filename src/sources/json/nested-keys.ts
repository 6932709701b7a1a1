import { looseKey } from '../../model/columns.js';
import { LIMITS } from '../../model/limits.js';
import type { TableRequest } from '../header.js';
import { type Member, splitMembers } from './members.js';

/** The wanted names that may be paths, as `person.name` is. */
export function nestedNames({ wanted, fallbacks }: TableRequest): string[] {
  return [...new Set([...wanted, ...(fallbacks?.values() ?? [])])].filter(
    (name) => name.includes('.') && name.split('.').length <= LIMITS.depth,
  );
}

/** The members, and one more for each path that leads to a value and is no key itself. */
export function withNested(members: readonly Member[], paths: readonly string[]): readonly Member[] {
  if (paths.length === 0) return members;
  const nested = paths
    .filter((path) => !members.some(([key]) => key === path))
    .flatMap((path) => valuesBelow(members, path).map((json): Member => [path, json]));
  return [...members, ...nested];
}

/** Each way to cut a path into a key and the rest, since a key may hold dots itself. */
export function cutsOf(path: string): [key: string, rest: string][] {
  return [...path.matchAll(/\./g)].map(({ index }) => [path.slice(0, index), path.slice(index + 1)]);
}

/** Several where a key is repeated. */
export function valuesAt(members: readonly Member[], path: string): string[] {
  const exact = members.filter(([key]) => key === path).map(([, json]) => json);
  const below = exact.length > 0 ? exact : valuesBelow(members, path);
  return below.length > 0 ? below : valuesOf(members, path);
}

function valuesBelow(members: readonly Member[], path: string): string[] {
  const objects = members.filter(([, json]) => json.startsWith('{'));
  return cutsOf(path).flatMap(([key, rest]) =>
    valuesOf(objects, key).flatMap((object) => valuesAt(splitMembers(object), rest)),
  );
}

/** Keys match as the names of columns do: exactly, else without case, spaces and punctuation. */
function valuesOf(members: readonly Member[], name: string): string[] {
  const exact = members.filter(([key]) => key === name);
  const found = exact.length > 0 ? exact : members.filter(([key]) => looseKey(key) === looseKey(name));
  return found.map(([, json]) => json);
}
