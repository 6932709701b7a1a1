import { setImmediate } from 'node:timers/promises';
import type { MessagePort } from 'node:worker_threads';
import { Sandbox } from '../../../language/sandbox/sandbox.js';
import { EdqCheckError, InputError } from '../../../model/error.js';
import type { RunEvent } from '../../../model/events.js';
import { type ChunkedFile, ChunkReader, type ReadingNotes } from '../../../sources/delimited/chunk-reader.js';
import { Relay } from '../../../sources/delimited/relay.js';
import { TextForm } from '../../../sources/encoding/text-form.js';
import { reading } from '../../../sources/source.js';
import { BatchChecker, type BatchTask } from '../../batch-checker.js';
import { loadKernel } from '../kernel/kernel.js';
import { Scanner } from '../scanner.js';

export interface LaneJob {
  readonly file: ChunkedFile;
  readonly relay: SharedArrayBuffer;
  readonly task: BatchTask;
  readonly now: Date | null;
}

/** An error loses its class between threads, so it travels as its parts. A null code marks a fault of our own. */
export interface LaneFailure {
  readonly code: string | null;
  readonly message: string;
  /** Set for an `InputError`. */
  readonly input?: string;
}

export interface LaneMessage {
  readonly chunk: number;
  readonly events: readonly RunEvent[];
  /** Present in the last message of a chunk. */
  readonly notes?: ReadingNotes;
  readonly failure?: LaneFailure;
}

/** `taken` answers each message once it has been dealt with. */
export type LaneOrder = 'taken' | 'stop';

const MOST_UNTAKEN = 12;

/** Checks one chunk after another until none is left. */
export async function runLane({ file, task, ...job }: LaneJob, port: MessagePort): Promise<void> {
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

  const text = new TextForm(file.body.name, Buffer.alloc(0), undefined);
  await text.adopt({ encoding: file.text.encoding });
  const reader = new ChunkReader(file, relay, kernel, text);
  const scanner = new Scanner(kernel, task.bound);
  const checker = new BatchChecker(task, sandbox, scanner);
  for (let chunk; !stopped && (chunk = relay.claim()) < file.chunkCount;) {
    const events: RunEvent[] = [];
    let failure: LaneFailure | undefined;
    try {
      for await (const event of checker.check(reading(file.body.name, reader.batches(chunk)))) {
        if (stopped) break;
        if (events.push(event) > 4) await send({ chunk, events: events.splice(0) });
      }
    } catch (error) {
      failure = describe(error);
    }
    await send({ chunk, events, notes: reader.notes, failure });
    if (failure !== undefined) break;
  }
  scanner.close();
  await sandbox.close();
}

function describe(error: unknown): LaneFailure {
  if (!(error instanceof EdqCheckError)) return { code: null, message: String(error) };
  return {
    code: error.code,
    message: error.message,
    input: error instanceof InputError ? error.input : undefined,
  };
}
