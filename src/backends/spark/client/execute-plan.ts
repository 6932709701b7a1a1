import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { MIB } from '../../../model/limits.js';
import type { Response } from './messages.js';
import { isBrokenLink, type Session } from './session.js';

const RETRY_MILLISECONDS = [50, 250, 1000, 2000];
const OPTIONS = [{ reattach: { on: true } }, { chunking: { on: true, chunkBytes: 2 * MIB } }];

/**
 * The responses to a plan, read only as they are asked for. The server ends a stream every few minutes, and a link
 * may break, so until it says that the result is complete we attach again after the last response that came.
 */
export async function* executePlan(session: Session, plan: object): AsyncGenerator<Response, void> {
  const operationId = randomUUID();
  const start = (): ReturnType<Session['stream']> =>
    session.stream('ExecutePlan', { operationId, plan, options: OPTIONS });
  let stream = start();
  let lastResponseId: string | undefined;
  let failures = 0;
  try {
    for (;;) {
      try {
        let isComplete = false;
        for await (const response of stream as AsyncIterable<Response>) {
          failures = 0;
          lastResponseId = response.responseId;
          isComplete ||= response.resultComplete !== undefined;
          yield response;
          if (response.arrowBatch !== undefined)
            void session.release('ReleaseExecute', { operationId, until: { responseId: lastResponseId } });
        }
        if (isComplete) return;
      } catch (error) {
        const neverArrived = lastResponseId === undefined && /OPERATION_NOT_FOUND/.test(String(error));
        if (!(neverArrived || isBrokenLink(error)) || failures === RETRY_MILLISECONDS.length)
          throw session.explain(error);
        await sleep(RETRY_MILLISECONDS[failures++]);
        if (neverArrived) {
          stream = start();
          continue;
        }
      }
      stream = session.stream('ReattachExecute', { operationId, lastResponseId });
    }
  } finally {
    stream.cancel();
    void session.release('ReleaseExecute', { operationId, all: {} });
  }
}
