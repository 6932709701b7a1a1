import type { BoundRules } from '../engines/bound-rules.js';
import type { Diagnostic } from '../model/diagnostic.js';
import { EdqCheckError } from '../model/error.js';
import type { OutputFile } from '../reports/output-file.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { openTable } from '../tables/open-table.js';
import type { Table } from '../tables/table.js';
import { BatchChecker, type NumberedBatch } from './batch-checker.js';
import type { BatchResult, Demand, OutputName } from './batch-results.js';
import type { Binder } from './binder.js';
import type { CheckOptions } from './options.js';
import type { Outputs } from './outputs.js';
import { type Plan, planInput } from './plan.js';
import { abortable, type Source } from './sources.js';
import type { Tally } from './tally.js';

export interface Progress {
  readonly source: Source;
  readonly records: number;
  readonly invalid: number;
  readonly bytesRead: number;
}

/** What the inputs of one run share. */
export interface RunContext {
  readonly options: CheckOptions;
  readonly binder: Binder;
  readonly demand: Demand;
  readonly sandbox: Sandbox;
  readonly tally: Tally;
  readonly outputs: Outputs;
  readonly errorsFile: OutputFile | undefined;
  readonly onProgress: ((progress: Progress) => void) | undefined;
}

export interface SourceResult {
  readonly engine: Plan['engine'];
  readonly readAs: string | null;
  readonly warnings: readonly Diagnostic[];
  /** Why this input could not be read. A failure that would hit every input is thrown instead. */
  readonly error: EdqCheckError | null;
}

type Files = Partial<Record<OutputName, OutputFile>>;

export async function checkSource(
  run: RunContext,
  source: Source,
  splits: { readonly valid: string | undefined; readonly invalid: string | undefined },
): Promise<SourceResult> {
  const { options, tally, outputs } = run;
  const files: Files = { errors: run.errorsFile };
  const before = tally.recordCounts();
  const chunks = source.open();
  let bytesRead = 0;
  async function* counting(): AsyncGenerator<Uint8Array> {
    for await (const chunk of abortable(chunks, options.signal)) {
      bytesRead += chunk.length;
      yield chunk;
    }
  }
  try {
    const opened = await openBound(run, source, counting());
    if (opened instanceof EdqCheckError)
      return { engine: 'interpreter', readAs: null, warnings: [], error: opened };
    const { table, bound } = opened;
    for (const output of ['valid', 'invalid'] as const) {
      if (splits[output] !== undefined) files[output] = await outputs.create(splits[output], table.head);
    }
    const plan = planInput(table, source.path, options);
    for await (const result of resultsOf(run, plan, table, bound, (bytes) => (bytesRead = bytes))) {
      if (result.kind === 'unreadable') {
        for (const file of [files.valid, files.invalid]) if (file) await outputs.withdraw(file);
        return { engine: plan.engine, readAs: null, warnings: [], error: result.error };
      }
      await deliver(run, result, files);
      run.onProgress?.({ source, bytesRead, ...tally.recordCounts(before) });
    }
    await files.valid?.close();
    await files.invalid?.close();
    const warnings = [
      ...table.warnings(),
      ...(tally.records === before.records ? [noRecords(source.name)] : []),
    ];
    return { engine: plan.engine, readAs: table.describe(), warnings, error: null };
  } finally {
    // Not awaited: it would wait behind a read of a stream that has stalled.
    chunks.return?.().catch(() => undefined);
  }
}

async function openBound(
  { options, binder }: RunContext,
  { name }: Source,
  chunks: AsyncIterable<Uint8Array>,
): Promise<{ table: Table; bound: BoundRules } | EdqCheckError> {
  try {
    const table = await openTable(chunks, {
      ...options,
      name,
      wanted: binder.wanted,
      fallbacks: binder.fallbacks,
    });
    return { table, bound: binder.bind(name, table.columns) };
  } catch (error) {
    if (error instanceof EdqCheckError) return error;
    throw error;
  }
}

async function* resultsOf(
  { demand, sandbox, options: { now, signal } }: RunContext,
  plan: Plan,
  table: Table,
  bound: BoundRules,
  onRead: (bytes: number) => void,
): AsyncGenerator<BatchResult> {
  if (plan.engine === 'interpreter')
    return yield* new BatchChecker(bound, demand, sandbox, undefined).check(numbered(table));
  if (plan.spread !== undefined) {
    const { checkInThreads } = await import('./threads/check-in-threads.js');
    return yield* checkInThreads(plan.spread, { bound, demand, now: now ?? null }, signal, onRead);
  }
  const { Scanner } = await import('../engines/scanner/scanner.js');
  const scanner = new Scanner(plan.kernel, bound);
  table.delimited?.reader.useKernel(plan.kernel);
  try {
    yield* new BatchChecker(bound, demand, sandbox, scanner).check(numbered(table));
  } finally {
    scanner.close();
  }
}

async function* numbered({ batches }: Table): AsyncGenerator<NumberedBatch> {
  let recordsBefore = 0;
  for await (const batch of batches) {
    yield { batch, recordsBefore };
    recordsBefore += batch.count;
  }
}

async function deliver(
  run: RunContext,
  result: Exclude<BatchResult, { kind: 'unreadable' }>,
  files: Files,
): Promise<void> {
  const { onFinding, signal } = run.options;
  signal?.throwIfAborted();
  switch (result.kind) {
    case 'counts':
      return run.tally.add(result.counts, result.examples);
    case 'bytes':
      return files[result.output]?.write(result.bytes);
    case 'findings':
      for (const finding of result.findings) {
        await onFinding?.(finding);
        signal?.throwIfAborted();
      }
  }
}

function noRecords(name: string): Diagnostic {
  const message = 'There are no records, so nothing was checked. If there should be, check the export.';
  return { code: 'no-records', message, place: name };
}
