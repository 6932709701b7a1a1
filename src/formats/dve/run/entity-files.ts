import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Backend } from '../../../backends/backend.js';
import { isUri } from '../../../backends/spark/locations.js';
import { type Diagnostic, EdqCheckError } from '../../../model/error.js';
import type { RunEvent } from '../../../model/events.js';
import { nameKey, quote } from '../../../model/names.js';
import { bareName, type Source } from '../../../sources/source.js';
import { statsOf } from '../../../system/files.js';
import { RECORD_INDEX } from '../contract/contract.js';
import { type Entities, hasIndex } from '../entities/entities.js';

/** The folder of each source. One is named after its file, with the ending too if two would be alike. */
export function outFolders(folder: string | undefined, sources: readonly Source[]): string[] {
  if (folder === undefined) return [];
  if (folder === '' || statsOf(folder)?.isDirectory() === false)
    throw new EdqCheckError(
      'bad-option',
      `--out needs a folder, but ${quote(folder)} is not one. Give another name.`,
    );
  if (sources.length === 1) return [folder];
  for (const nameOf of [bareName, basename]) {
    const names = sources.map(({ name }) => nameOf(name));
    if (new Set(names.map(nameKey)).size === names.length)
      return names.map((name) => within(folder, fileName(name)));
  }
  const message = `Two inputs have the same name, so they would share a folder in ${folder}. Rename one, or check them separately.`;
  throw new EdqCheckError('same-output', message);
}

const within = (folder: string, name: string): string =>
  isUri(folder) ? `${folder.replace(/\/$/, '')}/${name}` : join(folder, name);

/** A name from the rules must not lead out of the folder. */
function fileName(name: string): string {
  return name.replace(
    /^\.|[\p{Cc}/\\:*?"<>|%]/gu,
    (odd) => `%${Buffer.from(odd).toString('hex').toUpperCase()}`,
  );
}

export async function* writeEntities(
  backend: Backend,
  entities: Entities,
  names: readonly string[],
  folder: string,
): AsyncGenerator<RunEvent> {
  const files = names.map((name) => `${fileName(name)}.parquet`);
  for (const file of files) backend.cluster?.validateOutput(within(folder, file));
  for (const [at, name] of names.entries()) {
    const entity = entities.get(name);
    const query = `SELECT * FROM ${entity.table}${hasIndex(entity) ? ` ORDER BY ${RECORD_INDEX}` : ''}`;
    yield* backend.writeParquet(query, within(folder, files[at]));
  }
  yield { kind: 'warnings', warnings: warnOfOlderFiles(folder, files) };
}

/** An older file could be taken for a result of this run. */
export function warnOfOlderFiles(folder: string, written: readonly string[]): Diagnostic[] {
  let names: string[];
  try {
    names = readdirSync(folder);
  } catch {
    return [];
  }
  return names
    .filter((name) => name.endsWith('.parquet') && !written.includes(name))
    .map((name) => ({
      code: 'older-output',
      place: join(folder, name),
      message: 'This run did not write this file. Remove it if it could be taken for a result.',
    }));
}
