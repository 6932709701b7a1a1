import { Interpreter } from '../engines/interpreter/interpreter.js';
import { judgeRules } from '../engines/judge-rules.js';
import type { Diagnostic } from '../model/diagnostic.js';
import { EdqCheckError } from '../model/error.js';
import type { OutputFile } from '../reports/output-file.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { openTable } from '../tables/open-table.js';
import { type BatchResult, BatchResults, type Demand, type OutputName } from './batch-results.js';
import type { Binder } from './binder.js';
import type { CheckOptions } from './options.js';
import type { Outputs } from './outputs.js';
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
  readonly readAs: string | null;
  readonly warnings: readonly Diagnostic[];
  /** Why this input could not be read. A failure that would hit every input is thrown instead. */
  readonly error: EdqCheckError | null;
}

export async function checkSource(
  run: RunContext,
  source: Source,
  splits: { readonly valid: string | undefined; readonly invalid: string | undefined },
): Promise<SourceResult> {
  const { options, binder, tally, outputs } = run;
  const files: Partial<Record<OutputName, OutputFile>> = { errors: run.errorsFile };
  const before = tally.recordCounts();
  const chunks = source.open();
  let bytesRead = 0;
  let reading = true;
  async function* counting(): AsyncGenerator<Uint8Array> {
    for await (const chunk of abortable(chunks, options.signal)) {
      bytesRead += chunk.length;
      yield chunk;
    }
  }
  try {
    const table = await openTable(counting(), { ...options, name: source.name, wanted: binder.wanted });
    const bound = binder.bind(source.name, table.columns);
    const results = new BatchResults(bound, run.demand);
    reading = false;
    for (const output of ['valid', 'invalid'] as const) {
      if (splits[output] !== undefined) files[output] = await outputs.create(splits[output], table.head);
    }
    reading = true;
    for await (const batch of table.batches) {
      reading = false;
      const verdicts = await judgeRules(bound, batch, new Interpreter(bound, batch, run.sandbox));
      for (const result of results.of(batch, verdicts, tally.records - before.records))
        await deliver(run, result, files);
      run.onProgress?.({ source, bytesRead, ...tally.recordCounts(before) });
      reading = true;
    }
    const warnings = [
      ...table.warnings(),
      ...(tally.records === before.records ? [noRecords(source.name)] : []),
    ];
    return { readAs: table.describe(), warnings, error: null };
  } catch (error) {
    if (!reading || !(error instanceof EdqCheckError)) throw error;
    for (const file of [files.valid, files.invalid]) if (file) await outputs.withdraw(file);
    return { readAs: null, warnings: [], error };
  } finally {
    await files.valid?.close();
    await files.invalid?.close();
    // Not awaited: it would wait behind a read of a stream that has stalled.
    chunks.return?.().catch(() => undefined);
  }
}

async function deliver(
  run: RunContext,
  result: BatchResult,
  files: Partial<Record<OutputName, OutputFile>>,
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
