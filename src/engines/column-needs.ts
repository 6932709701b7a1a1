import { columnFinder, columnPosition } from '../model/columns.js';
import { type Diagnostic, EdqCheckError, InputError } from '../model/error.js';
import { counted, didYouMean, formatCount, nearestName, quote, quoteAll } from '../model/names.js';
import { HEADER_SEARCH_ROWS } from '../sources/header.js';

/** A column whose value is shown with each finding, under this name. */
export interface Key {
  readonly name: string;
  readonly column: number;
}

export const keyNeed = (column: string): Need => ({ column, user: 'the key', option: '--key ' });

/** A column that the run cannot do without. */
export interface Need {
  readonly column: string;
  /** Serves when no column has the first name. */
  readonly fallback?: string;
  /** Who needs it: `the attribute "a1"`. */
  readonly user: string;
  /** The option that names a column for it, up to the column: `--map a1=`. */
  readonly option: string;
}

export function faultOf(
  { column, fallback, user, option }: Need,
  found: readonly number[],
  columns: readonly string[],
): Diagnostic[] {
  if (found.length === 1) return [];
  const usage = (name: string): string => option + (/^[\w-]+$/.test(name) ? name : `"${name}"`);
  if (found.length > 1) {
    const choices = found.map((index) => usage(`#${index + 1}`)).join(' or ');
    const message = `${counted(found.length, 'column')} could be ${quote(column)}, for ${user}. Choose one by its position: ${choices}.`;
    return [{ code: 'ambiguous-column', message, place: null }];
  }
  const names = fallback === undefined ? quote(column) : `${quote(column)} or ${quote(fallback)}`;
  const nearest = columnPosition(column) === undefined ? nearestName(column, columns) : undefined;
  const general =
    columns[0] === '#1'
      ? `Name its column by position, as in ${usage('#1')}.`
      : `Name its column with ${usage('COLUMN')}.`;
  const advice = nearest === undefined ? general : `If it is ${quote(nearest)}, use ${usage(nearest)}.`;
  return [
    {
      code: 'missing-column',
      message: `There is no column ${names} for ${user}. ${advice}`,
      place: null,
    },
  ];
}

export function unfitColumns(
  input: string | null,
  columns: readonly string[],
  faults: readonly Diagnostic[],
  hint = '',
): EdqCheckError {
  const problem = `${input ?? 'The record'} does not fit the rules. Its columns are ${quoteAll(columns)}.${hint}`;
  const error = new EdqCheckError('unbound-attributes', problem, faults);
  return input === null ? error : new InputError(input, error);
}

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

/** For a table that has none of the columns that are wanted by name, nor any like them. */
export function headerHint(columns: readonly string[], wanted: readonly string[]): string {
  const names = wanted.filter((name) => columnPosition(name) === undefined);
  if (
    columns[0] === '#1' ||
    names.length === 0 ||
    names.some((name) => nearestName(name, columns) !== undefined)
  )
    return '';
  return (
    ' If the file has no header, add --no-header and name its columns by position. ' +
    `If the header is below the first ${formatCount(HEADER_SEARCH_ROWS)} rows, which are all that is searched, add --header-row.`
  );
}
