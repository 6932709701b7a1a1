import type { Diagnostic } from '../model/diagnostic.js';
import { EdqCheckError } from '../model/error.js';
import type { Finding } from '../model/finding.js';
import { quote } from '../model/names.js';
import type { RuleSet } from '../model/rule-set.js';
import type { InputSummary, RecordCounts, Status, Summary } from '../model/summary.js';
import { parseTolerance, type Tolerance, tolerates } from '../model/tolerance.js';
import { findingsFormat, findingsHead } from '../reports/finding-lines.js';
import { Sandbox } from '../sandbox/sandbox.js';
import { Binder } from './binder.js';
import { checkSource, type Progress, type RunContext } from './check-source.js';
import type { CheckOptions, Input } from './options.js';
import { Outputs, refuseOverwriting, splitPaths } from './outputs.js';
import { refuseBadEngine } from './plan.js';
import { invalidates, warnOfUncountedRules } from './select-rules.js';
import { listSources } from './sources.js';
import { Tally } from './tally.js';

export interface RunResult {
  readonly summary: Summary;
  /** The first few findings of each rule, by its id. */
  readonly examples: ReadonlyMap<string, readonly Finding[]>;
}

export async function runCheck(
  ruleSet: RuleSet,
  inputs: readonly Input[],
  options: CheckOptions,
  onProgress?: (progress: Progress) => void,
): Promise<RunResult> {
  const { sources, warnings: folderWarnings } = listSources(inputs);
  const { signal, errorsFile } = options;
  signal?.throwIfAborted();
  refuseBadEngine(options);
  refuseBadHeaderRow(options);
  const tolerance = readTolerance(options.maxFailed ?? 0);
  const binder = new Binder(ruleSet, options);
  const valid = splitPaths('--valid', options.validFile, sources);
  const invalid = splitPaths('--invalid', options.invalidFile, sources);
  const demand = {
    invalidates: binder.rules.map(invalidates(ruleSet, options.failOn)),
    findings: options.onFinding !== undefined,
    errors: errorsFile === undefined ? undefined : findingsFormat(errorsFile),
    valid: valid.length > 0,
    invalid: invalid.length > 0,
  };
  refuseOverwriting(
    [...ruleSet.files, ...sources.map(({ file }) => file)],
    [errorsFile ?? [], valid, invalid].flat(),
  );

  const tally = new Tally(binder.rules);
  const outputs = new Outputs();
  const sandbox = new Sandbox(options.now ?? null);
  const stopScripts = (): void => void sandbox.close();
  signal?.addEventListener('abort', stopScripts);
  try {
    const head = demand.errors ? findingsHead(demand.errors, [...new Set(options.keys)]) : '';
    const errors = errorsFile === undefined ? undefined : await outputs.create(errorsFile, head);
    const run: RunContext = {
      options,
      binder,
      demand,
      sandbox,
      tally,
      outputs,
      errorsFile: errors,
      onProgress,
    };
    const warnings = [
      ...ruleSet.warnings,
      ...binder.warnings,
      ...warnOfUncountedRules(binder.rules, demand.invalidates),
      ...folderWarnings,
    ];
    const summaries: InputSummary[] = [];
    let engine = 'interpreter';
    for (const [index, source] of sources.entries()) {
      const before = tally.recordCounts();
      const {
        readAs,
        error,
        warnings: own,
        engine: used,
      } = await checkSource(run, source, { valid: valid[index], invalid: invalid[index] });
      if (error !== null && sources.length === 1) throw error;
      const counts = tally.recordCounts(before);
      const { name } = source;
      const fault = error && { code: error.code, message: error.message, place: name };
      summaries.push({
        name,
        status: error ? 'error' : statusOf(counts, tolerance),
        ...counts,
        readAs,
        error: fault,
      });
      warnings.push(...own);
      if (used !== 'interpreter') engine = used;
    }
    signal?.throwIfAborted();
    await outputs.publish();
    return { summary: summarise(engine, tally, summaries, warnings, tolerance), examples: tally.examples };
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener('abort', stopScripts);
    await outputs.discard();
    await sandbox.close();
  }
}

function summarise(
  engine: string,
  tally: Tally,
  inputs: InputSummary[],
  warnings: Diagnostic[],
  tolerance: Tolerance,
): Summary {
  const counts = tally.recordCounts();
  return {
    version: 1,
    status: inputs.some(({ error }) => error !== null) ? 'failed' : statusOf(counts, tolerance),
    engine,
    ...counts,
    findings: tally.findingCounts(),
    inputs,
    rules: tally.ruleSummaries(),
    warnings,
  };
}

function statusOf({ invalid, records }: RecordCounts, tolerance: Tolerance): Status {
  return tolerates(tolerance, invalid, records) ? 'passed' : 'failed';
}

function readTolerance(given: number | string): Tolerance {
  const tolerance = parseTolerance(String(given));
  if (tolerance !== undefined) return tolerance;
  const message = `--max-failed cannot be ${quote(String(given))}. Give a number of records such as 10, or a share such as 2.5%.`;
  throw new EdqCheckError('bad-option', message);
}

function refuseBadHeaderRow({ header, headerRow }: CheckOptions): void {
  if (headerRow !== undefined && (header === false || !Number.isInteger(headerRow) || headerRow < 1)) {
    throw new EdqCheckError(
      'bad-option',
      '--header-row needs a line number from 1 up, and cannot go with --no-header.',
    );
  }
}
