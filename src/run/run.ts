import type { Diagnostic } from '../model/diagnostic.js';
import { EdqCheckError } from '../model/error.js';
import { quote } from '../model/names.js';
import type { RuleSet } from '../model/rule-set.js';
import { parseTolerance, type Tolerance } from '../model/tolerance.js';
import { findingsFormat, findingsHead } from '../outputs/findings/finding-lines.js';
import type { OutputFile } from '../outputs/output-file.js';
import { reportKind } from '../outputs/output-kinds.js';
import type { OpenOutput, Output, OutputContext, RunResult } from '../outputs/output.js';
import { Sandbox } from '../language/sandbox/sandbox.js';
import { connect } from '../backends/backends.js';
import type { Connection } from '../backends/connection.js';
import type { BatchResult, RequestedOutputs } from '../engines/batch-events.js';
import { Binder } from '../engines/binder.js';
import type { CheckOptions } from '../model/options.js';
import { Outputs, refuseOverwriting, splitPaths } from '../outputs/output-paths.js';
import { invalidates, warnOfUncountedRules } from '../model/select-rules.js';
import type { Source } from '../sources/list-sources.js';
import { type InputResult, type PassCriteria, summarise } from './summarise.js';
import type { Tally } from './tally.js';

export const SPLITS = ['valid', 'invalid'] as const;

type Split = (typeof SPLITS)[number];

/** Where the results of one input go, besides the outputs of the whole run. */
export interface Destination extends Partial<Record<Split, OutputFile>> {
  readonly tally: Tally;
}

/** What the inputs of one run share: the selected rules, the sandbox and the outputs. */
export class Run {
  readonly binder: Binder;
  readonly outputs = new Outputs();
  readonly sandbox: Sandbox;
  private readonly standard: PassCriteria;
  private readonly splits: Readonly<Record<Split, readonly string[]>>;
  private readonly reports: Output[] = [];
  private readonly claimed: string[] = [];
  private connecting: Promise<Connection> | undefined;
  /** Publishes the outputs and, if there is a history, adds the run to it. */
  private commit: (result: RunResult) => Promise<void> = () => this.outputs.publish();
  private errorsFile: OutputFile | undefined;

  constructor(
    readonly ruleSet: RuleSet,
    private readonly sources: readonly Source[],
    readonly options: CheckOptions,
  ) {
    const tolerance = readTolerance(options.maxFailed ?? 0);
    this.binder = new Binder(ruleSet, options);
    const { rules } = this.binder;
    this.standard = { rules, invalidates: rules.map(invalidates(ruleSet, options.failOn)), tolerance };
    this.splits = {
      valid: splitPaths('--valid', options.validFile, sources),
      invalid: splitPaths('--invalid', options.invalidFile, sources),
    };
    this.sandbox = new Sandbox(options.now ?? null);
  }

  /** Complete once the outputs are open. */
  get demand(): RequestedOutputs {
    const { onFinding, errorsFile, validFile, invalidFile } = this.options;
    return {
      invalidates: this.standard.invalidates,
      findings: onFinding !== undefined || this.reports.some(({ wants }) => wants !== 'summary'),
      records: (['records', 'samples'] as const).find((kind) =>
        this.reports.some(({ wants }) => wants === kind),
      ),
      errors: errorsFile === undefined ? undefined : findingsFormat(errorsFile),
      valid: validFile !== undefined,
      invalid: invalidFile !== undefined,
    };
  }

  /** Opened when first needed. */
  connection(): Promise<Connection> {
    return (this.connecting ??= connect(this.options.engine));
  }

  splitPath(split: Split, source: Source): string | undefined {
    return this.splits[split].at(this.sources.indexOf(source));
  }

  /** Does the work of the run, which the signal can stop, and then lets go of everything. */
  async complete(work: () => Promise<RunResult>): Promise<RunResult> {
    const { signal } = this.options;
    const stop = (): void => void this.stop();
    signal?.addEventListener('abort', stop);
    try {
      return await work();
    } catch (error) {
      signal?.throwIfAborted();
      throw error;
    } finally {
      signal?.removeEventListener('abort', stop);
      await this.close();
    }
  }

