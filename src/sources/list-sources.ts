import { readdirSync } from 'node:fs';
import { extname, join } from 'node:path';
import { type Diagnostic, EdqCheckError } from '../model/error.js';
import { quoteAll } from '../model/names.js';
import type { Input } from '../model/options.js';
import { statsOf, unreadable } from '../system/files.js';
import { fileSource, streamSource } from './file-source.js';
import { DATA_ENDINGS } from './open-table.js';
import { partsSource } from './parquet/parts-folder.js';
import type { Source } from './source.js';

/** How a folder is taken. */
interface FolderRules {
  /** Picks the files to check. Default: `isDataFile`. */
  readonly isWanted?: (path: string) => boolean;
  /** Whether a folder is one input, in parts. */
  readonly isOneInput?: (folder: string) => boolean;
}

export const isDataFile = (path: string): boolean =>
  DATA_ENDINGS.includes(extname(path.replace(/\.gz$/i, '')).toLowerCase());

const isFolder = (path: string): boolean => statsOf(path)?.isDirectory() === true;

export function listSources(
  inputs: readonly Input[],
  { isWanted = isDataFile, isOneInput }: FolderRules = {},
): { sources: Source[]; warnings: Diagnostic[] } {
  const warnings: Diagnostic[] = [];
  const sources = inputs.flatMap((input, index) => {
    if (typeof input !== 'string')
      return [streamSource(input, inputs.length === 1 ? 'stream' : `stream-${index + 1}`)];
    // As the name of an input, it would be printed with its token.
    if (/^sc:\/|;token=/i.test(input))
      throw new EdqCheckError(
        'bad-option',
        'A Spark address stands among the data files. Put --engine before it.',
      );
    if (!isFolder(input) || isOneInput?.(input)) return [fileSource(input)];
    return partsSource(input, isWanted) ?? filesIn(input, isWanted, warnings).map(fileSource);
  });
  return { sources, warnings };
}

function filesIn(folder: string, isWanted: (path: string) => boolean, warnings: Diagnostic[]): string[] {
  let names: string[];
  try {
    // Excel keeps a lock file that starts with ~$ beside an open workbook.
    names = readdirSync(folder).filter((name) => !/^(\.|~\$)/.test(name));
  } catch (error) {
    throw unreadable(folder, error);
  }
  const isData = (name: string): boolean => isWanted(join(folder, name)) && !isFolder(join(folder, name));
  const others = names.filter((name) => !isData(name)).sort();
  if (others.length === names.length) {
    throw new EdqCheckError(
      'no-input',
      `The folder ${folder} holds no data file, such as a .csv or .xlsx. Name the files to check.`,
    );
  }
  if (others.length > 0) {
    const message = `Not checked, being folders or not named like data: ${quoteAll(others, 10)}. To check one, name it.`;
    warnings.push({ code: 'not-checked', message, place: folder });
  }
  return names
    .filter(isData)
    .sort()
    .map((name) => join(folder, name));
}
