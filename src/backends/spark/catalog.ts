import { EdqCheckError } from '../../model/error.js';
import { type Connection, SqlError } from '../connection.js';
import { tableNamed } from './locations.js';

/** The name that the command line would give the table. */
export function catalogName(path: readonly string[]): string {
  return `table:${path.map((part) => (part.includes('.') ? `\`${part}\`` : part)).join('.')}`;
}

/** A project or a dataset that the rules name may have no counterpart in the catalog, so the longest match counts. */
export async function findInCatalog(
  connection: Connection,
  path: readonly string[],
  place: string,
): Promise<string> {
  for (const from of path.keys()) {
    const name = catalogName(path.slice(from));
    try {
      await connection.columnsOf(`SELECT * FROM ${tableNamed(name)}`);
      return name;
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      if (!/NOT_FOUND|SINGLE_PART_NAMESPACE|UNSUPPORTED_DATASOURCE/.test(error.message))
        throw new EdqCheckError('unreadable-file', `Spark cannot read ${name}: ${error.message}`);
    }
  }
  const message = `No file is the table ${path.join('.')}, and Spark's catalog has none of that name. Add --ref ${path.at(-1)}=FILE, or --ref ${path.at(-1)}=table:NAME`;
  throw new EdqCheckError('missing-table', 'The rules need a table that this run does not have:', [
    { code: 'missing-table', place, message },
  ]);
}
