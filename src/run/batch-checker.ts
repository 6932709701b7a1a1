import type { BoundRules } from '../engines/bound-rules.js';
import { Interpreter } from '../engines/interpreter/interpreter.js';
import { judgeRules } from '../engines/judge-rules.js';
import type { Scanner } from '../engines/scanner/scanner.js';
import { type TableTrial, tableTrials, withTableFailures } from '../engines/table-trials.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { DelimitedBatch } from '../tables/delimited/delimited-batch.js';
import type { RecordBatch } from '../tables/table.js';
import { type BatchResult, BatchResults, type Demand } from './batch-results.js';
import { reading } from './input-fault.js';

export interface NumberedBatch {
  readonly batch: RecordBatch;
  readonly recordsBefore: number;
}

/** Takes the batches of one input to their results, in whichever thread it runs. */
export class BatchChecker {
  private readonly results: BatchResults;
  private readonly trials: readonly TableTrial[];

  constructor(
    private readonly bound: BoundRules,
    demand: Demand,
    private readonly sandbox: Sandbox,
    private readonly scanner: Scanner | undefined,
  ) {
    this.results = new BatchResults(bound, demand);
    this.trials = tableTrials(bound);
  }

  async *check(batches: AsyncIterable<NumberedBatch>): AsyncGenerator<BatchResult, void> {
    const { bound, scanner, trials } = this;
    for await (const { batch, recordsBefore } of reading(batches)) {
      const interpreter = new Interpreter(bound, batch, this.sandbox);
      const ofValues =
        scanner && batch instanceof DelimitedBatch ? scanner.evidence(batch, interpreter) : interpreter;
      const evidence = withTableFailures(ofValues, trials, bound.tableFailures ?? [], recordsBefore);
      yield* this.results.of(batch, await judgeRules(bound, batch, evidence), recordsBefore);
    }
  }
}
