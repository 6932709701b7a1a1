import { hasTableChecks } from './table-checks.js';
import type { Diagnostic } from '../model/diagnostic.js';
import { BatchChecker } from '../run/batch-checker.js';
import type { BatchResult } from './batch-events.js';
import type { InputReader } from '../run/input-reader.js';
import { numberedBatches, type OpenSource } from '../run/open-source.js';
import { type Plan, planInput } from '../run/plan.js';
import type { Run } from '../run/run.js';

/** The results of one input, to be taken in order. */
export interface Judgement {
  readonly engine: string;
  readonly results: AsyncIterable<BatchResult>;
  readonly warnings: readonly Diagnostic[];
  /** How many records an earlier reading of the input found. */
  readonly records?: number;
}

/** On the interpreter or the scanner. Whole-table checks are judged first, in SQL, in a reading of their own. */
export async function judgeRecords(run: Run, reader: InputReader, first: OpenSource): Promise<Judgement> {
  const plan = planInput(first.table, reader.path, run.options);
  if (!hasTableChecks(first.bound.rules))
    return { engine: plan.engine, results: resultsOf(run, plan, first), warnings: [] };
  const { judgeTableTrials } = await import('../run/sql/load-input.js');
  const { failures, records, warnings } = await judgeTableTrials(await run.connection(), first);
  const again = await reader.open();
  const opened = { ...again, bound: { ...again.bound, tableFailures: failures } };
  return {
    engine: plan.engine,
    results: resultsOf(run, planInput(again.table, reader.path, run.options), opened),
    warnings,
    records,
  };
}

async function* resultsOf(
  { demand, sandbox, options }: Run,
  plan: Plan,
  { table, bound, progress }: OpenSource,
): AsyncGenerator<BatchResult> {
  if (plan.engine === 'interpreter') {
    yield* new BatchChecker(bound, demand, sandbox, undefined).check(numberedBatches(table));
  } else if (plan.spread !== undefined) {
    const { checkInThreads } = await import('./scanner/threads/check-in-threads.js');
    yield* checkInThreads(plan.spread, { bound, demand, now: options.now ?? null }, options.signal, progress);
  } else {
    const { Scanner } = await import('./scanner/scanner.js');
    const scanner = new Scanner(plan.kernel, bound);
    table.delimited?.reader.useKernel(plan.kernel);
    try {
      yield* new BatchChecker(bound, demand, sandbox, scanner).check(numberedBatches(table));
    } finally {
      scanner.close();
    }
  }
}
