import type { BoundRules } from '../engines/bound-rules.js';
import { Interpreter } from '../engines/interpreter/interpreter.js';
import { judgeRules } from '../engines/judge-rules.js';
import type { Scanner } from '../engines/scanner/scanner.js';
import { type TableCheck, tableChecks, withTableFailures } from '../engines/table-checks.js';
import type { Sandbox } from '../language/sandbox/sandbox.js';
import { DelimitedBatch } from '../sources/delimited/delimited-batch.js';
import type { RecordBatch } from '../sources/table.js';
import { type BatchResult, BatchResults, type RequestedOutputs } from '../engines/batch-events.js';
import { reading } from './input-fault.js';

export interface NumberedBatch {
  readonly batch: RecordBatch;
  readonly recordsBefore: number;
}

/** Takes the batches of one input to their results, in whichever thread it runs. */
export class BatchChecker {
  private readonly results: BatchResults;
  private readonly trials: readonly TableCheck[];

  constructor(
    private readonly bound: BoundRules,
    demand: RequestedOutputs,
    private readonly sandbox: Sandbox,
    private readonly scanner: Scanner | undefined,
  ) {
    this.results = new BatchResults(bound, demand);
    this.trials = tableChecks(bound);
  }

  async *check(batches: AsyncIterable<NumberedBatch>): AsyncGenerator<BatchResult, void> {
    const { bound, scanner, trials } = this;
    for await (const { batch, recordsBefore } of reading(batches)) {
      const interpreter = new Interpreter(bound, batch, this.sandbox);
      const ofValues =
        scanner && batch instanceof DelimitedBatch ? scanner.evaluator(batch, interpreter) : interpreter;
      const evidence = withTableFailures(ofValues, trials, bound.tableFailures ?? [], recordsBefore);
      yield* this.results.of(batch, await judgeRules(bound, batch, evidence), recordsBefore);
    }
  }
}
