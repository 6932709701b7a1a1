import { columnFinder, columnPosition } from '../model/columns.js';
import type { Diagnostic } from '../model/diagnostic.js';
import { EdqCheckError, InputError } from '../model/error.js';
import { counted, nearestName, quote, quoteAll } from '../model/names.js';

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

/** A lone column whose name holds the wanted ones was split by a delimiter that is not detected. */
export function delimiterHint(columns: readonly string[], wanted: readonly string[]): string {
  if (columns.length !== 1) return '';
  const delimiter = [...':~^ '].find((character) => {
    const parts = columns[0].split(character);
    return parts.length > 1 && wanted.some((name) => columnFinder(parts)(name).length > 0);
  });
  return delimiter === undefined ? '' : ` If that is several columns, add --delimiter "${delimiter}".`;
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
