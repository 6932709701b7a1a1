import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { type Backend, RECORD } from '../../../backends/backend.js';
import { type Connection, SqlError } from '../../../backends/connection.js';
import { unreadableInCluster } from '../../../backends/spark/cluster-errors.js';
import {
  catalogName,
  findInCatalog,
  holdsParts,
  isUri,
  tableNamed,
  tableParts,
} from '../../../backends/spark/locations.js';
import { stageFromHere } from '../../../backends/stage-from-here.js';
import { nameColumns } from '../../../engines/typed/named-columns.js';
import { refuseFaultyLookup } from '../../../engines/typed/table-findings.js';
import { typedQuery } from '../../../engines/typed/typed-query.js';
import { loadTypedTable } from '../../../engines/typed/typed-table.js';
import { type Diagnostic, EdqCheckError } from '../../../model/error.js';
import { quote } from '../../../model/names.js';
import { fileSource } from '../../../sources/file-source.js';
import { fileChunks } from '../../../sources/read-file.js';
import { type Entities, type Entity, stored } from '../entities/entities.js';
import { endingOf, type NamedFile } from '../readers/read-submission.js';
import type { ReferenceEntity, SubmissionRules } from '../submission-rules.js';

/** Once for all the submissions of a run. */
export async function loadReferences(
  backend: Backend,
  references: readonly ReferenceEntity[],
  warnings: Diagnostic[],
): Promise<Map<string, Entity>> {
  const connection = await backend.connect();
  const { isRemote } = backend.dialect;
  const faults = references
    .filter(({ path, table }) => path === undefined && !(isRemote && table))
    .map(({ name, place }) => ({
      code: 'missing-table',
      place,
      message: `The reference data ${quote(name)} is not a file beside the rules. Add --ref ${name}=FILE`,
    }));
  if (faults.length > 0)
    throw new EdqCheckError(
      'missing-table',
      'The rules need reference data that this run does not have:',
      faults,
    );
  const loaded = new Map<string, Entity>();
  for (const { entity, path, table: known = [], place } of references) {
    const table = `__reference_${loaded.size + 1}`;
    const name = path ?? catalogName(known);
    const parts = isRemote ? tableParts(name) : undefined;
    const inCatalog = parts && tableNamed(await findInCatalog(connection, parts, place));
    if (inCatalog)
      await connection.execute(connection.dialect.defineTable(table, `SELECT * FROM ${inCatalog}`));
    else if (!(isRemote && (await loadParquetInCluster(connection, table, name))))
      warnings.push(...(await loadFile(backend, table, name)));
    loaded.set(entity, await stored(connection, table));
  }
  return loaded;
}

/** The columns then keep their types. False for any other kind of file, and for one that the cluster cannot read. */
async function loadParquetInCluster(connection: Connection, table: string, name: string): Promise<boolean> {
  if (!/\.(parquet|parq|pq)\/?$/i.test(name) && !holdsParts(name)) return false;
  const { parquetView } = await import('../../../backends/spark/readers/typed-in-cluster.js');
  try {
    const view = await parquetView(connection, name);
    await connection.execute(connection.dialect.defineTable(table, `SELECT * FROM ${view}`));
    return true;
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
    if (!isUri(name)) return false;
    throw unreadableInCluster(name, error);
  }
}

async function loadFile(backend: Backend, name: string, path: string): Promise<readonly Diagnostic[]> {
  const connection = await backend.connect();
  const { dialect } = backend;
  if (/\.(arrows?|feather|ipc)$/i.test(path))
    throw new EdqCheckError(
      'unreadable-reference',
      `${path} is an Arrow file, which cannot be read. Save it as Parquet.`,
    );
  const source = fileSource(path);
  const staged = await stageFromHere(backend, source, { wanted: [] });
  try {
    if (connection.importParquet && staged.fileKind === 'parquet')
      await connection.importParquet(name, fileChunks(path));
    else {
      const columns = nameColumns(path, staged.columns, [], [], []);
      const text = await loadTypedTable(`${name}_text`, {
        source,
        staged,
        columns,
        visible: [...columns.keys()],
        nulls: [],
      });
      await refuseFaultyLookup(connection, text);
      const list = columns.map((column) => dialect.identifier(column.name)).join(', ');
      const query = `SELECT ${list} FROM (${typedQuery(text, dialect)}) AS typed ORDER BY ${RECORD}`;
      await connection.execute(dialect.defineTable(name, query));
    }
    return staged.warnings();
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
    throw new EdqCheckError('unreadable-reference', `${path} is damaged. Copy or export it again.`);
  } finally {
    staged.close();
  }
}

/** Adds the entity that describes the submitted file, unless a file of reference data stands in for it. */
export async function describeFile(
  entities: Entities,
  { entity, facts }: SubmissionRules['about'],
  file: NamedFile,
  now: Date,
): Promise<void> {
  if (entities.references.has(entity)) return;
  const { identifier, text, types } = entities.dialect;
  const ending = endingOf(file);
  const { size } = file.inCluster ?? statSync(file.path);
  const time = now.toISOString().slice(0, -1);
  const texts = { file_name: basename(file.name, ending), file_extension: ending.slice(1), ...facts };
  const columns = [
    ...Object.entries(texts).map(([name, value]) => [name, value, types.text] as const),
    ['file_size', size === null ? null : String(size), types.integer],
    ['datetime_received', time, types.datetime],
    ['date_updated', time.slice(0, 10), types.date],
    ['time_updated', time, types.datetime],
  ] as const;
  const list = columns.map(
    ([name, value, type]) =>
      `CAST(${value === null ? 'NULL' : text(value)} AS ${type}) AS ${identifier(name)}`,
  );
  entities.references.set(entity, await entities.store(`SELECT ${list.join(', ')}`));
}
