import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import { EdqCheckError, InputError } from '../../../model/error.js';
import type { RunEvent } from '../../../model/events.js';
import type { DelimitedText } from '../../../sources/delimited/batch-cursor.js';
import type { ReadingNotes } from '../../../sources/delimited/chunk-reader.js';
import { batchCapacity, MOST_BATCH_BYTES } from '../../../sources/delimited/delimited-batch.js';
import { noteNonRecords, noteOddity } from '../../../sources/delimited/oddities.js';
import { Relay } from '../../../sources/delimited/relay.js';
import type { LaneFailure, LaneJob, LaneMessage, LaneOrder } from './lane.js';

/** Left alone, V8 keeps enlarging the space for new objects as a run goes on. */
const WORKER_LIMITS = { maxYoungGenerationSizeMb: 12 };

/** A file that several threads read at once. */
interface Spread {
  readonly text: DelimitedText;
  readonly path: string;
  readonly size: number;
  readonly threads: number;
}

interface Lane {
  readonly port: MessagePort;
  readonly ended: Promise<unknown>;
}

/** Spreads the chunks of a file over worker threads, and gives their events in the file's order. */
export async function* checkInThreads(
  { text: source, path, size, threads }: Spread,
  work: Omit<LaneJob, 'file' | 'relay'>,
  signal: AbortSignal | undefined,
  progress: { bytesRead: number },
): AsyncGenerator<RunEvent, void> {
  const { body, text } = source;
  // A chunk should fit one batch, or its thread holds up the next; and each thread should get several.
  const fitting = Math.min(MOST_BATCH_BYTES, (body.bytesPerRecord * batchCapacity(body.width)) / 2);
  const chunkBytes = Math.ceil(Math.min(fitting, size / (threads * 16)));
  const chunkCount = Math.max(1, Math.ceil((size - body.start) / chunkBytes));
  const relay = new Relay();
  relay.hand(0, { position: body.start, line: body.firstLine, records: 0, guess: 0 });
  const file = { descriptor: openSync(path, 'r'), body, text: text.state, chunkBytes, chunkCount };
  const job = { ...work, file, relay: relay.memory };

  const inbox = new Map<number, { message: LaneMessage; port: MessagePort }[]>();
  const notes = new Map<MessagePort, ReadingNotes>();
  let crash: Error | undefined;
  let wake = (): void => undefined;
  const onAbort = (): void => wake();
  signal?.addEventListener('abort', onAbort);
  const lanes = Array.from({ length: threads }, () => startLane(job));
  for (const { port, ended } of lanes) {
    port.on('message', (message: LaneMessage) => {
      inbox.set(message.chunk, [...(inbox.get(message.chunk) ?? []), { message, port }]);
      wake();
    });
    ended.catch((error: Error) => ((crash = error), wake()));
  }
  try {
    for (let chunk = 0; chunk < chunkCount;) {
      signal?.throwIfAborted();
      if (crash !== undefined) throw crash;
      const next = inbox.get(chunk)?.shift();
      if (next === undefined) {
        await new Promise<void>((resolve) => (wake = resolve));
        continue;
      }
      const { events, failure, notes: latest } = next.message;
      progress.bytesRead = body.start + chunk * chunkBytes;
      yield* events;
      if (failure !== undefined) throw errorOf(failure);
      // This thread seldom collects garbage, so bytes that have been written are sent away to be freed.
      const written = events.flatMap((event) => {
        const bytes =
          event.kind === 'bytes' ? event.bytes : event.kind === 'findings' ? event.lines : undefined;
        return bytes === undefined ? [] : (bytes.buffer as ArrayBuffer);
      });
      next.port.postMessage('taken' satisfies LaneOrder, [...new Set(written)]);
      if (latest !== undefined) {
        notes.set(next.port, latest);
        inbox.delete(chunk++);
      }
    }
    for (const { text: state, oddities } of notes.values()) {
      await text.adopt(state);
      for (const [kind, occurrences] of oddities.ofRecords) noteOddity(source.oddities, kind, occurrences);
      noteNonRecords(source.oddities, oddities.nonRecords.lines, oddities.nonRecords.count);
    }
  } finally {
    signal?.removeEventListener('abort', onAbort);
    relay.cancel();
    for (const { port } of lanes) port.postMessage('stop' satisfies LaneOrder);
    await Promise.allSettled(lanes.map(({ ended }) => ended));
    for (const { port } of lanes) port.close();
    closeSync(file.descriptor);
  }
}

function startLane(job: LaneJob): Lane {
  const { port1, port2: port } = new MessageChannel();
  // The host's own flags, such as a loader or --input-type, are not meant for this worker.
  const options = {
    workerData: { job, port },
    transferList: [port],
    execArgv: [],
    resourceLimits: WORKER_LIMITS,
  };
  return { port: port1, ended: once(new Worker(new URL('./worker.js', import.meta.url), options), 'exit') };
}

function errorOf({ code, message, input }: LaneFailure): Error {
  if (code === null) return new Error(message);
  const error = new EdqCheckError(code, message);
  return input === undefined ? error : new InputError(input, error);
}
