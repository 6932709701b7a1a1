import { EdqCheckError } from '../model/error.js';
import type { RuleSet } from '../model/rule-set.js';
import type { RunResult } from '../outputs/output.js';
import { isSparkAddress } from '../backends/spark/client/address.js';
import { checkSource, type Progress } from './check-source.js';
import type { CheckOptions, Input } from '../model/options.js';
import { refuseBadEngine } from './plan.js';
import { Run } from './run.js';
import { listSources } from '../sources/list-sources.js';
import type { InputResult } from './summarise.js';

/** Rules that name their tables need no data where there is a catalog. */
export function readsCatalog(
  { pipeline }: RuleSet,
  inputs: readonly Input[],
  engine: string | undefined,
): boolean {
  return inputs.length === 0 && pipeline !== undefined && isSparkAddress(engine);
}

export async function runCheck(
  ruleSet: RuleSet,
  inputs: readonly Input[],
  options: CheckOptions,
  onProgress?: (progress: Progress) => void,
): Promise<RunResult> {
  options.signal?.throwIfAborted();
  refuseBadEngine(options);
  refuseBadHeaderRow(options);
  if (ruleSet.submission !== undefined) {
    const { runSubmissions } = await import('../formats/dve/run/program.js');
    return runSubmissions(ruleSet, ruleSet.submission, inputs, options, onProgress);
  }
  if (options.outFolder !== undefined) {
    const message = `--out writes the entities of a DVE dischema, which ${ruleSet.name} is not. For the records that passed, use --valid.`;
    throw new EdqCheckError('bad-option', message);
  }
  const { sources, warnings } = readsCatalog(ruleSet, inputs, options.engine)
    ? { sources: [], warnings: [] }
    : listSources(inputs, undefined, options.engine);
  if (ruleSet.pipeline !== undefined) {
    const { runPipeline } = await import('../formats/clouddq/run/program.js');
    return runPipeline(ruleSet, ruleSet.pipeline, { sources, warnings }, options, onProgress);
  }
  if (options.progressWatermark === false) {
    const message = `--no-progress-watermark is for incremental CloudDQ rules, which ${ruleSet.name} does not hold. Leave it out.`;
    throw new EdqCheckError('bad-option', message);
  }
  const run = new Run(ruleSet, sources, options);
  return run.complete(async () => {
    await run.openOutputs();
    const check = isSparkAddress(options.engine)
      ? (await import('./spark/check-in-cluster.js')).checkInCluster
      : checkSource;
    const results: InputResult[] = [];
    for (const source of sources) {
      const result = await check(run, source, onProgress);
      if (result.error !== null && sources.length === 1) throw result.error;
      results.push(result);
    }
    return run.finish(results, warnings);
  });
}

function refuseBadHeaderRow({ header, headerRow }: CheckOptions): void {
  if (headerRow !== undefined && (header === false || !Number.isInteger(headerRow) || headerRow < 1)) {
    throw new EdqCheckError(
      'bad-option',
      '--header-row needs a line number from 1 up, and cannot go with --no-header.',
    );
  }
}
