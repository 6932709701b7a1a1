import { extname, resolve } from 'node:path';
import { type Program, SQL_RULES_OPTIONS } from '../../engines/program.js';
import { fileDigest } from '../../sources/file-digest.js';
import { isDataFile } from '../../sources/list-sources.js';
import type { Reader } from './contract/contract.js';
import { listSubmissionsSql, planSubmissions } from './run/plan-submissions.js';
import { LEVELS, severityCounts, type SubmissionRules } from './submission-rules.js';

const READERS = 'say in their reader_config how a file is read';

/** `files` are those of the rules, which may lie beside the submissions. */
export function programOf(rules: SubmissionRules, files: readonly string[]): Program {
  const { datasets } = rules.contract;
  const endings = ['.xml', ...datasets.flatMap(({ readers }) => [...readers.keys()])];
  const own = new Set(files.map((file) => resolve(file)));
  return {
    options: {
      ...SQL_RULES_OPTIONS,
      reading: READERS,
      noHeader: READERS,
      splits: 'turn a file into entities, which --out writes',
      entityFiles: true,
      watermarks: 'check every record of every file',
    },
    scope: 'input',
    entities: datasets.map(({ name }) => name),
    severities: LEVELS,
    invalidates: severityCounts,
    folders: {
      isWanted: (path) =>
        (isDataFile(path) || endings.includes(extname(path).toLowerCase())) && !own.has(resolve(path)),
      // An XML file is whole by itself, and a `_SUCCESS` may only mark a delivery of several submissions.
      parts: /^part-\d(?!.*\.xml$)/i,
    },
    definitions: () => definitionsOf(rules),
    plan: (sources, context) => Promise.resolve(planSubmissions(rules, sources, context)),
    listSql: (sources, context) => listSubmissionsSql(rules, sources, context),
  };
}

function definitionsOf({
  contract: { datasets },
  steps,
  references,
}: SubmissionRules): Record<string, unknown> {
  const unplaced = (reader: Reader): unknown =>
    reader.kind === 'xml' && reader.schema ? { ...reader, schema: { ...reader.schema, path: null } } : reader;
  return {
    'Files are read differently': datasets.map(({ name, readers }) => [
      name,
      [...readers].map(([ending, reader]) => [ending, unplaced(reader)]),
    ]),
    'The reporting fields have changed': datasets.map(({ keys }) => keys.map(({ name }) => name)),
    'The steps that transform entities have changed': steps
      .filter(({ kind }) => kind !== 'filters')
      .map((step) => ({ ...step, title: null })),
    'The reference data has changed': references.map(({ entity, path }) => [
      entity,
      path && fileDigest(path),
    ]),
  };
}
