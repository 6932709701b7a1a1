import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folder } from '../support/cli.js';
import { checkRow, conditionRow, load, ruleRow, workbook } from '../support/rules.js';
import { everything } from './compare.js';
import { randomData, randomOptions, randomRules, TABLE_CHECKS } from './random-runs.js';

async function expectSame(rules, path, options = {}) {
  const wanted = await everything(rules, path, { ...options, engine: 'interpreter' });
  const got = await everything(rules, path, { ...options, engine: 'duckdb' });
  expect([got.engine, got.results]).toEqual(['duckdb', wanted.results]);
  return got.results.summary;
}

test('DuckDB equals the interpreter on random rules and data', async () => {
  const path = folder();
  const property = fc.asyncProperty(
    randomRules(TABLE_CHECKS),
    randomData,
    randomOptions,
    async (sheets, data, options) => {
      writeFileSync(join(path, 'data.csv'), data);
      await expectSame(await load(sheets), path, options);
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 30, endOnFailure: true });
}, 300_000);

test('they agree on values that SQL would get wrong', async () => {
  const values = [
    '\uFEFFx',
    'a\0e\u0301',
    "it's",
    'x\n',
    'K',
    '\u212A',
    'ŉ',
    '漢',
    '1e2',
    ' 5',
    '0.10',
    '-0',
    '9'.repeat(30),
    '2023-02-29',
    '2024-02-29',
    '0999-01-01',
  ];
  const checks = [
    ['List Check', "it's"],
    ['List Check', 'k'],
    ['Regex Check', 'x$'],
    ['Regex Check', '\\p{L}'],
    ['Regex Check', 'a\\x00é'],
    ['Regex Check', 'x{1,2000}'],
    ['Regex Check', '[a&&b]|\\R'],
    ['Character Check', "]^\\-'it s"],
    ['Max Length Check', 2],
    ['Number Check', 0, 100, 1],
    ['Date Check', '', '2024-01-01', 'today'],
  ];
  const sheets = {
    Rules: checks.map((_, id) => ruleRow(id, 'v', [`k${id}`])),
    Checks: checks.map(([type, ...options], id) => checkRow(`k${id}`, type, ...options)),
  };
  const path = folder({ 'data.csv': `n,v\n${values.map((value) => `1,"${value}"\n`).join('')}` });
  for (const settings of [{}, { 'list-case': 'ignore', 'regex-match': 'anywhere', trim: 'yes' }]) {
    expect((await expectSame(await load(sheets, {}, { settings }), path)).records).toBe(values.length);
  }
});

test('they agree on rule ids, real dates, and scripts that must not see gated values', async () => {
  const rules = await load({
    Rules: [
      ruleRow(1, 'v', ['loops'], { Condition: 'c' }),
      ruleRow(2, 'day', ['date']),
      ruleRow(3, 'v', ['unique'], { 'Max Failed': 2 }),
    ],
    Conditions: [conditionRow('c', 'v', 'Checks', 'NOT', 'y')],
    Checks: [
      checkRow('y', 'List Check', 'y'),
      checkRow('loops', 'Script', 'while (value === "y"); row.ids === ""'),
      checkRow('date', 'Date Check', 'dd/mm/yyyy'),
      checkRow('unique', 'Unique Check'),
    ],
  });
  const rows = [
    ['v', 'day', 'ids'],
    ['y', new Date(2024, 0, 2), ''],
    ['x', '2024-01-02', '1 2 3'],
    ['x', '02/01/2024', '9'],
    ['y', '', '3'],
  ];
  const summary = await expectSame(rules, folder({ 'data.csv': workbook({ Data: rows }) }), {
    ruleIdsColumn: 'ids',
  });
  expect(summary.findings.byCode).toEqual({ E1: 1, E2: 1, E3: 2, '@structure': 1 });
});

test('conditions 200 deep that share their parts make SQL of their number', async () => {
  const levels = Array.from({ length: 199 }, (_, level) =>
    conditionRow(`c${level}`, '', 'Conditions', level % 2 ? 'OR' : 'AND', `c${level + 1}`, `c${level + 1}`),
  );
  const Conditions = [...levels, conditionRow('c199', 'a', 'Checks', '', 'No Data Check')];
  const rules = await load({ Rules: [ruleRow(1, '', ['Fail'], { Condition: 'c0' })], Conditions });
  expect((await expectSame(rules, folder({ 'data.csv': 'a,b\n,1\n2,3\n' }))).invalid).toBe(1);
});
