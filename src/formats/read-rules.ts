import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { LoadedRules } from '../engines/program.js';
import { EdqCheckError } from '../model/error.js';
import { didYouMean, nameKey, quote, quoteAll, series } from '../model/names.js';
import { ByteWindow } from '../sources/byte-window.js';
import { fileChunks } from '../sources/read-file.js';
import { BOOMI } from './boomi/format.js';
import { CLOUDDQ } from './clouddq/format.js';
import { DVE } from './dve/format.js';
import type { Format, FormatOption, RulesOptions } from './format.js';
import { CSV_FOLDER, WORKBOOK } from './workbook/format.js';

const RULES_FOLDERS = ['businessrules', fileURLToPath(new URL('../../businessrules', import.meta.url))];

/** The first that recognises a file reads it. */
const FORMATS: readonly Format[] = [WORKBOOK, BOOMI, DVE, CLOUDDQ, CSV_FOLDER];

const FLAGS: Readonly<Record<FormatOption, string>> = {
  params: '--param',
  environment: '--environment',
  metadata: '--metadata',
};

const HEAD_BYTES = 4096;

export const locateRules = (name: string): ReturnType<typeof findRules> =>
  findRules(
    name,
    FORMATS.flatMap(({ endings }) => endings),
  );

/** Tells the format by content. Throws `faulty-rules` with every fault when the rules cannot be run. */
export async function readRules(name: string, options: RulesOptions): Promise<LoadedRules> {
  const { path, isFolder } = await locateRules(name);
  const chunks = isFolder ? undefined : fileChunks(path);
  const file = { name, path, window: chunks && new ByteWindow(chunks) };
  try {
    // Only the head, since a data file given by mistake can be huge.
    await file.window?.fill(HEAD_BYTES);
    for (const format of FORMATS) {
      if (!(await format.recognises(file))) continue;
      refuseOtherOptions(format, options, path);
      return await format.read(file, options);
    }
    throw notRules(path, file.window?.bytes.length === 0);
  } finally {
    await chunks?.return(undefined);
  }
}

function refuseOtherOptions(
  format: Format,
  { params = {}, environment, metadata }: RulesOptions,
  path: string,
): void {
  const given = { params: Object.keys(params).at(0), environment, metadata };
  for (const option of Object.keys(FLAGS) as FormatOption[]) {
    if (given[option] === undefined || format.options.includes(option)) continue;
    const takers = FORMATS.filter(({ options }) => options.includes(option)).map(({ name }) => name);
    throw new EdqCheckError(
      'bad-option',
      `${FLAGS[option]} is for ${series(takers, 'and')} rules, which ${path} does not hold. Leave it out.`,
    );
  }
}

function notRules(path: string, isEmpty: boolean): EdqCheckError {
  const advice =
    nameKey(basename(path)) === 'rules.csv'
      ? `For rules kept as CSV files, give the folder that holds them: --rules ${dirname(path)}`
      : `Rules are ${series(
          FORMATS.map(({ description }) => description),
          'or',
        )}. ` + `If this is the data to check, put it last: edq-check --rules rules.xlsx ${path}`;
  return new EdqCheckError('not-rules', `${path} is ${isEmpty ? 'empty' : 'not a rules file'}. ${advice}`);
}

async function findRules(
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
