import { closeSync, openSync, readdirSync, readSync, realpathSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { unescape } from 'node:querystring';
import { asInputError, type Diagnostic, EdqCheckError } from '../../model/error.js';
import { counted, quoteAll } from '../../model/names.js';
import { statsOf, unreadable } from '../../system/files.js';
import { validateReadOptions } from '../header.js';
import { PARQUET } from '../open-table.js';
import type { Batches, RecordBatch } from '../records.js';
import { reading, type Source } from '../source.js';
import type { Part } from './merged-columns.js';

const NAME_AND_VALUE = /^([^=]+)=(.*)$/s;
/** What Hive, Spark and pyarrow call the folder for NULL. */
const NO_VALUE = '__HIVE_DEFAULT_PARTITION__';
/** What writers and file managers leave beside the parts. It holds no records. */
const MARKER = /^(_SUCCESS|_(common_)?metadata|_(started|committed)_.*|\..*\.crc|.*_\$folder\$|\.DS_Store)$/;
/** Delta Lake and Hudi keep old parts beside the current ones, and tell them apart in these folders. */
const TABLE_LOGS = ['_delta_log', '.hoodie'];

const isFolder = (path: string): boolean => statsOf(path)?.isDirectory() === true;
const isHidden = (name: string): boolean => /^(\.|_[^=]*$)/.test(name);

/** The folder as one table, if it has no data file of its own and holds the parts of a Parquet table. */
export function partsSource(folder: string, isWanted: (path: string) => boolean): Source | undefined {
  const paths = namesIn(folder).map((name) => ({ name, path: join(folder, name) }));
  if (paths.some(({ name, path }) => !/^(\.|~\$)/.test(name) && isWanted(path) && !isFolder(path)))
    return undefined;
  // Without such a sign, its folders may hold different tables.
  const isTable = paths.some(({ name, path }) =>
    isFolder(path) ? NAME_AND_VALUE.test(name) : name === '_SUCCESS' || (!isHidden(name) && isParquet(path)),
  );
  if (!isTable) return undefined;
  const { parts, others } = contentsOf(folder);
  if (parts.length === 0 || !isWanted(join(folder, 'part.parquet'))) return undefined;
  const message = `Not checked, being hidden or not Parquet: ${quoteAll(others, 10)}. To check one, name it.`;
  const passedOver: Diagnostic[] = others.length > 0 ? [{ code: 'not-checked', message, place: folder }] : [];
  const source: Source = {
    name: folder,
    path: folder,
    file: folder,
    progress: { bytesRead: 0 },
    repeatable: () => Promise.resolve(source),
    async open(request) {
      validateReadOptions(request);
      try {
        if (others.some((name) => TABLE_LOGS.includes(name))) throw hasOldParts(folder);
        const { openParts } = await import('./parquet-table.js');
        const table = await openParts(parts, { ...request, name: folder });
        return {
          ...table,
          fileKind: undefined,
          batches: reading(folder, untilAborted(table.batches, request.signal)),
          describe: () => `${table.describe()}, ${counted(parts.length, 'part')}`,
          warnings: () => [...passedOver, ...table.warnings()],
          close: () => undefined,
        };
      } catch (error) {
        throw asInputError(folder, error);
      }
    },
  };
  return source;
}

async function* untilAborted(batches: Batches, signal: AbortSignal | undefined): AsyncGenerator<RecordBatch> {
  for await (const batch of batches) {
    signal?.throwIfAborted();
    yield batch;
  }
}

function contentsOf(root: string): { parts: Part[]; others: string[] } {
  const parts: Part[] = [];
  const others: string[] = [];
  const visited = new Set<string>();
  const visit = (folder: string, folderValues: Part['folderValues']): void => {
    // A link may lead back to a folder above.
    if (visited.has(realpathSync(folder))) return;
    visited.add(realpathSync(folder));
    for (const name of namesIn(folder).filter((each) => !MARKER.test(each))) {
      const path = join(folder, name);
      if (isHidden(name)) others.push(relative(root, path));
      else if (isFolder(path)) visit(path, new Map([...folderValues, ...valueIn(name)]));
      else if (/\.parquet$/i.test(name) || isParquet(path))
        parts.push({ name: path, path: resolve(path), folderValues });
      else others.push(relative(root, path));
    }
  };
  visit(root, new Map());
  return { parts, others };
}

function valueIn(folderName: string): [string, string | null][] {
  const [, name, value] = NAME_AND_VALUE.exec(folderName) ?? [];
  return name === undefined ? [] : [[unescape(name), value === NO_VALUE ? null : unescape(value)]];
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (error) {
    throw unreadable(folder, error);
  }
}

/** Hive and Athena give their parts no ending. */
function isParquet(path: string): boolean {
  if (!statsOf(path)?.isFile()) return false;
  const head = Buffer.alloc(8);
  try {
    const file = openSync(path, 'r');
    const length = readSync(file, head);
    closeSync(file);
    return PARQUET.recognises(head.subarray(0, length));
  } catch (error) {
    throw unreadable(path, error);
  }
}

function hasOldParts(folder: string): EdqCheckError {
  return new EdqCheckError(
    'not-a-table',
    `${folder} is a Delta Lake or Hudi table, whose parts may hold records that were since changed or deleted. ` +
      'Export it as plain Parquet, or check it on Spark as table:NAME.',
  );
}
