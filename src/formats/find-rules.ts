import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { EdqCheckError } from '../model/error.js';
import { didYouMean, quote, quoteAll } from '../model/names.js';

const RULES_FOLDERS = ['businessrules', fileURLToPath(new URL('../../businessrules', import.meta.url))];

export async function findRules(
  name: string,
  endings: readonly string[],
): Promise<{ path: string; isFolder: boolean }> {
  const folders = name !== '' && basename(name) === name ? RULES_FOLDERS : [];
  const withExtensions = (path: string): string[] => endings.map((extension) => path + extension);
  const elsewhere = folders.map((folder) => join(folder, name));
  const paths = [
    name,
    ...withExtensions(name),
    ...elsewhere.flatMap((path) => [...withExtensions(path), path]),
  ];
  for (const path of paths) {
    try {
      return { path, isFolder: (await stat(path)).isDirectory() };
    } catch (error) {
      // Rules that are there but closed to us must not give way to others of the same name.
      if (path === name && (error as NodeJS.ErrnoException).code === 'EACCES')
        return { path, isFolder: false };
    }
  }
  throw await notFound(name, folders, endings);
}

async function notFound(
  name: string,
  folders: readonly string[],
  endings: readonly string[],
): Promise<EdqCheckError> {
  const listings = await Promise.all(
    [dirname(name), ...folders].map((path) => readdir(path).catch(() => [])),
  );
  const candidates = [...new Set(listings.flat())].filter(
    (file) => endings.some((ending) => file.toLowerCase().endsWith(ending)) && !file.startsWith('~$'),
  );
  const hint =
    didYouMean(basename(name) + (extname(name) === '' ? endings[0] : ''), candidates) ||
    (candidates.length > 0 ? ` These files were found: ${quoteAll(candidates, 10)}.` : '');
  const where = folders.length > 0 ? ', here or in businessrules/' : '';
  return new EdqCheckError(
    'rules-not-found',
    `There are no rules at ${quote(name)}${where}. Give --rules the path of a rules workbook or a Boomi model.${hint}`,
  );
}
