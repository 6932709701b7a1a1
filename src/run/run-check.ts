import { EdqCheckError } from '../model/error.js';
import type { RuleSet } from '../model/rule-set.js';
import type { RunResult } from '../reports/report.js';
import { isSparkAddress } from '../sql/spark/address.js';
import { checkSource, type Progress } from './check-source.js';
import type { CheckOptions, Input } from './options.js';
import { refuseBadEngine } from './plan.js';
import { Run } from './run.js';
import { listSources } from './sources.js';
import type { InputResult } from './summarise.js';

export async function runCheck(
  ruleSet: RuleSet,
  inputs: readonly Input[],
  options: CheckOptions,
  onProgress?: (progress: Progress) => void,
): Promise<RunResult> {
  const { sources, warnings } = listSources(inputs, options.engine);
  const { signal } = options;
  signal?.throwIfAborted();
  refuseBadEngine(options);
  refuseBadHeaderRow(options);
  if (ruleSet.pipeline !== undefined) {
    const { runPipeline } = await import('./pipeline/run-pipeline.js');
    return runPipeline(ruleSet, ruleSet.pipeline, { sources, warnings }, options, onProgress);
  }
  if (options.progressWatermark === false) {
    const message = `--no-progress-watermark is for incremental CloudDQ rules, which ${ruleSet.name} does not hold. Leave it out.`;
    throw new EdqCheckError('bad-option', message);
  }
  const run = new Run(ruleSet, sources, options);
  const stop = (): void => void run.stop();
  signal?.addEventListener('abort', stop);
  try {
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
    return await run.finish(results, warnings);
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener('abort', stop);
    await run.close();
  }
}

function refuseBadHeaderRow({ header, headerRow }: CheckOptions): void {
  if (headerRow !== undefined && (header === false || !Number.isInteger(headerRow) || headerRow < 1)) {
    throw new EdqCheckError(
      'bad-option',
      '--header-row needs a line number from 1 up, and cannot go with --no-header.',
    );
  }
}
