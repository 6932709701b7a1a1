import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FORMULA_FUNCTIONS } from '../../dist/language/formula/functions/table.js';
import { ROOT } from '../support/cli.js';
import LIBREOFFICE from './libreoffice.json';
import { evaluate } from './support.js';

describe('the manual', () => {
  const rows = readFileSync(join(ROOT, 'docs', 'formulas.md'), 'utf8')
    .split('\n')
    .filter((line) => line.startsWith('| `'))
    .map((line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim().slice(1, -1)),
    )
    .filter((cells) => cells.length === 4);

  test('has an entry for every function', () => {
    const names = rows.flatMap(([usage]) => /^([A-Z]+)\(/.exec(usage)?.[1] ?? []);
    expect(names.sort()).toEqual(FORMULA_FUNCTIONS.map(({ name }) => name).sort());
  });

  test.each(rows)('is right about %s', async (_usage, _meaning, example, result) => {
    expect((await evaluate(example)).text).toBe(result);
  });
});

test.each(LIBREOFFICE)('%s is %s, as in LibreOffice', async (formula, result) => {
  expect((await evaluate(formula)).text).toBe(result);
});

test.each([
  ['value + 0.2 = 0.3', '0.1', true],
  ['AND(value>=0,100>=value,OR(0,1))', '5', true],
  ['value > 0 = TRUE', '5', true],
  ['value = 7', '007', true],
  ['value = 12345678901234567891', '12345678901234567890', false],
  ['value > 9', ' 10 ', true],
  ['value = 0', '', false],
  ['value <> 0', 'N/A', true],
  ['value = ""', '', true],
  ['value = ""', ' ', false],
  ['value = TRUE', 'true', true],
  ['value = TRUE', '1', false],
  ['value', 'FALSE', false],
  ['value >= 0', 'N/A', '#VALUE!: "N/A" is not a number or a date in the form yyyy-MM-dd'],
  ['value + 1 > 0', '', '#VALUE!: a blank is not a number'],
  ['SUM(value, 1) > 0', ' ', '#VALUE!: a blank is not a number'],
  ['value < "b"', 'a', expect.stringContaining('#VALUE!')],
  ['value > 45000', '2024-01-01', expect.stringContaining('only one is a date')],
  ['value < TODAY()', '31/12/2019', expect.stringContaining('#VALUE!')],
  ['value < TODAY()', '2023-02-29', expect.stringContaining('#VALUE!')],
  ['value + value > 0', '2024-01-01', expect.stringContaining('#VALUE!')],
  ['LEN(value)', 'abc', '3 instead of TRUE or FALSE'],
  ['IF(value, TRUE, TRUE)', '', '#VALUE!: a blank is not TRUE or FALSE'],
  ['value = TODAY() - 30', '2026-05-16', true],
  ['value = DATE(2024, 1, 1)', '2024-01-01T00:00:00', true],
  ['value - DATE(2024, 1, 1) = 1.5', '2024-01-02 12:00', true],
  ['value + 0.5 & "" = "2024-01-01T12:00:00"', '2024-01-01', true],
  ['value <= TODAY()', '2026-06-15T09:00:00', false],
  ['INT(value) <= TODAY()', '2026-06-15T09:00:00', true],
  ['value = "2024-01-01T23:30:00Z"', '2024-01-02T00:30:00+01:00', true],
  ['ISNUMBER(value)', '2024-01-01', false],
  ['REGEXTEST("abc", value)', '(', expect.stringContaining('#VALUE!')],
  ['REGEXTEST(value, "é")', 'CAFÉ', false],
  ['REGEXTEST(value, "é", 1)', 'CAFÉ', true],
  ['0^-1', '', expect.stringContaining('#DIV/0!')],
  ['DATEDIF(TODAY(), value, "D")', '2020-01-01', expect.stringContaining('#NUM!')],
])('%s on "%s"', async (formula, value, verdict) => {
  expect((await evaluate(formula, { value })).verdict).toEqual(verdict);
});

test.each([
  ['value = 1.5', '1,5', 'text', true],
  ['value = 1.5', '1.5', 'text', false],
  ['value = 1.5', '1.5', 'number', true],
  ['EXACT(value / 2, "0,75")', '1,5', 'text', true],
  ['LEN(value) = 5', '00123', 'number', true],
  ['DAY(DATEVALUE(value, "dd/mm/yyyy")) = 29', '2024-02-29', 'date', true],
  ['ISERROR(DATEVALUE(value, "dd/mm/yyyy"))', '2024-02-29', 'text', true],
  ['ISNUMBER(value)', '2024-02-29', 'date', false],
])('with a decimal comma, %s on %s as %s', async (formula, value, kind, verdict) => {
  expect((await evaluate(formula, { value }, { decimal: ',', kind })).verdict).toBe(verdict);
});

const nest = (times, wrap) => Array.from({ length: times }).reduce(wrap, 'value');

test.each([
  ['a tower of powers', '9^9^9^9^9^9', '', '#NUM!'],
  ['a huge power', 'value^1E999', '2', '#NUM!'],
  ['a long product', nest(190, (inner) => `${inner}*value`), '9'.repeat(999), '#NUM!'],
  ['growing text', nest(60, (inner) => `SUBSTITUTE(${inner},"a","aaaa")`), 'a', '#VALUE!'],
  ['16 MiB of digits', 'value + 1', '9'.repeat(2 ** 24), '#VALUE!'],
  ['many stars', `SEARCH("${'a*'.repeat(100)}b", value)`, 'a'.repeat(50_000), '#VALUE!'],
  ['a long search', 'FIND(LEFT(value, 500000) & "b", value)', 'a'.repeat(2 ** 20), '#VALUE!'],
  ['far rounding', 'ROUND(value, -1E900)', '5', '0'],
  ['a far date', 'EDATE(value, 1E900)', '2024-01-01', '#NUM!'],
  ['a far day', 'value + 1E900', '2024-01-01', '#NUM!'],
  ['the deepest nesting', nest(200, (inner) => `ABS(${inner})`), '-1', '1'],
])('%s ends at once', async (_, formula, value, result) => {
  expect((await evaluate(formula, { value })).text).toBe(result);
});

test('no function throws, whatever its arguments', async () => {
  const values = fc.constantFrom(
    '',
    ' ',
    'a',
    '0',
    '-1',
    '2.5',
    '1e999',
    '-1e-999',
    '9999-12-31',
    'TRUE',
    '😀',
    '*',
    'Y',
  );
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...FORMULA_FUNCTIONS),
      fc.array(values, { minLength: 4, maxLength: 4 }),
      async ({ name, parameters }, texts) => {
        const row = Object.fromEntries(texts.map((text, index) => [`a${index}`, text]));
        const { text } = await evaluate(`${name}(${Object.keys(row).slice(0, parameters.length)})`, row);
        expect(text).not.toMatch(/NaN|undefined|Infinity/);
      },
    ),
    { seed: 1, numRuns: 3000 },
  );
});
