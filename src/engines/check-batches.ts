import { availableParallelism } from 'node:os';
import { inputChanged } from '../model/error.js';
import { type RequestedOutputs, type RunEvent, splitEvents } from '../model/events.js';
import { MIB } from '../model/limits.js';
import { numberedBatches } from '../sources/records.js';
import type { OpenTable, Source, Table } from '../sources/source.js';
import { statsOf } from '../system/files.js';
import { ScratchFolder } from '../system/scratch-folder.js';
import { BatchChecker, type BatchTask } from './batch-checker.js';
import type { Binder, RecordRun } from './binder.js';
import { kernelFor } from './scanner/kernel/kernel.js';
import type { TableVerdicts } from './sql/check-in-sql.js';
import { withFooterColumns } from './sql/columns-read.js';
import { hasTableChecks } from './table-checks.js';

/** A thread takes as long to start and warm up as the scanner takes for about this much. */
const BYTES_PER_THREAD = 24 * MIB;

/** Each thread has its own memory, and writing the findings does not speed up with more. */
const MOST_DEFAULT_THREADS = 4;

/** Checks an input as it is read, on the interpreter or the scanner. Whole-table checks come first, in a reading of their own. */
export async function* checkBatches(
  given: Source,
  run: RecordRun,
  requested: RequestedOutputs,
): AsyncGenerator<RunEvent> {
  const { binder, criteria } = run;
  const scratch = new ScratchFolder();
  let table: OpenTable | undefined;
  try {
    const { source, first } = await readTableChecks(given, run, scratch);
    table = await source.open(binder.request);
    const { head, headerLine, delimited } = table;
    const bound = withFooterColumns(
      { ...binder.bind(source.name, table), tableFailures: first?.failures },
      { headerLine, isTyped: delimited === undefined },
    );
    yield* splitEvents(requested.splits, () => head);
    let records = 0;
    for await (const event of eventsOf(source, table, { bound, criteria, requested }, run)) {
      if (event.kind === 'counts') records += event.counts.records ?? 0;
      yield event;
    }
    if (first !== undefined && first.records !== records) throw inputChanged(source.name);
    yield { kind: 'facts', facts: { readAs: table.describe() } };
    yield { kind: 'warnings', warnings: [...(first?.warnings ?? []), ...table.warnings()] };
  } finally {
    table?.close();
    scratch.remove();
  }
}

/** Judges the whole-table checks, if there are any, and gives a source that can then be read again. */
export async function readTableChecks(
  given: Source,
  { binder, backend }: Pick<RecordRun, 'backend'> & { binder: Pick<Binder, 'rules' | 'request' | 'bind'> },
  scratch: ScratchFolder,
): Promise<{ source: Source; first?: TableVerdicts }> {
  if (!hasTableChecks(binder.rules)) return { source: given };
  const source = await given.repeatable(scratch, binder.request.signal);
  const { judgeTableChecks } = await import('./sql/check-in-sql.js');
  return { source, first: await judgeTableChecks(source, binder, backend) };
}

/** The scanner leaves to the interpreter a file that it cannot read. */
async function* eventsOf(
  source: Source,
  table: Table,
  task: BatchTask,
  { options, sandbox }: RecordRun,
): AsyncGenerator<RunEvent> {
  const { engine = 'auto' } = options;
  const text = table.delimited;
  const kernel = engine === 'scanner' || (engine === 'auto' && text?.isLong) ? kernelFor(text) : null;
  if (kernel === null || text === undefined)
    return yield* new BatchChecker(task, sandbox).check(numberedBatches(table));
  yield { kind: 'facts', facts: { engine: 'scanner' } };
  const { path } = source;
  const stats = path !== undefined && text.isDirect ? statsOf(path) : undefined;
  if (path !== undefined && stats?.isFile()) {
    const { size } = stats;
    const threads =
      options.threads ??
      Math.min(availableParallelism(), MOST_DEFAULT_THREADS, Math.ceil(size / BYTES_PER_THREAD));
    if (threads > 1) {
      const { checkInThreads } = await import('./scanner/threads/check-in-threads.js');
      return yield* checkInThreads(
        { text, path, size, threads },
        { task, now: options.now ?? null },
        options.signal,
        source.progress,
      );
    }
  }
  const scanner = new (await import('./scanner/scanner.js')).Scanner(kernel, task.bound);
  text.reader.useKernel(kernel);
  try {
    yield* new BatchChecker(task, sandbox, scanner).check(numberedBatches(table));
  } finally {
    scanner.close();
  }
}
