import type { Diagnostic } from '../model/diagnostic.js';
import { EdqCheckError } from '../model/error.js';
import { BatchChecker } from './batch-checker.js';
import type { BatchResult } from './batch-results.js';
import { numberedBatches, type OpenSource, openSource } from './open-source.js';
import { type Plan, planInput } from './plan.js';
import { type Destination, type Run, SPLITS } from './run.js';
import type { Source } from './sources.js';
import type { InputResult } from './summarise.js';
import { Tally } from './tally.js';

export interface Progress {
  readonly source: Source;
  readonly records: number;
  readonly invalid: number;
  readonly bytesRead: number;
}

export async function checkSource(
  run: Run,
  source: Source,
  onProgress?: (progress: Progress) => void,
): Promise<InputResult> {
  const tally = new Tally(run.binder.rules.length);
  const destination: Destination = { tally };
  const unread = { name: source.name, engine: 'interpreter', tally, readAs: null, warnings: [] };
  let opened: OpenSource;
  try {
    opened = await openSource(source, run.binder, run.options);
  } catch (error) {
    if (error instanceof EdqCheckError) return { ...unread, error };
    throw error;
  }
  try {
    const { table, progress } = opened;
    for (const split of SPLITS) {
      const path = run.splitPath(split, source);
      if (path !== undefined) destination[split] = await run.outputs.create(path, table.head);
    }
    const plan = planInput(table, source.path, run.options);
    for await (const result of resultsOf(run, plan, opened)) {
      if (result.kind === 'unreadable') {
        for (const split of SPLITS) await run.outputs.withdraw(destination[split]);
        return { ...unread, engine: plan.engine, error: result.error };
      }
      await run.deliver(result, destination);
      onProgress?.({ source, bytesRead: progress.bytesRead, records: tally.records, invalid: tally.invalid });
    }
    for (const split of SPLITS) await destination[split]?.close();
    const warnings = [...table.warnings(), ...(tally.records === 0 ? [noRecords(source.name)] : [])];
    return { ...unread, engine: plan.engine, readAs: table.describe(), warnings, error: null };
  } finally {
    opened.close();
  }
}

async function* resultsOf(
  { demand, sandbox, options }: Run,
  plan: Plan,
  { table, bound, progress }: OpenSource,
): AsyncGenerator<BatchResult> {
  if (plan.engine === 'interpreter') {
    yield* new BatchChecker(bound, demand, sandbox, undefined).check(numberedBatches(table));
  } else if (plan.spread !== undefined) {
    const { checkInThreads } = await import('./threads/check-in-threads.js');
    yield* checkInThreads(plan.spread, { bound, demand, now: options.now ?? null }, options.signal, progress);
  } else {
    const { Scanner } = await import('../engines/scanner/scanner.js');
    const scanner = new Scanner(plan.kernel, bound);
    table.delimited?.reader.useKernel(plan.kernel);
    try {
      yield* new BatchChecker(bound, demand, sandbox, scanner).check(numberedBatches(table));
    } finally {
      scanner.close();
    }
  }
}

function noRecords(name: string): Diagnostic {
  const message = 'There are no records, so nothing was checked. If there should be, check the export.';
  return { code: 'no-records', message, place: name };
}
