import { columnFinder } from '../model/columns.js';
import { EdqCheckError } from '../model/error.js';
import { didYouMean, quote, quoteAll } from '../model/names.js';
import { faultOf, type Need, unfitColumns } from './column-needs.js';

/** A column whose value is shown with each finding, under this name. */
export interface Key {
  readonly name: string;
  readonly column: number;
}

export const keyNeed = (column: string): Need => ({ column, user: 'the key', option: '--key ' });

/** The columns of `--key` that one table has. */
export function keyColumns(
  keys: readonly string[] = [],
  input: string | null,
  columns: readonly string[],
): Key[] {
  const find = columnFinder(columns);
  const found = [...new Set(keys)].filter((name) => find(name).length > 0);
  const faults = found.flatMap((name) => faultOf(keyNeed(name), find(name), columns));
  if (faults.length > 0) throw unfitColumns(input, columns, faults);
  return found.map((name) => ({ name, column: find(name)[0] }));
}

/** Where rules judge several tables, a key need not be in all of them. `noun` is what the format calls one. */
export function refuseUnknownKeys(
  keys: readonly string[] = [],
  tables: readonly (readonly string[])[],
  noun: string,
): void {
  const unknown = keys.find((name) => tables.every((columns) => columnFinder(columns)(name).length === 0));
  if (unknown === undefined) return;
  const columns = [...new Set(tables.flat())];
  const advice = didYouMean(unknown, columns) || ` The columns are ${quoteAll(columns)}.`;
  throw new EdqCheckError('missing-column', `--key names ${quote(unknown)}, which no ${noun} has.${advice}`);
}
