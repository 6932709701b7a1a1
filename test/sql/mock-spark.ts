import { Server, ServerCredentials } from '@grpc/grpc-js';
import { onTestFinished } from 'vitest';
import { toArrow } from '../../dist/backends/spark/client/arrow-rows.js';
import { decode, encode } from '../../dist/backends/spark/client/messages.js';

const UNARY = ['Config', 'ReleaseExecute', 'Interrupt', 'ReleaseSession'];
const STREAMS = ['ExecutePlan', 'ReattachExecute'];

export const COMPLETE = { responseId: 'last', resultComplete: {} };

export function batch(responseId, values, more = {}) {
  const data = toArrow(
    [{ name: 'a', type: 'text' }],
    values.map((value) => [value]),
  );
  return { responseId, arrowBatch: { rowCount: values.length, data, ...more } };
}

/** A Spark Connect server on this machine, whose result streams are written by `answer`. */
export async function mockSpark(answer, credentials = ServerCredentials.createInsecure()) {
  const server = new Server();
  const calls = [];
  for (const method of [...UNARY, ...STREAMS]) {
    const isStream = STREAMS.includes(method);
    const handle = (call, respond) => {
      calls.push({ method, request: call.request, headers: call.metadata.getMap() });
      if (isStream) answer(call, method);
      else respond(null, { serverSessionId: 'first' });
    };
    server.register(
      `/spark.connect.SparkConnectService/${method}`,
      handle,
      (message) => encode(isStream ? 'Response' : 'ConfigResponse', message),
      (bytes) => decode(method, bytes),
      isStream ? 'serverStream' : 'unary',
    );
  }
  const port = await new Promise((resolve) =>
    server.bindAsync('127.0.0.1:0', credentials, (_, bound) => resolve(bound)),
  );
  const stop = () => server.forceShutdown();
  onTestFinished(stop);
  return { address: `sc://127.0.0.1:${port}`, calls, stop };
}
