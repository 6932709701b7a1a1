import { readdirSync } from 'node:fs';
import { extname, join } from 'node:path';
import { type Diagnostic, EdqCheckError } from '../model/error.js';
import { quoteAll } from '../model/names.js';
import type { Input } from '../model/options.js';
import { statsOf, unreadable } from '../system/files.js';
import { isLockFile, isPattern, pathsMatching } from '../system/wildcards.js';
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
  const sources = inputs.flatMap(expanded).flatMap((input, index) => {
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

function expanded(input: Input): Input[] {
  if (typeof input !== 'string' || !isPattern(input) || /;token=/i.test(input)) return [input];
  const paths = pathsMatching(input);
  if (paths.length > 0) return paths;
  const message = `No file matches ${input}. Check the spelling, and the folder that you are in.`;
  throw new EdqCheckError('unreadable-file', message);
}

function filesIn(folder: string, isWanted: (path: string) => boolean, warnings: Diagnostic[]): string[] {
  let names: string[];
  try {
    names = readdirSync(folder).filter((name) => !isLockFile(name));
  } catch (error) {
    throw unreadable(folder, error);
  }
  const isData = (name: string): boolean => isWanted(join(folder, name)) && !isFolder(join(folder, name));
  // In ._NAME, macOS keeps what it knows about the file NAME.
  const hidden = names.filter((name) => /^\.(?!_)/.test(name) && isData(name)).sort();
  names = names.filter((name) => !name.startsWith('.'));
  const others = names.filter((name) => !isData(name)).sort();
  if (others.length === names.length) {
    throw new EdqCheckError(
      'no-input',
      `The folder ${folder} holds no data file, such as a .csv or .xlsx${hidden.length > 0 ? `, but for the hidden ${quoteAll(hidden, 10)}` : ''}. Name the files to check.`,
    );
  }
  if (others.length > 0) {
    const message = `Not checked, being folders or not named like data: ${quoteAll(others, 10)}. To check one, name it.`;
    warnings.push({ code: 'not-checked', message, place: folder });
  }
  if (hidden.length > 0) {
    const message = `Not checked, being hidden: ${quoteAll(hidden, 10)}. To check one, name it.`;
    warnings.push({ code: 'not-checked', message, place: folder });
  }
  return names
    .filter(isData)
    .sort()
    .map((name) => join(folder, name));
}
