import { extname } from 'node:path';
import { EdqCheckError } from '../model/error.js';
import type { Portion, RequestedOutputs, SplitPaths } from '../model/events.js';
import type { CheckOptions } from '../model/options.js';
import type { Source } from '../sources/source.js';
import { findingsFile } from './findings/finding-lines.js';
import { OutputFile } from './output-file.js';
import { refuseOverwriting, splitPaths } from './output-paths.js';
import type { OpenOutput, Output, OutputContext, RunResult } from './output.js';

const KINDS = new Map<string, () => Promise<{ openReport: OpenOutput }>>([
  ['.html', () => import('./html/html-report.js')],
  ['.htm', () => import('./html/html-report.js')],
  ['.xml', () => import('./junit.js')],
  ['.md', () => import('./markdown.js')],
  ['.xlsx', () => import('./excel/excel-report.js')],
  ['.json', () => import('./summary-json.js')],
]);

/** An option that names files, and what is written to each. */
interface OutputKind {
  readonly option: 'errorsFile' | 'dqSummaryFile' | 'reportFiles';
  load(path: string): OpenOutput | Promise<OpenOutput>;
}

const OUTPUT_KINDS: readonly OutputKind[] = [
  { option: 'errorsFile', load: findingsFile },
  { option: 'dqSummaryFile', load: async (path) => (await import('./dq-summary.js')).dqSummaryReport(path) },
  { option: 'reportFiles', load: reportKind },
];

/** All that one run writes. The files appear together when it ends well, and otherwise not at all. */
export class Outputs {
  private readonly outputs: Output[] = [];
  private readonly files = new Set<OutputFile>();
  /** By path, those that belong to the input which is being checked. */
  private readonly ofInput = new Map<string, OutputFile>();
  private readonly claimed: string[] = [];
  private readonly splits = new Map<Source, SplitPaths>();
  /** Publishes the files and, if there is a history, adds the run to it. */
  private commit: (result: RunResult) => Promise<void> = () => this.publish();

  constructor(
    private readonly options: CheckOptions,
    /** The paths or descriptors of all that the run reads. */
    private readonly read: readonly (string | number | undefined)[],
  ) {}

  /** Before any record is read, so that a long run cannot end in a name that will not do. */
  async open(inputs: readonly Source[], given: OutputContext): Promise<void> {
    const { options } = this;
    const { historyFile, onFinding, signal } = options;
    const valid = splitPaths('--valid', options.validFile, inputs);
    const invalid = splitPaths('--invalid', options.invalidFile, inputs);
    inputs.forEach((source, at) => this.splits.set(source, { valid: valid.at(at), invalid: invalid.at(at) }));
    const named = OUTPUT_KINDS.flatMap((kind) =>
      [options[kind.option] ?? []].flat().map((path) => ({ kind, path })),
    );
    this.claim([...named.map(({ path }) => path), ...[historyFile ?? []].flat(), ...valid, ...invalid]);
    const openers: OpenOutput[] = [];
    for (const { kind, path } of named) openers.push(await kind.load(path));
    let context = given;
    if (historyFile !== undefined) {
      const { openHistory } = await import('./history/open-history.js');
      const history = await openHistory(historyFile, given.rulesName);
      context = { ...given, earlier: history.earlier };
      this.commit = (result) => history.record(result, context, () => this.publish());
    }
    for (const [at, { path }] of named.entries())
      this.outputs.push(await openers[at](await this.create(path), context));
    if (onFinding === undefined) return;
    this.outputs.push({
      wants: 'findings',
      async add({ findings }) {
        for (const finding of findings) {
          await onFinding(finding);
          signal?.throwIfAborted();
        }
      },
    });
  }

  /** Without a source, it has no splits. */
  requested(source?: Source): RequestedOutputs {
    const wanted = <Want extends Output['wants']>(...kinds: Want[]): Want | undefined =>
      kinds.find((kind) => this.outputs.some(({ wants }) => wants === kind));
    return {
      findings: wanted('findings', 'samples', 'records') !== undefined,
      records: wanted('records', 'samples'),
      lines: wanted('csv', 'jsonl'),
      splits: (source && this.splits.get(source)) ?? {},
    };
  }

  async add(portion: Portion): Promise<void> {
    for (const output of this.outputs) await output.add?.(portion);
  }

  /** Adds to a file of the input that is being checked, and makes it if need be. */
  async write(source: Source, path: string, bytes: Uint8Array | string): Promise<void> {
    let file = this.ofInput.get(path);
    if (file === undefined) {
      if (!Object.values(this.splits.get(source) ?? {}).includes(path)) this.claim([path]);
      this.ofInput.set(path, (file = await this.create(path)));
    }
    await file.write(bytes);
  }

  /** The files of an input that could not be read to its end are withdrawn. */
  async endInput(isWhole: boolean): Promise<void> {
    for (const file of this.ofInput.values()) {
      if (!isWhole) this.files.delete(file);
      await (isWhole ? file.close() : file.discard());
    }
    this.ofInput.clear();
  }

  async finish(result: RunResult): Promise<void> {
    for (const output of this.outputs) await output.finish?.(result);
    this.options.signal?.throwIfAborted();
    await this.commit(result);
  }

  async close(): Promise<void> {
    for (const output of this.outputs) output.close?.();
    for (const file of this.files) await file.discard();
  }

  /** Refuses paths that are inputs, or are taken by another output. */
  private claim(paths: readonly string[]): void {
    this.claimed.push(...paths);
    refuseOverwriting(this.read, this.claimed);
  }

  private async create(path: string): Promise<OutputFile> {
    const file = await OutputFile.create(path);
    this.files.add(file);
    return file;
  }

  private async publish(): Promise<void> {
    for (const file of this.files) await file.close();
    for (const file of this.files) file.publish();
  }
}

/** The kind of report is told by the ending of its name. */
async function reportKind(path: string): Promise<OpenOutput> {
  const load = KINDS.get(extname(path).toLowerCase());
  if (load !== undefined) return (await load()).openReport;
  const endings = [...KINDS.keys()].join(', ');
  throw new EdqCheckError(
    'bad-option',
    `--report cannot tell what to write to ${path}. End the name in one of ${endings}.`,
  );
}
