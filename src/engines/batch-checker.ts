import type { Sandbox } from '../language/sandbox/sandbox.js';
import type { RequestedOutputs, RunEvent } from '../model/events.js';
import type { PassCriteria } from '../model/tolerance.js';
import { DelimitedBatch } from '../sources/delimited/delimited-batch.js';
import type { NumberedBatch } from '../sources/records.js';
import { BatchEvents } from './batch-events.js';
import type { BoundRules } from './bound-rules.js';
import { Interpreter } from './interpreter/interpreter.js';
import { judgeRules } from './judge-rules.js';
import type { Scanner } from './scanner/scanner.js';
import { withTableFailures } from './table-checks.js';

/** Plain data that can be sent to another thread. */
export interface BatchTask {
  readonly bound: BoundRules;
  readonly criteria: PassCriteria;
  readonly requested: RequestedOutputs;
}

/** Takes the batches of one input to their events, in whichever thread it runs. */
export class BatchChecker {
  private readonly events: BatchEvents;

  constructor(
    private readonly task: BatchTask,
    private readonly sandbox: Sandbox,
    private readonly scanner?: Scanner,
  ) {
    this.events = new BatchEvents(task.bound, task.requested);
  }

  async *check(batches: AsyncIterable<NumberedBatch>): AsyncGenerator<RunEvent, void> {
    const { scanner } = this;
    const { bound, criteria } = this.task;
    for await (const { batch, recordsBefore } of batches) {
      const interpreter = new Interpreter(bound, batch, this.sandbox);
      const ofValues =
        scanner && batch instanceof DelimitedBatch ? scanner.evaluator(batch, interpreter) : interpreter;
      const evaluator = withTableFailures(ofValues, bound, recordsBefore);
      yield* this.events.of(batch, await judgeRules(bound, batch, evaluator), recordsBefore, criteria);
    }
  }
}
