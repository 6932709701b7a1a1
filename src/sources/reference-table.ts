import type { ReferenceData } from '../model/check.js';
import { columnFinder } from '../model/columns.js';
import type { SqlInspection } from '../model/user-sql.js';
import { fileSource } from './file-source.js';
import type { Table } from './source.js';

/** A `.txt` file is one entry a line, with no header, unless columns are asked for by name. */
export function isList({ path }: ReferenceData, wanted: readonly string[]): boolean {
  return isTextFile(path) && wanted.every((name) => name === '#1');
}

export async function readReferenceTable<Result>(
  data: ReferenceData,
  wanted: readonly string[],
  read: (table: Table) => Result | Promise<Result>,
): Promise<Result> {
  const asList = isList(data, wanted) && { header: false, delimiter: '\x1f', quote: 'double' as const };
  const table = await fileSource(data.path).open({ wanted, ...asList });
  try {
    return await read(table);
  } finally {
    table.close();
  }
}

/** The headings of a `.txt` file that this SQL asks for by name. */
export async function headingsNamed(
  { path }: ReferenceData,
  { names, columns }: Pick<SqlInspection, 'names' | 'columns'>,
): Promise<string[]> {
  if (!isTextFile(path) || names.includes('#1')) return [];
  // A list need not be readable as a table.
  const table = await fileSource(path)
    .open({ wanted: [] })
    .catch(() => undefined);
  table?.close();
  // With `SELECT *`, the first entry of a list may spell some other name in the SQL by chance.
  if (table === undefined || (table.columns.length === 1 && columns === 'all')) return [];
  const find = columnFinder(table.columns);
  return names.filter((name) => find(name).length > 0);
}

const isTextFile = (path: string): boolean => /\.txt$/i.test(path);
