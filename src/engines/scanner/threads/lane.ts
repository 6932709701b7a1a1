import { setImmediate } from 'node:timers/promises';
import type { MessagePort } from 'node:worker_threads';
import type { BoundRules } from '../../bound-rules.js';
import { Scanner } from '../scanner.js';
import { loadKernel } from '../kernel/kernel.js';
import { EdqCheckError } from '../../../model/error.js';
import { Sandbox } from '../../../language/sandbox/sandbox.js';
import { type ChunkedFile, ChunkReader, type ReadingNotes } from '../../../sources/delimited/chunk-reader.js';
import { Relay } from '../../../sources/delimited/relay.js';
import { BatchChecker } from '../../../run/batch-checker.js';
import type { BatchResult, RequestedOutputs } from '../../batch-events.js';
import { InputFault } from '../../../run/input-fault.js';

export interface LaneJob {
  readonly file: ChunkedFile;
  readonly relay: SharedArrayBuffer;
  readonly bound: BoundRules;
  readonly demand: RequestedOutputs;
  readonly now: Date | null;
}

/** An error loses its class between threads, so it travels as its parts. A null code marks a fault of our own. */
export interface LaneFailure {
  readonly code: string | null;
  readonly message: string;
  readonly ofInput: boolean;
}

export interface LaneMessage {
  readonly chunk: number;
  readonly results: readonly BatchResult[];
  /** Present in the last message of a chunk. */
  readonly notes?: ReadingNotes;
  readonly failure?: LaneFailure;
}

/** `taken` answers each message once it has been dealt with. */
export type LaneOrder = 'taken' | 'stop';

const MOST_UNTAKEN = 12;

/** Checks one chunk after another until none is left. */
export async function runLane({ file, bound, demand, ...job }: LaneJob, port: MessagePort): Promise<void> {
  const kernel = loadKernel();
  if (kernel === null) throw new Error('There is no room for the memory of another thread. Add --threads 1');
  const relay = new Relay(job.relay);
  const sandbox = new Sandbox(job.now);
  let untaken = 0;
  let stopped = false;
  let wake = (): void => undefined;
  port.on('message', (order: LaneOrder) => {
    if (order === 'taken') untaken--;
    else stopped = true;
    if (stopped) void sandbox.close();
    wake();
  });
  const send = async (message: LaneMessage): Promise<void> => {
    // Bytes are copied: once any buffer has been transferred, V8 checks every typed array before each use.
    port.postMessage(message);
    untaken++;
    await setImmediate();
    while (untaken >= MOST_UNTAKEN && !stopped) await new Promise<void>((resolve) => (wake = resolve));
  };

  const reader = new ChunkReader(file, relay, kernel);
  const scanner = new Scanner(kernel, bound);
  const checker = new BatchChecker(bound, demand, sandbox, scanner);
  for (let chunk; !stopped && (chunk = relay.claim()) < file.chunkCount;) {
    const results: BatchResult[] = [];
    let failure: LaneFailure | undefined;
    try {
      for await (const result of checker.check(reader.batches(chunk))) {
        if (stopped) break;
        if (results.push(result) > 4) await send({ chunk, results: results.splice(0) });
      }
    } catch (error) {
      failure = error instanceof InputFault ? describe(error.error, true) : describe(error, false);
    }
    await send({ chunk, results, notes: reader.notes, failure });
    if (failure !== undefined) break;
  }
  scanner.close();
  await sandbox.close();
}

function describe(error: unknown, ofInput: boolean): LaneFailure {
  const known = error instanceof EdqCheckError;
  return { code: known ? error.code : null, message: known ? error.message : String(error), ofInput };
}
