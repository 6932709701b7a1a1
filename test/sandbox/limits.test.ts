import { describe, expect, test } from 'vitest';
import { Sandbox } from '../../dist/language/sandbox/sandbox.js';
import { judge, openSandbox } from './support.js';

const sandbox = openSandbox();

describe.concurrent('a script that breaks a limit is named with its record', () => {
  test.for([
    ['for (;;) try { for (;;); } catch {}', /^script-timeout$/],
    [`/(a+)+b/.test('a'.repeat(50))`, /^script-timeout$/],
    ['throw { toString() { for (;;); } }', /^script-timeout$/],
    ['(async () => { for (;;) await 0 })()', /^script-timeout$/],
    [`for (let i = 0; ; i++) 'x' + i in row`, /^script-timeout$/],
    ['const all = []; for (;;) all.push(new Array(1e6).fill(1))', /^script-memory$/],
    // On a slow machine these two can use up their second first.
    ['Array(2 ** 30).fill(1)', /^script-(memory|timeout)$/],
    [`'x'.repeat(2 ** 28).split('')`, /^script-(memory|timeout)$/],
  ])('%s', async ([statement, code], { expect, onTestFinished }) => {
    const own = new Sandbox(null);
    onTestFinished(() => own.close());
    const source = `if (value === 'bad') { ${statement} } true`;
    const error = await judge(own, source, ['a', 'bad', 'c']).catch((thrown) => thrown);
    expect(error.code).toMatch(code);
    expect(error.message).toMatch(/check "My Script" \(Checks!A2\) ran out of \w+ at data\.csv:3:/);
    expect(await judge(own, source, ['a'])).toEqual([true]);
  });
});

test('the time limit is for a record and not for its batch', async () => {
  const source = 'const end = Date.now() + 5; while (Date.now() < end); true';
  expect(await judge(sandbox, source, Array(280).fill(''))).toEqual(Array(280).fill(true));
});

test('a batch may be larger than the memory limit', async () => {
  const values = Array(18).fill('€'.repeat(4_000_000));
  values[11] = 'short';
  const verdicts = await judge(sandbox, 'value.length > 5 || 0', values);
  expect(verdicts).toEqual(values.map((value) => value !== 'short' || 'it gave 0, not true or false'));
});
