import type { StepResult } from '../../../engines/typed/execution.js';
import { cellName, FAULT, RECORD } from '../../../engines/typed/typed-table.js';
import { listStatements, runSteps } from '../steps/run-steps.js';
import { EdqCheckError } from '../../../model/error.js';
import { quote } from '../../../model/names.js';
import type { Watermarks } from '../../../model/rule-result.js';
import type { Pipeline } from '../steps/steps.js';
import type { Rule, RuleSet } from '../../../model/rule-set.js';
import type { RunResult } from '../../../outputs/output.js';
import { type Connection, SqlError } from '../../../backends/connection.js';
import type { Dialect } from '../../../model/dialect.js';
import { isSparkAddress } from '../../../backends/spark/client/address.js';
import type { Progress } from '../../../run/check-source.js';
import type { CheckOptions } from '../../../model/options.js';
import { Run, SPLITS } from '../../../run/run.js';
import { selectRules } from '../../../model/select-rules.js';
import type { Listing, Source } from '../../../sources/list-sources.js';
import type { Section } from '../../../engines/sql/list-statements.js';
import type { InputResult } from '../../../run/summarise.js';
import { deliverTable, refuseFaultyLookup } from './table-events.js';
import { keyNames } from '../../../run/pipeline/finding-keys.js';
import { PipelineInputs } from './staged-tables.js';
import { refuseOtherOptions } from '../../../run/pipeline/pipeline-options.js';

/** Any table may be read by any rule, so one that cannot be read ends the whole run. */
export async function runPipeline(
  ruleSet: RuleSet,
  pipeline: Pipeline,
  { sources, warnings }: Listing,
  given: CheckOptions,
  onProgress?: (progress: Progress) => void,
): Promise<RunResult> {
  const options = { ...given, now: given.now ?? new Date() };
  const { now } = options;
  const inputs = await selectInputs(ruleSet, pipeline, sources, options);
  const files = [...ruleSet.files, ...sources.flatMap(({ path }) => path ?? [])];
  const run = new Run({ ...ruleSet, files }, inputs.judged, options);
  const work = async (): Promise<RunResult> => {
    await inputs.open(
      options,
      isSparkAddress(options.engine) ? await clusterFor(run, inputs.judged) : undefined,
    );
    const keys = keyNames(inputs, options.keys);
    await run.openOutputs(keys);
    const watermarks = await watermarksOf(options);
    const connection = await run.connection();
    const tables = await inputs.load(connection, onProgress);
    const pairs = inputs.opened.map((open, index) => [open, inputs.loaded[index]] as const);
    const lookups = pairs.filter(([{ source }]) => !inputs.judged.includes(source));
    for (const [, table] of lookups) await refuseFaultyLookup(connection, table);
    const execution = await runSteps(
      inputs.steps,
      { ...tables, dialect: connection.dialect, now, watermarks },
      connection,
    );
    const judgements = holdBackWatermarks(execution.results, ruleSet.rules);
    const results: InputResult[] = [];
    for (const pair of pairs)
      if (!lookups.includes(pair)) results.push(await deliverTable(run, connection, pair, judgements, keys));
    const ofLookups = lookups.flatMap(([{ table }]) => table.warnings());
    return run.finish(results, [...warnings, ...inputs.files.warnings, ...ofLookups, ...execution.warnings]);
  };
  return run.complete(() =>
    work()
      .catch(explainFailure)
      .finally(() => inputs.close()),
  );
}

/** Its outputs are refused before the work, if they will not do. */
async function clusterFor(run: Run, judged: readonly Source[]): Promise<Connection> {
  const { refuseBadFolder } = await import('../../../backends/spark/write-records.js');
  for (const source of judged) {
    for (const path of SPLITS.flatMap((split) => run.splitPath(split, source) ?? []))
      refuseBadFolder(path, source);
  }
  return run.connection();
}

/** For a statement that is no rule's. */
function explainFailure(error: unknown): never {
  if (!(error instanceof SqlError)) throw error;
  throw new EdqCheckError(
    'processing-failure',
    `The data could not be checked. The engine said: ${error.message}`,
  );
}

/** The statements that a run would execute. The data is read, since it decides the types of columns. */
export async function pipelineStatements(
  ruleSet: RuleSet,
  pipeline: Pipeline,
  sources: Listing['sources'],
  options: CheckOptions,
  dialect: Dialect,
): Promise<Section[]> {
  const inputs = await selectInputs(ruleSet, pipeline, sources, options);
  const upload: Connection['upload'] = async (_name, _columns, portions) => {
    for await (const rows of portions) Array.from(rows);
  };
  try {
    await inputs.open(options);
    const tables = await inputs.load({ upload, dialect });
    const terms = {
      ...tables,
      dialect,
      now: options.now ?? new Date(),
      watermarks: await watermarksOf(options),
    };
    const notes = inputs.loaded.flatMap(({ name, input, columns }) => [
      `${name} holds the records of ${input} as text, with ${RECORD} and ${FAULT}:`,
      ...columns.map((column, index) => `  ${cellName(index)} is the column ${quote(column.name)}`),
    ]);
    return [{ notes, statements: await listStatements(inputs.steps, terms) }];
  } finally {
    inputs.close();
  }
}

function selectInputs(
  ruleSet: RuleSet,
  pipeline: Pipeline,
  sources: Listing['sources'],
  options: CheckOptions,
): Promise<PipelineInputs> {
  refuseOtherOptions(options, ruleSet.name);
  return PipelineInputs.of(
    pipeline,
    selectRules(ruleSet, options.only),
    sources,
    isSparkAddress(options.engine),
  );
}

async function watermarksOf({ historyFile }: CheckOptions): Promise<Watermarks> {
  if (historyFile === undefined) return () => undefined;
  return (await import('../../../outputs/history/read-history.js')).readWatermarks(historyFile);
}

/** A binding has one watermark, which must not move past records that some of its rules have not seen. */
function holdBackWatermarks(judgements: readonly StepResult[], all: readonly Rule[]): StepResult[] {
  const ran = new Set(judgements.map(({ result }) => result.ruleId));
  const partial = new Set(all.filter(({ id }) => !ran.has(id)).map(({ binding }) => binding?.id));
  const held = new Set(all.filter(({ binding }) => partial.has(binding?.id)).map(({ id }) => id));
  return judgements.map((each) =>
    held.has(each.result.ruleId) ? { ...each, result: { ...each.result, latestTime: null } } : each,
  );
}
