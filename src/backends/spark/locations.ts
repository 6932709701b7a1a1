import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { unescape } from 'node:querystring';
import { EdqCheckError } from '../../model/error.js';
import { type Connection, SqlError } from '../connection.js';
import { SPARK } from './spark-dialect.js';

export const isUri = (name: string): boolean => /^([a-z][a-z\d+.-]+:\/|file:)/i.test(name);

/** The cluster has a working folder of its own, so a relative path is made absolute here. */
export function locationOf(name: string): string {
  return isUri(name) ? name : resolve(name);
}

/** The parts of NAME in `table:NAME`. */
export function tableParts(name: string): string[] | undefined {
  const parts = /^table:(.+)$/is.exec(name)?.[1].match(/`[^`]+`|[^.]+/g);
  return parts?.map((part) => part.replace(/^`(.+)`$/, '$1'));
}

/** The name in SQL of the table that `table:NAME` stands for. */
export function tableNamed(name: string): string | undefined {
  return tableParts(name)?.map(SPARK.identifier).join('.');
}

/** A folder that Spark or the like has written is one table. Any other holds separate inputs. */
export function holdsParts(folder: string, parts = /^(part-\d|_SUCCESS$|\w+=)/): boolean {
  try {
    return readdirSync(folder).some((name) => parts.test(name));
  } catch {
    return false;
  }
}

/** Spark would take these characters of a file's name for a pattern. */
const asNoPattern = (path: string): string => path.replace(/[\\*?[\]{}]/g, '\\$&');

let namesGiven = 0;

export function freshName(): string {
  return `__source${namesGiven++}`;
}

/**
 * Defines a view of the files at a path or URI, and returns its name. Spark lists the files once, now.
 * Unless told to look into folders, it would pass over them without a word.
 */
export async function viewOfFiles(
  connection: Connection,
  name: string,
  format: string,
  options: Readonly<Record<string, string>> = {},
): Promise<string> {
  const view = freshName();
  const path = isUri(name) ? name : asNoPattern(locationOf(name));
  const pairs = Object.entries({ recursiveFileLookup: 'true', ...options }).map(
    ([key, value]) => `${key} ${SPARK.text(value)}`,
  );
  const define = (at: string): Promise<void> =>
    connection.execute([
      `CREATE TEMP VIEW ${view} USING ${format} OPTIONS (${pairs.join(', ')}, path ${SPARK.text(at)})`,
    ]);
  await define(path).catch((error: unknown) => {
    // Spark takes `%20` as it stands, and the names of its own folders do hold such codes.
    const decoded = isUri(name)
      ? name.replace(/(%[\da-f]{2})+/gi, (codes) => asNoPattern(unescape(codes)))
      : path;
    if (!String(error).includes('PATH_NOT_FOUND') || decoded === path) throw error;
    return define(decoded);
  });
  return view;
}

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
