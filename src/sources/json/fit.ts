import { columnFinder, columnPosition, nameInUse } from '../../model/columns.js';
import type { TableRequest } from '../header.js';
import type { Member } from './members.js';
import { nestedNames, withNested } from './nested-keys.js';

/** How well one way to read a file gives the wanted columns. */
export interface Fit {
  readonly found: number;
  readonly complete: boolean;
}

export function fitOfKeys(keys: readonly string[], { wanted, fallbacks }: TableRequest): Fit {
  const find = columnFinder(keys);
  const names = wanted.filter((name) => columnPosition(name) === undefined);
  const found = names.filter((name) => find(nameInUse(find, name, fallbacks?.get(name))).length > 0).length;
  return { found, complete: found === names.length };
}

export function fitOfObjects(objects: readonly (readonly Member[])[], request: TableRequest): Fit {
  const paths = nestedNames(request);
  const keys = objects.flatMap((members) => withNested(members, paths).map(([key]) => key));
  return fitOfKeys([...new Set(keys)], request);
}

/** The first of those that have the most wanted columns. */
export function likeliest<Choice extends Fit>(choices: readonly Choice[]): Choice | undefined {
  return choices.toSorted((a, b) => b.found - a.found).at(0);
}
