import { mkdirSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type Entities, hasIndex } from '../entities/entities.js';
import { RECORD_INDEX } from '../contract/contract.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import { EdqCheckError } from '../../../model/error.js';
import { nameKey, quote } from '../../../model/names.js';
import { SqlError } from '../../../backends/connection.js';
import { fileProblem } from '../../../system/file-problem.js';
import type { Run } from '../../../run/run.js';
import { bareName, type Source } from '../../../sources/list-sources.js';
import { isUri } from '../../../backends/spark/locations.js';

/** The folder of each source. One is named after its file, with the ending too if two would be alike. */
export function outFolders(folder: string | undefined, sources: readonly Source[]): string[] {
  if (folder === undefined) return [];
  if (folder === '' || isFile(folder))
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

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
  } catch {
    return true;
  }
}

/** A name from the rules must not lead out of the folder. */
function fileName(name: string): string {
  return name.replace(
    /^\.|[\p{Cc}/\\:*?"<>|%]/gu,
    (odd) => `%${Buffer.from(odd).toString('hex').toUpperCase()}`,
  );
}

/** They appear with the other outputs of the run. Gives the names of the files. */
export async function writeEntities(
  run: Run,
  entities: Entities,
  names: readonly string[],
  folder: string,
): Promise<string[]> {
  const files = names.map((name) => `${fileName(name)}.parquet`);
  const { connection } = entities;
  const queries = names.map((name) => {
    const entity = entities.get(name);
    return `SELECT * FROM ${entity.table}${hasIndex(entity) ? ` ORDER BY ${RECORD_INDEX}` : ''}`;
  });
  if (connection.exportParquet === undefined) {
    const { refuseExisting, writeInCluster } = await import('../../../backends/spark/write-records.js');
    const paths = files.map((file) => within(folder, file));
    paths.forEach(refuseExisting);
    for (const [at, query] of queries.entries())
      await writeInCluster(connection, query, 'parquet', paths[at]);
    return files;
  }
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new EdqCheckError('unwritable-file', `Cannot make the folder ${folder}: ${fileProblem(error)}`);
  }
  run.claim(files.map((file) => join(folder, file)));
  for (const [at, query] of queries.entries()) {
    const path = join(folder, files[at]);
    const file = await run.outputs.create(path, '');
    try {
      for await (const bytes of connection.exportParquet(query)) await file.write(bytes);
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      throw new EdqCheckError('unwritable-file', `Cannot write ${path}: ${error.message}`);
    }
    await file.close();
  }
  return files;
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
