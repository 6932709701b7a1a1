import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scriptFault } from '../../dist/language/sandbox/script-function.js';
import { judge, openSandbox } from './support.js';

const sandbox = openSandbox();
const pinned = openSandbox(new Date('2024-02-29T12:00:00Z'));
const NOTHING = 'it gave nothing, not true or false';

test.each([
  `value === 'a'`,
  `return value === 'a' // a comment`,
  `output1 = input1[0] === 'a' ? 'Y' : 'N'`,
  `var output1 = String(value === 'a');`,
  `let output1 = 'N'; if (value === 'a') output1 = 'Y'`,
  `const output1 = value === 'a'; 5`,
  `output1 = value === 'a'; value !== 'a'`,
  `output1 = value !== 'a'; return value === 'a'`,
  `output1 = value === 'a'; return;`,
  `if (value === 'a') return true\nfalse`,
  `if (value !== 'a') output1 = 'N'; true`,
  `if (value === 'a') 'Y'; else'N'`,
  `switch (value) { case 'a': true; break; default: false }`,
  `try { if (value !== 'a') throw 1; true } catch { false } finally { 7 }`,
  `outer: for (const c of value) { for (;;) { c === 'a'; continue outer } }`,
  `const wanted = 'a'; let same = is(value); function is(text) { return text === wanted } same`,
  `class A { is = value === 'a' } (new A().is)`,
  `var value = value.toUpperCase(); value === 'A'`,
  `const value = input1[0], row = 'a'; value === row`,
  `'use strict'; (function () { return this })() === undefined && value === 'a'`,
  `console.log(value); value === 'a'`,
  `if (value === 'a') found = true; typeof found !== 'undefined'`,
  `function mark() { [found] = [1] } if (value === 'a') mark(); typeof found !== 'undefined'`,
  `var found; if (value === 'a') found = true; found === true`,
  `if (value === 'a') globalThis.found = true; 'found' in globalThis`,
  `if (value === 'a') eval('found = 1'); typeof found === 'number'`,
  `if (value === 'a') process = 1; typeof process === 'number'`,
  `Promise.reject(new Error('ignored')); value === 'a'`,
])('passes only "a": %s', async (source) => {
  expect(scriptFault(source)).toBeUndefined();
  expect(await judge(sandbox, source, ['a', 'b', 'a', 'b'])).toEqual([true, false, true, false]);
});

test.each([
  [`3`, 'it gave 3, not true or false'],
  [`'yes'`, 'it gave "yes", not true or false'],
  [`output1 = true; return null`, 'it gave null, not true or false'],
  [`value.match(/a/)`, 'it gave a list, not true or false'],
  [`new Boolean(true)`, 'it gave an object, not true or false'],
  [`(async () => true)()`, 'it gave a promise, not true or false'],
  [`import('node:fs')`, 'it gave a promise, not true or false'],
  [`() => true`, 'it gave a function, not true or false'],
  [`// only a comment`, NOTHING],
  [`ok = true; return`, NOTHING],
  [`ok = true; if (value === 'b') false`, NOTHING],
  [`throw new Error('no fours')`, 'it threw "no fours"'],
  [`throw 'no fours'`, 'it threw "no fours"'],
  [`throw null`, 'it threw "null"'],
  [`throw { get message() { throw 1 } }`, 'it threw "an object"'],
  [`function f() { f() } f()`, 'it threw "Maximum call stack size exceeded"'],
  [`require('node:fs')`, 'it threw "require is not defined"'],
  [`row.nmae === ''`, 'row has no attribute or column "nmae" (did you mean "name"?)'],
  [`row.name = 'x'; true`, 'it threw "row cannot be changed"'],
])('gives a reason: %s', async (source, reason) => {
  expect(await judge(sandbox, source, ['a'], { name: ['Ann'] })).toEqual([reason]);
});

test('output1 does not carry over to the next record', async () => {
  expect(await judge(sandbox, `if (value === 'a') output1 = 'Y'`, ['a', 'b'])).toEqual([true, NOTHING]);
});

test.each([
  `row.name === value`,
  `row.NAME === value`,
  `try { row.name === value } catch { false }`,
  `Object.keys(row).join() === 'name,post code'`,
  `'name' in row && 'Name' in row && !('age' in row) && !row.hasOwnProperty('age')`,
  `JSON.parse(JSON.stringify(row)).name === value && { ...row }['post code'] === '1'`,
  `[typeof process, typeof fetch, typeof setTimeout, typeof $4].every((type) => type === 'undefined')`,
  `row.constructor.constructor('return typeof process')() === 'undefined'`,
])('holds: %s', async (source) => {
  const columns = { name: ['Ann', 'Bo'], 'post code': ['1', '1'] };
  expect(await judge(sandbox, source, ['Ann', 'Bo'], columns)).toEqual([true, true]);
});

test('only the columns that a script reads are fetched, afresh for each batch', async () => {
  const asked = new Set();
  const source = `value === '' || row.b === value`;
  expect(await judge(sandbox, source, ['', 'x'], { a: ['', ''], b: ['', 'x'] }, asked)).toEqual([true, true]);
  expect(await judge(sandbox, source, ['', 'x'], { a: ['', ''], b: ['', 'y'] }, asked)).toEqual([
    true,
    false,
  ]);
  expect([...asked]).toEqual(['b']);
});

test('any text reaches the script unchanged', async () => {
  const text = fc.string({
    unit: fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code)),
  });
  const property = fc.asyncProperty(fc.array(text), async (values) => {
    const json = values.map((value) => JSON.stringify(value));
    expect(await judge(sandbox, 'JSON.parse(row.json) === value', values, { json })).not.toContain(false);
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

test('concurrent runs keep their own verdicts', async () => {
  const runs = ['0', '1', '2'].map((wanted) =>
    judge(sandbox, `row.n === '${wanted}'`, ['', ''], { n: ['0', '1'] }),
  );
  expect(await Promise.all(runs)).toEqual([
    [true, false],
    [false, true],
    [false, false],
  ]);
});

test.each([
  `new Date().toISOString() === '2024-02-29T12:00:00.000Z'`,
  `Date.now() === Date.UTC(2024, 1, 29, 12) && Date().includes('2024')`,
  `new Date(0).getTime() === 0 && new Date() instanceof Date && new Date().constructor === Date`,
])('the present can be pinned: %s', async (source) => {
  expect(await judge(pinned, source, [''])).toEqual([true]);
});

test.each([
  ['true;\nif (value {', 'line 2'],
  ['\r\n\r\n/(/.test(value)', 'line 3'],
  ['}); while (true); (function () {', 'line 1'],
  ['await value', 'line 1'],
  ['\nnew.target', 'line 2'],
  ['('.repeat(100_000), 'nested too deeply'],
])('a fault in the syntax is placed (%#)', (source, place) => {
  expect(scriptFault(source)).toContain(place);
});

test('looking for faults does not run the script', () => {
  expect(scriptFault('while (true);')).toBeUndefined();
});
