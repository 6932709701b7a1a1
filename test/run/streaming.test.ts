import { createReadStream, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { check } from 'edq-check';
import { expect, test } from 'vitest';
import { folder } from '../support/cli.js';
import { stream } from '../support/rules.js';
import { showing } from '../support/values.js';

test('reading waits for onFinding, and an endless input can be aborted', async () => {
  let produced = 0;
  let closed = false;
  async function* endless() {
    try {
      yield 'a,b\n';
      for (; ; produced += 1000) yield `1,${'x'.repeat(97)}\n`.repeat(1000);
    } finally {
      closed = true;
    }
  }
  const controller = new AbortController();
  let lead = 0;
  const onFinding = async ({ record }) => {
    if (record % 100 === 0) await setImmediate();
    lead = Math.max(lead, produced - record);
    if (record === 100_000) controller.abort(new Error('enough'));
  };
  await expect(
    check(await showing('a'), [endless()], { onFinding, signal: controller.signal }),
  ).rejects.toThrow('enough');
  await setImmediate();
  expect([lead < 30_000, closed]).toEqual([true, true]);
});

test('aborting ends a run whose input has stalled, and leaves no file', async () => {
  const path = folder();
  const options = { errorsFile: join(path, 'findings.csv'), signal: AbortSignal.timeout(50) };
  await expect(check(await showing('a'), [new PassThrough()], options)).rejects.toMatchObject({
    name: 'TimeoutError',
  });
  expect(readdirSync(path)).toEqual([]);
});

test('what onFinding throws ends the run as it is', async () => {
  const onFinding = () => Promise.reject(new RangeError('mine'));
  await expect(
    check(await showing('a'), [stream('a\n1\n'), stream('a\n1\n')], { onFinding }),
  ).rejects.toThrow(RangeError);
});

test('a stream that fails is one input with an error', async () => {
  const { inputs, status } = await check(await showing('a'), [
    stream('a\n'),
    createReadStream(join(folder(), 'absent.csv')),
  ]);
  expect([status, ...inputs.map((input) => input.status)]).toEqual(['failed', 'passed', 'error']);
});
