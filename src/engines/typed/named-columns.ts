import { columnFinder } from '../../model/columns.js';
import { EdqCheckError } from '../../model/error.js';
import { counted, nameKey, quote } from '../../model/names.js';
import type { DeclaredColumn, NamedColumn } from './typed-table.js';

/**
 * The names by which SQL knows the columns of a file. A header such as `Order No` answers to the `order_no`
 * that the rules use, as it would once loaded into a warehouse.
 */
export function nameColumns(
  input: string,
  headers: readonly string[],
  declared: readonly DeclaredColumn[],
  /** Those that the rules cannot do without. */
  needed: readonly string[],
  /** Any other word in the rules' SQL. */
  mentioned: readonly string[],
): NamedColumn[] {
  const find = columnFinder(headers);
  const names = headers.map((header) => header.trim());
  const claimed = new Set<number>();
  const wanted = [...new Set([...needed, ...declared.map(({ name }) => name), ...mentioned])];
  const isHeader = (name: string): boolean => headers.some((header) => nameKey(header) === nameKey(name));
  for (const name of [...wanted.filter(isHeader), ...wanted.filter((other) => !isHeader(other))]) {
    const found = find(name);
    if (found.length > 1 && needed.includes(name)) {
      const message = `${input} has ${counted(found.length, 'column')} that could be ${quote(name)}. Rename all but one.`;
      throw new EdqCheckError('ambiguous-column', message);
    }
    if (found.length !== 1 || claimed.has(found[0])) continue;
    claimed.add(found[0]);
    if (nameKey(names[found[0]]) !== nameKey(name)) names[found[0]] = name;
  }
  // The engine's own columns stand beside the file's.
  const taken = new Set(['', '__record', '__value', '__passed']);
  const order = [...claimed, ...[...names.keys()].filter((column) => !claimed.has(column))];
  for (const column of order) {
    while (taken.has(nameKey(names[column]))) names[column] += `_${column + 1}`;
    taken.add(nameKey(names[column]));
  }
  return names.map((name) => ({
    name,
    declared: declared.find((other) => nameKey(other.name) === nameKey(name))?.type,
  }));
}
