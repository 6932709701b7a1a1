import type { BoundRules } from '../engines/bound-rules.js';
import { Interpreter } from '../engines/interpreter/interpreter.js';
import { judgeRules } from '../engines/judge-rules.js';
import type { Scanner } from '../engines/scanner/scanner.js';
import { EdqCheckError } from '../model/error.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { DelimitedBatch } from '../tables/delimited/delimited-batch.js';
import type { RecordBatch } from '../tables/table.js';
import { type BatchResult, BatchResults, type Demand } from './batch-results.js';

export interface NumberedBatch {
  readonly batch: RecordBatch;
  readonly recordsBefore: number;
}

/** Takes the batches of one input to their results, in whichever thread it runs. */
export class BatchChecker {
  private readonly results: BatchResults;

  constructor(
    private readonly bound: BoundRules,
    demand: Demand,
    private readonly sandbox: Sandbox,
    private readonly scanner: Scanner | undefined,
  ) {
    this.results = new BatchResults(bound, demand);
  }

  /** A fault in reading is the last result, since other inputs can still be checked. Any other is thrown. */
  async *check(batches: AsyncIterable<NumberedBatch>): AsyncGenerator<BatchResult, void> {
    const { bound, scanner } = this;
    let reading = true;
    try {
      for await (const { batch, recordsBefore } of batches) {
        reading = false;
        const interpreter = new Interpreter(bound, batch, this.sandbox);
        const evidence =
          scanner && batch instanceof DelimitedBatch ? scanner.evidence(batch, interpreter) : interpreter;
        yield* this.results.of(batch, await judgeRules(bound, batch, evidence), recordsBefore);
        reading = true;
      }
    } catch (error) {
      if (!reading || !(error instanceof EdqCheckError)) throw error;
      yield { kind: 'unreadable', error };
    }
  }
}
