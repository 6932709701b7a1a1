import { LIMITS, MIB } from '../../model/limits.js';
import { createRunner, prepareGlobals } from './isolate-runner.js';
import type { IsolatedVm } from './isolated-vm.js';
import type { Batch, ColumnReply, JudgeRequest, Judged } from './protocol.js';

interface IsolateHost {
  readonly progress: Int32Array;
  fetchColumn(name: string): Promise<ColumnReply>;
  outOfMemory(this: void): void;
}

/** Rejects when the isolate is lost. */
export type JudgeBatch = (batch: Batch) => Promise<Judged>;

const COPY = { arguments: { copy: true }, result: { copy: true } };

/**
 * Each script has an isolate of its own, so that none sees another's changes or is blamed for its memory.
 * Every call is asynchronous, which runs it on another thread and leaves this one free to watch it.
 */
export async function startIsolate(
  vm: IsolatedVm,
  { script, now }: JudgeRequest,
  host: IsolateHost,
): Promise<JudgeBatch> {
  const isolate = new vm.Isolate({
    memoryLimit: LIMITS.scriptBytes / MIB,
    onCatastrophicError: host.outOfMemory,
  });
  const context = await isolate.createContext();
  const fetchColumn = new vm.Reference(async (name: string) =>
    new vm.ExternalCopy(await host.fetchColumn(name)).copyInto({ release: true }),
  );
  // The script is compiled in the global scope, where the reference to this process is out of its sight.
  const runner = await context.evalClosure(
    `'use strict';
    (${prepareGlobals.toString()})($0);
    const fetchAndWait = $4.applySyncPromise.bind($4);
    const fetchColumn = (name) => fetchAndWait(undefined, [name]);
    return (${createRunner.toString()})((0, eval)($1), $2, new Int32Array($3), fetchColumn);`,
    [
      now,
      script.code,
      script.mayLeaveGlobals,
      new vm.ExternalCopy(host.progress.buffer).copyInto(),
      fetchColumn,
    ],
    { result: { reference: true } },
  );
  const judge = await runner.get('judge', { reference: true });
  const judged = await runner.get('judged', { reference: true });

  return async (batch) => {
    // A promise that a script leaves rejected fails the call, although every record has been judged.
    const result = await judge.apply(undefined, [batch], COPY).catch(() => judged.apply(undefined, [], COPY));
    if (result === undefined) throw new Error('The isolate did not finish the batch.');
    return result as Judged;
  };
}
