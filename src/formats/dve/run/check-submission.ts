import { SqlError } from '../../../backends/connection.js';
import { isOfInput } from '../../../backends/spark/cluster-errors.js';
import type { RunContext } from '../../../engines/program.js';
import { EdqCheckError, InputError } from '../../../model/error.js';
import type { RunEvent } from '../../../model/events.js';
import type { Finding } from '../../../model/finding.js';
import type { EntitySummary } from '../../../model/summary.js';
import type { Source } from '../../../sources/source.js';
import { ScratchFolder } from '../../../system/scratch-folder.js';
import { Spool } from '../../../system/spool.js';
import type { Contract } from '../contract/contract.js';
import { Entities, type Entity } from '../entities/entities.js';
import type { NamedFile } from '../readers/read-submission.js';
import { originalOf } from '../submission-rules.js';
import { warnOfOlderFiles, writeEntities } from './entity-files.js';
import { merged } from './finding-spool.js';
import { type Judged, judgeSubmission, type SubmissionTerms } from './judge-submission.js';
import { countFindings, startingCounts } from './submission-counts.js';

/** A processing failure is this input's error, and leaves the others to be checked. `folder` takes its entities. */
export async function* checkSubmission(
  source: Source,
  folder: string | undefined,
  terms: SubmissionTerms & { readonly references: ReadonlyMap<string, Entity> },
  context: RunContext,
): AsyncGenerator<RunEvent> {
  const { backend, options } = context;
  const { contract } = terms.rules;
  const entities = new Entities(await backend.connect(), source.name, terms.now, new Map(terms.references));
  const [scratch, spool] = [new ScratchFolder(), new Spool<Finding>()];
  yield { kind: 'facts', facts: { engine: backend.dialect.name, entities: [] } };
  try {
    let judged: Judged;
    try {
      judged = await judgeSubmission(
        terms,
        await fileOf(source, contract, context, scratch),
        entities,
        spool,
      );
    } catch (error) {
      if (folder !== undefined) yield { kind: 'warnings', warnings: warnOfOlderFiles(folder, []) };
      throw processingFailure(error, source.name);
    }
    yield { kind: 'counts', counts: startingCounts(judged, terms.ruleOrder) };
    let rejected = false;
    for (const [findings, ofRecords] of portionsOf(judged, terms)) {
      rejected ||= findings.some(({ severity }) => severity === 'submission');
      yield {
        kind: 'counts',
        counts: countFindings(findings, ofRecords, judged, terms.ruleOrder, options.failOn),
        examples: findings,
      };
      yield { kind: 'findings', findings };
    }
    yield { kind: 'warnings', warnings: entities.warnings };
    if (folder !== undefined) {
      const hidden = contract.cacheOriginals ? [] : judged.raw.map(({ dataset }) => originalOf(dataset.name));
      const names = [...entities.named].flatMap(([name, { dataset }]) =>
        dataset !== undefined || !hidden.includes(name) ? name : [],
      );
      yield* writeEntities(backend, entities, rejected ? [] : names, folder);
    }
    yield {
      kind: 'facts',
      facts: { rejected, entities: summaries(terms, judged, entities), readAs: judged.readAs },
    };
  } finally {
    spool.close();
    scratch.remove();
  }
}

function processingFailure(error: unknown, name: string): unknown {
  if (error instanceof SqlError)
    return new InputError(
      name,
      new EdqCheckError('processing-failure', `${name} could not be checked: ${error.message}`),
    );
  return isOfInput(error) ? new InputError(name, error) : error;
}

/** The ending of a name picks the reader, so a stream is given the ending if the contract has only one. */
async function fileOf(
  source: Source,
  { datasets }: Contract,
  { backend, options }: RunContext,
  scratch: ScratchFolder,
): Promise<NamedFile> {
  const { path } = await source.repeatable(scratch, options.signal);
  if (path === undefined)
    throw new EdqCheckError(
      'no-reader',
      `${source.name} is not a file, and a dischema reads only files. Export it first.`,
    );
  const endings = new Set(datasets.flatMap(({ readers }) => [...readers.keys()]));
  const name = source.name + (typeof source.file !== 'string' && endings.size === 1 ? [...endings][0] : '');
  if (backend.cluster === undefined) return { name, path };
  const { submissionInCluster } = await import('../spark/submission-in-cluster.js');
  return { name, path, inCluster: await submissionInCluster(await backend.connect(), path, scratch) };
}

/** Dataset by dataset, and last the findings that belong to none. Each portion says whether it is about a dataset's records. */
function* portionsOf(
  judged: Judged,
  { ruleOrder }: SubmissionTerms,
): Generator<[readonly Finding[], boolean]> {
  if (judged.refusals.length > 0) yield [judged.refusals, false];
  for (const dataset of [...judged.raw.map((raw) => raw.dataset.name), undefined]) {
    const streams = judged.streams.filter(({ source }) => source === dataset).map(({ findings }) => findings);
    for (const portion of merged(streams, ruleOrder)) yield [portion, dataset !== undefined];
  }
}

function summaries({ rules }: SubmissionTerms, { raw }: Judged, { named }: Entities): EntitySummary[] {
  return rules.contract.datasets.map(({ name }) => {
    const left = named.get(name) ?? [...named.values()].find(({ dataset }) => dataset === name);
    const records = raw.find(({ dataset }) => dataset.name === name)?.records ?? 0;
    return { name, records, remaining: left?.rows ?? 0 };
  });
}
