import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { check } from 'edq-check';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cli, folder } from '../support/cli.js';
import { checkRow, load, ruleRow, run, workbook } from '../support/rules.js';
import { showing } from '../support/values.js';
import { everything } from './compare.js';
import { randomData, randomOptions, randomRules } from './random-runs.js';

async function expectSame(rules, path, threads, options = {}) {
  const wanted = await everything(rules, path, { ...options, engine: 'interpreter' }, 'findings.jsonl');
  const got = await everything(rules, path, { ...options, engine: 'scanner', threads }, 'findings.jsonl');
  expect([got.engine, got.results]).toEqual(['scanner', wanted.results]);
  expect(Buffer.from(got.results.files[0], 'latin1').toString()).toBe(
    wanted.results.findings.map((line) => `${line}\n`).join(''),
  );
  return got.results.summary;
}

// A file is cut into 16 chunks for each thread, so these have chunks of a few bytes to a few hundred.
test.each([
  ['one thread', fc.constant(1), 80],
  ['several threads', fc.integer({ min: 2, max: 4 }), 25],
])(
  'the scanner equals the interpreter on random rules and data, in %s',
  async (_, threadCounts, numRuns) => {
    const path = folder();
    const property = fc.asyncProperty(
      randomRules(),
      randomData,
      randomOptions,
      threadCounts,
      async (sheets, data, options, threads) => {
        writeFileSync(join(path, 'data.csv'), data);
        await expectSame(await load(sheets), path, threads, options);
      },
    );
    await fc.assert(property, {
      seed: 4,
      numRuns,
      endOnFailure: true,
    });
  },
  300_000,
);

test.each([
  ['a field of many lines that look like records', `a,b\n1,"${'2,3\n'.repeat(500)}"\n4,5\n`, 2],
  ['one column with runs of empty lines', `a\n${'1\n\n\n\n\n\n\n\n\n'.repeat(40)}`, 352],
  [
    'chunks of several batches',
    `a,b\n${`1,${'x'.repeat(20_000)}\n`.repeat(30)}${',1\n'.repeat(120_000)}`,
    120_030,
  ],
  ['a record too long for the kernel', `a,b\n2,3\n${'1'.repeat(3 << 20)},x\n2,3\n`, 3],
  ['only a header', 'a,b\n', 0],
])('threads agree on %s', async (_, data, records) => {
  const rules = await load({
    Rules: [ruleRow(1, 'a', ['one'])],
    Checks: [checkRow('one', 'List Check', '2')],
  });
  expect((await expectSame(rules, folder({ 'data.csv': data }), 2)).records).toBe(records);
});

test('checks whose automata outgrow their bounds still give the same verdicts', async () => {
  const values = fc.sample(fc.string({ unit: fc.constantFrom(...'abc'), minLength: 30, maxLength: 40 }), {
    seed: 1,
    numRuns: 20_000,
  });
  const patterns = ['.*a.{7}', '.*b.{8}', '.*c.{6}', '.*a.{18}'];
  const rules = await load({
    Rules: patterns.map((pattern, id) => ruleRow(id, 'a', [`k${id}`])),
    Checks: patterns.map((pattern, id) => checkRow(`k${id}`, 'Invalid Regex Check', pattern)),
  });
  const path = join(folder({ 'data.csv': `a\n${values.join('\n')}` }), 'data.csv');
  const summary = await check(rules, [path], { engine: 'scanner' });
  expect(summary.rules.map(({ failed }) => failed)).toEqual(
    patterns.map((pattern) => values.filter((value) => RegExp(`^${pattern}$`).test(value)).length),
  );
});

const LONG = `a,b\n${'1,some text\n'.repeat(30_000)}`;

test.each([
  ['a short file', 'a,b\n1,2\n', 'interpreter'],
  ['a long file', LONG, 'scanner'],
  ['a long gzip file', gzipSync(LONG), 'scanner'],
  ['a long UTF-16 file', Buffer.from(LONG, 'utf16le'), 'scanner'],
  ['JSON Lines', '{"a":1}\n'.repeat(40_000), 'interpreter'],
])('auto gives %s to the right engine', async (_, content, engine) => {
  const summary = await check(await showing('a'), [join(folder({ data: content }), 'data')], { threads: 2 });
  expect([summary.engine, summary.valid]).toEqual([engine, 0]);
});

test('runs at once share the kernel, with a failing record at each end of a full batch', async () => {
  const rules = await load({
    Rules: [ruleRow(1, 'v', ['c'])],
    Checks: [checkRow('c', 'Regex Check', 'a+')],
  });
  const runs = [16_384, 16_385].flatMap((count) => {
    const path = join(folder({ 'data.csv': `v,w\nx,1\n${'a,1\n'.repeat(count - 2)}x,1\n` }), 'data.csv');
    return [1, 2].map(async (threads) => (await run(rules, path, { engine: 'scanner', threads })).brief[1]);
  });
  expect(await Promise.all(runs)).toEqual(['16384:1', '16384:1', '16385:1', '16385:1']);
});

test('a fault in a thread names its line, and leaves no output', async () => {
  const rules = await load({
    Rules: [ruleRow(1, 'a', ['k'])],
    Checks: [checkRow('k', 'Script', 'while (value === "2"); true')],
  });
  const path = folder({
    'loops.csv': `${LONG}2,x\n${LONG}`,
    'huge.csv': `${LONG}1,${'x'.repeat(17 << 20)}\n`,
  });
  const options = { threads: 2, errorsFile: join(path, 'findings.csv') };
  await expect(run(rules, join(path, 'loops.csv'), options)).rejects.toThrow(/"k".*loops.csv:30002/);
  await expect(run(rules, join(path, 'huge.csv'), options)).rejects.toThrow(/huge.csv:30002 .* 16 MiB/);
  expect(readdirSync(path).sort()).toEqual(['huge.csv', 'loops.csv']);
});

test('without WebAssembly, the interpreter takes a long file', async () => {
  const path = folder({ 'rules.xlsx': workbook({ Rules: [ruleRow(1, 'a', ['Fail'])] }), 'data.csv': LONG });
  const { stdout } = await cli(['-r', 'rules.xlsx', '--json', 'data.csv'], path, {
    env: { NODE_OPTIONS: '--jitless' },
  });
  expect(JSON.parse(stdout)).toMatchObject({ engine: 'interpreter', invalid: 30_000 });
});

test('a run in threads can be aborted', async () => {
  const controller = new AbortController();
  const options = {
    threads: 3,
    signal: controller.signal,
    onFinding: () => controller.abort(new Error('enough')),
  };
  await expect(check(await showing('a'), [join(folder({ data: LONG }), 'data')], options)).rejects.toThrow(
    'enough',
  );
});