  /** Refuses paths that are inputs, or are taken by another output. */
  claim(paths: readonly string[]): void {
    this.claimed.push(...paths);
    refuseOverwriting([...this.ruleSet.files, ...this.sources.map(({ file }) => file)], this.claimed);
  }

  /** Before any data is read, so that a long run cannot end in a name that will not do. */
  async openOutputs(keyNames = this.options.keys): Promise<void> {
    const { errorsFile, dqSummaryFile, historyFile, reportFiles = [] } = this.options;
    const { valid, invalid } = this.splits;
    this.claim(
      [errorsFile, dqSummaryFile, historyFile, reportFiles, valid, invalid].flatMap((path) => path ?? []),
    );
    let context = this.reportContext([...new Set(keyNames)]);
    if (errorsFile !== undefined) {
      const head = findingsHead(findingsFormat(errorsFile), context.keys, context.hasEntities);
      this.errorsFile = await this.outputs.create(errorsFile, head);
    }
    if (historyFile !== undefined) {
      const { openHistory } = await import('../outputs/history/open-history.js');
      const history = await openHistory(historyFile, this.ruleSet.name);
      context = { ...context, earlier: history.earlier };
      this.commit = (result) => history.record(result, context, () => this.outputs.publish());
    }
    if (dqSummaryFile !== undefined) {
      const { dqSummaryReport } = await import('../outputs/dq-summary.js');
      await this.addReport(dqSummaryFile, dqSummaryReport(dqSummaryFile), context);
    }
    for (const path of reportFiles) await this.addReport(path, await reportKind(path), context);
  }

  private reportContext(keys: readonly string[]): OutputContext {
    const { failOn, maxFailed, now = new Date(), progressWatermark = true } = this.options;
    const { rules, invalidates } = this.standard;
    return {
      rulesName: this.ruleSet.name,
      rules,
      invalidates,
      columnFor: (tag) => this.binder.columnFor(tag),
      keys,
      hasEntities: this.ruleSet.submission !== undefined,
      maxFailed: maxFailed?.toString(),
      failOn,
      now,
      earlier: new Map(),
      progressWatermark,
    };
  }

  private async addReport(path: string, open: OpenOutput, context: OutputContext): Promise<void> {
    this.reports.push(await open(await this.outputs.create(path, ''), context));
  }

  async deliver(result: BatchResult, destination: Destination): Promise<void> {
    const { onFinding, signal } = this.options;
    signal?.throwIfAborted();
    switch (result.kind) {
      case 'counts':
        return destination.tally.add(result.counts, result.examples);
      case 'bytes':
        return (result.output === 'errors' ? this.errorsFile : destination[result.output])?.write(
          result.bytes,
        );
      case 'findings':
        for (const report of this.reports) await report.add?.(result);
        if (onFinding === undefined) return;
        for (const finding of result.findings) {
          await onFinding(finding);
          signal?.throwIfAborted();
        }
    }
  }

  async finish(inputs: readonly InputResult[], warnings: readonly Diagnostic[]): Promise<RunResult> {
    const { ruleSet, binder, standard } = this;
    const uncounted = warnOfUncountedRules(standard.rules, standard.invalidates);
    const result = summarise(inputs, standard, [
      ...ruleSet.warnings,
      ...binder.warnings,
      ...uncounted,
      ...warnings,
    ]);
    for (const report of this.reports) await report.finish(result);
    this.options.signal?.throwIfAborted();
    await this.commit(result);
    return result;
  }

  /** Ends the scripts and queries that are under way. */
  async stop(): Promise<void> {
    await this.sandbox.close();
    await (await this.connecting?.catch(() => undefined))?.close();
  }

  async close(): Promise<void> {
    for (const report of this.reports) report.close?.();
    await this.outputs.discard();
    await this.stop();
  }
}

function readTolerance(given: number | string): Tolerance {
  const tolerance = parseTolerance(String(given));
  if (tolerance !== undefined) return tolerance;
  const message = `--max-failed cannot be ${quote(String(given))}. Give a number of records such as 10, or a share such as 2.5%.`;
  throw new EdqCheckError('bad-option', message);
}
