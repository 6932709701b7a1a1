import type { NamedFile } from '../readers/read-submission.js';
import { Entities, type Entity } from '../entities/entities.js';
import { EdqCheckError } from '../../../model/error.js';
import type { Finding } from '../../../model/finding.js';
import { originalOf } from '../submission-rules.js';
import type { EntitySummary } from '../../../model/summary.js';
import { FindingLines } from '../../../outputs/findings/finding-lines.js';
import { SqlError } from '../../../backends/connection.js';
import { ScratchFolder } from '../../../system/scratch-folder.js';
import { spool } from '../../../system/spool.js';
import { noRecords } from '../../../run/check-source.js';
import type { Run } from '../../../run/run.js';
import { abortable, type Source } from '../../../sources/list-sources.js';
import type { InputResult } from '../../../run/summarise.js';
import { warnOfOlderFiles, writeEntities } from './entity-files.js';
import { merged } from './finding-spool.js';
import { type Judged, judgeSubmission, type SubmissionTerms } from './judge-submission.js';
import { SubmissionTally } from './submission-counts.js';

interface SubmissionRun extends SubmissionTerms {
  readonly run: Run;
  readonly references: ReadonlyMap<string, Entity>;
  readonly keys: readonly string[];
}

/** A processing failure is this input's error, and leaves the others to be checked. */
export async function checkSubmission(
  terms: SubmissionRun,
  source: Source,
  folder: string | undefined,
): Promise<InputResult> {
  const { run, rules } = terms;
  const { name, path } = source;
  const connection = await run.connection();
  const entities = new Entities(connection, name, terms.now, new Map(terms.references));
  const tally = new SubmissionTally(terms.ruleOrder, run.options.failOn);
  const base = { name, path, engine: connection.dialect.name, tally, findings: tally };
  const scratch = new ScratchFolder();
  try {
    let judged: Judged;
    try {
      judged = await judgeSubmission(terms, await fileOf(source, terms, scratch), entities, scratch);
    } catch (error) {
      run.options.signal?.throwIfAborted();
      const warnings = folder === undefined ? [] : warnOfOlderFiles(folder, []);
      return { ...base, entities: [], readAs: null, warnings, error: processingFailure(error, name) };
    }
    await deliver(terms, judged, tally, name);
    const rejected = tally.bySeverity.has('submission');
    const { warnings } = entities;
    if (tally.records === 0 && !rejected) warnings.push(noRecords(name));
    if (folder !== undefined) {
      const hidden = rules.contract.cacheOriginals
        ? []
        : judged.raw.map(({ dataset }) => originalOf(dataset.name));
      const names = [...entities.named].filter(
        ([key, { dataset }]) => dataset !== undefined || !hidden.includes(key),
      );
      const written = rejected
        ? []
        : await writeEntities(
            run,
            entities,
            names.map(([key]) => key),
            folder,
          );
      warnings.push(...warnOfOlderFiles(folder, written));
    }
    return {
      ...base,
      rejected,
      entities: summaries(terms, judged, entities),
      readAs: judged.readAs,
      warnings,
      error: null,
    };
  } finally {
    scratch.remove();
  }
}

function processingFailure(error: unknown, name: string): EdqCheckError {
  // The loss of a cluster is no one file's failure.
  if (error instanceof EdqCheckError && !error.code.startsWith('spark-')) return error;
  if (!(error instanceof SqlError)) throw error;
  return new EdqCheckError('processing-failure', `${name} could not be checked: ${error.message}`);
}

/** The ending of a name picks the reader, so a stream is given the ending if the contract has only one. */
async function fileOf(
  { name, path, file, open }: Source,
  { rules, run }: SubmissionRun,
  scratch: ScratchFolder,
): Promise<NamedFile> {
  const connection = await run.connection();
  const cluster = connection.dialect.isRemote ? await import('../spark/submission-in-cluster.js') : undefined;
  const fileAt = async (name: string, path: string): Promise<NamedFile> => ({
    name,
    path,
    inCluster: await cluster?.submissionInCluster(connection, path, scratch),
  });
  if (path !== undefined) return fileAt(name, path);
  const endings = new Set(rules.contract.datasets.flatMap(({ readers }) => [...readers.keys()]));
  const ending = typeof file !== 'string' && endings.size === 1 ? [...endings][0] : '';
  return fileAt(name + ending, await spool(abortable(open(), run.options.signal), scratch));
}

/** Dataset by dataset, and last the findings that belong to none. */
async function deliver(
  { run, ruleOrder, keys }: SubmissionRun,
  judged: Judged,
  tally: SubmissionTally,
  input: string,
): Promise<void> {
  const { demand } = run;
  const lines = demand.errors && new FindingLines(demand.errors, input, keys);
  const filters = new Set(judged.filters.map(({ filter }) => filter.ruleId));
  const send = async (findings: readonly Finding[], ofRecords: boolean): Promise<void> => {
    tally.count(findings, ofRecords, (ruleId) => !filters.has(ruleId));
    if (lines) {
      for (const finding of findings) lines.add(finding);
      await run.deliver({ kind: 'bytes', output: 'errors', bytes: lines.bytes.take() }, { tally });
    }
    if (demand.findings) await run.deliver({ kind: 'findings', findings, records: undefined }, { tally });
  };
  tally.begin(judged);
  if (judged.refusals.length > 0) await send(judged.refusals, false);
  for (const dataset of [...judged.raw.map((raw) => raw.dataset.name), undefined]) {
    const streams = judged.streams.filter(({ source }) => source === dataset).map(({ findings }) => findings);
    for await (const portion of merged(streams, ruleOrder)) await send(portion, dataset !== undefined);
  }
}

function summaries({ rules }: SubmissionRun, { raw }: Judged, { named }: Entities): EntitySummary[] {
  return rules.contract.datasets.map(({ name }) => {
    const left = named.get(name) ?? [...named.values()].find(({ dataset }) => dataset === name);
    const records = raw.find(({ dataset }) => dataset.name === name)?.records ?? 0;
    return { name, records, remaining: left?.rows ?? 0 };
  });
}
