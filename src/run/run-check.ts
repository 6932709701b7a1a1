import type { Backend } from '../backends/backend.js';
import { backendFor } from '../backends/backends.js';
import { SqlError } from '../backends/connection.js';
import type { Job, LoadedRules, RunContext } from '../engines/program.js';
import { type Diagnostic, EdqCheckError, InputError } from '../model/error.js';
import type { InputFacts, RequestedOutputs, RunEvent } from '../model/events.js';
import { columnOfTag } from '../model/expression.js';
import type { CheckOptions, Input } from '../model/options.js';
import type { Watermarks } from '../model/rule-result.js';
import { selectRules } from '../model/rule-set.js';
import type { Summary } from '../model/summary.js';
import type { OutputContext } from '../outputs/output.js';
import { Outputs } from '../outputs/outputs.js';
import { listSources } from '../sources/list-sources.js';
import { progressReporter, type Source } from '../sources/source.js';
import { warnOfFooter } from './footer-hint.js';
import { passCriteria, warnOfUncountedRules, withSeveritiesApart } from './pass-criteria.js';
import { warnOfSettings } from './setting-hints.js';
import { type InputResult, summarise } from './summarise.js';
import { Tally } from './tally.js';
import { validateOptions } from './validate-options.js';

/** The one driver: it takes the events of any program, on any back end, to the outputs. */
export async function runCheck(
  loaded: LoadedRules,
  inputs: readonly Input[],
  options: CheckOptions,
): Promise<Summary> {
  const { signal } = options;
  signal?.throwIfAborted();
  const backend = backendFor(options.engine);
  const context = runContext(loaded, options, backend);
  const listing = sourcesFor(loaded, inputs, backend);
  const outputs = new Outputs(options, [...loaded.files, ...listing.sources.map(({ file }) => file)]);
  let job: Job | undefined;
  const stop = async (): Promise<void> => {
    await job?.close?.();
    await backend.close();
  };
  const onAbort = (): void => void stop();
  signal?.addEventListener('abort', onAbort);
  try {
    job = await loaded.program.plan(listing.sources, context);
    await outputs.open(job.inputs, outputContext(loaded, job, context));
    for (const source of job.inputs)
      for (const path of splitsOf(outputs.requested(source)))
        backend.cluster?.validateOutput(path, source.name);
    const { rules, criteria } = context;
    const shared = await job.start(outputs.requested());
    const results: InputResult[] = [];
    for (const source of job.inputs) results.push(await checkInput(source, job, outputs, context));
    const warnings = [
      ...loaded.warnings,
      ...warnOfUncountedRules(rules, criteria.invalidates),
      ...listing.warnings,
      ...shared,
    ];
    const result = summarise(results, { ...criteria, rules }, warnings);
    await outputs.finish(result);
    for (const example of [...result.examples.values()].flat()) options.onExample?.(example);
    return result.summary;
  } catch (error) {
    signal?.throwIfAborted();
    if (!(error instanceof SqlError)) throw error;
    throw new EdqCheckError(
      'processing-failure',
      `The data could not be checked. The engine said: ${error.message}`,
    );
  } finally {
    signal?.removeEventListener('abort', onAbort);
    await outputs.close();
    await stop();
  }
}

export function runContext(loaded: LoadedRules, given: CheckOptions, backend: Backend): RunContext {
  const options = withSeveritiesApart(loaded, given);
  validateOptions(loaded, options);
  const { historyFile, now = new Date() } = options;
  const rules = selectRules(loaded, options.only);
  const watermarks = async (): Promise<Watermarks> =>
    historyFile === undefined
      ? () => undefined
      : (await import('../outputs/history/read-history.js')).readWatermarks(historyFile);
  return {
    ruleSet: loaded,
    rules,
    criteria: passCriteria(loaded, rules, options),
    options,
    now,
    backend,
    watermarks,
  };
}

/** Rules that name their tables need no data where there is a catalog. */
export function sourcesFor(
  { program }: LoadedRules,
  inputs: readonly Input[],
  { cluster }: Partial<Backend> = {},
): ReturnType<typeof listSources> {
  if (inputs.length === 0 && !(cluster && program.scope === 'run'))
    throw new EdqCheckError('no-input', 'There is no data to check. Name a data file.');
  const { isWanted, parts } = program.folders ?? {};
  return listSources(inputs, {
    isWanted,
    isOneInput: (folder) => cluster?.holdsParts(folder, parts) ?? false,
  });
}

function outputContext(
  { name, program }: LoadedRules,
  job: Job,
  { rules, criteria, options, now }: RunContext,
): OutputContext {
  const { failOn, maxFailed, progressWatermark = true } = options;
  return {
    rulesName: name,
    rules,
    invalidates: criteria.invalidates,
    columnFor: job.columnFor ?? columnOfTag,
    keys: [...new Set(job.keys)],
    hasEntities: program.entities !== undefined,
    maxFailed: maxFailed?.toString(),
    failOn,
    now,
    earlier: new Map(),
    progressWatermark,
  };
}

const splitsOf = ({ splits }: RequestedOutputs): string[] =>
  Object.values(splits).filter((path) => path !== undefined);

async function checkInput(
  source: Source,
  job: Job,
  outputs: Outputs,
  context: RunContext,
): Promise<InputResult> {
  const { rules, options, backend } = context;
  const requested = outputs.requested(source);
  const tally = new Tally(rules.length);
  const warnings: Diagnostic[] = [];
  const facts: InputFacts = { engine: 'interpreter', readAs: null };
  const report = progressReporter(source, options);
  const take = async (event: RunEvent): Promise<unknown> => {
    switch (event.kind) {
      case 'counts':
        return tally.add(event.counts, event.examples, event.endRecords);
      case 'findings':
        return outputs.add(event);
      case 'bytes':
        return outputs.write(source, event.path, event.bytes);
      case 'facts':
        return Object.assign(facts, event.facts);
      case 'warnings':
        return warnings.push(...event.warnings);
    }
  };
  let error: InputError | null = null;
  // A file that cannot be made should end the run before the work, not after it.
  for (const path of backend.cluster ? [] : splitsOf(requested)) await outputs.write(source, path, '');
  try {
    for await (const event of job.check(source, requested)) {
      options.signal?.throwIfAborted();
      await take(event);
      report(tally);
    }
    if (tally.records === 0 && !facts.rejected) {
      const message = 'There are no records, so nothing was checked. If there should be, check the export.';
      warnings.push({ code: 'no-records', message, place: source.name });
    }
    warnings.push(...warnOfSettings(source.name, tally, context));
    if (options.footerRows === undefined) warnings.push(...warnOfFooter(source.name, tally, warnings));
  } catch (thrown) {
    const isOwn = thrown instanceof InputError && thrown.input === source.name;
    if (!isOwn || job.inputs.length === 1 || options.signal?.aborted) throw thrown;
    error = thrown;
  }
  await outputs.endInput(error === null);
  return { ...facts, source, tally, warnings, error };
}
