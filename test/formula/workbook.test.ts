import { expect, test } from 'vitest';
import { cli, folder } from '../support/cli.js';
import { load, run, stream, workbook } from '../support/rules.js';
import {
  checks,
  conditions,
  ERROR_CELL,
  expectDiagnostics,
  expectFaults,
  passing,
  rules,
  UNSAVED_CELL,
  withCheck,
} from '../workbook/support.js';

test.each([
  ['1 + LENN(value)', 'unknown-function', 4, 'Did you mean "LEN"?'],
  ['VLOOKUP(value)', 'unknown-function', 0, 'The functions are ABS, AND'],
  [
    'MID(value, 1)',
    'bad-formula',
    0,
    'MID takes 3 arguments, but has 2. Write it as MID(text, start, count).',
  ],
  ['LEFT()', 'bad-formula', 0, 'takes 1 or 2 arguments'],
  ['AND()', 'bad-formula', 0, 'at least 1 argument'],
  ['value = “GB”', 'bad-formula', 8, 'straight double quotes'],
  ['value = "GB', 'bad-formula', 8, 'never closed'],
  ['LEN(value > 1', 'bad-formula', 3, 'never closed'],
  ['value > 1)', 'bad-formula', 9, 'closes nothing'],
  ['value >', 'bad-formula', 7, 'ends too soon'],
  ['=', 'bad-formula', 1, 'ends too soon'],
  ['value != 1', 'bad-formula', 6, 'Write <>'],
  ['value == 1', 'bad-formula', 7, 'single ='],
  ['value => 1', 'bad-formula', 7, 'Write >='],
  ['a > 1 and b > 1', 'bad-formula', 6, 'AND goes before'],
  ['Order Date > 1', 'bad-formula', 6, '[Order Date]'],
  ['IF(a,,1)', 'bad-formula', 5, 'A value is missing'],
  ['IF(a > 1 "x")', 'bad-formula', 9, 'An operator or a comma is missing'],
  ['0 < value < 10', 'bad-formula', 10, 'cannot be chained'],
  ['value <> 2024-01-01', 'bad-formula', 9, 'A date needs double quotes'],
  ['value = 31/12/2024', 'bad-formula', 8, 'A date needs double quotes'],
  ['value < 1,5', 'bad-formula', 9, 'with a point'],
  ['OR(a, b < 1,500)', 'bad-formula', 11, 'with a point'],
  ['MAX(a; 1,5) = 2', 'bad-formula', 8, 'with a point'],
  ['SUM(A1:A9) > 1', 'bad-formula', 6, 'cells or ranges'],
  ['value < 1E9999', 'bad-formula', 8, 'too many digits'],
  ['REGEXTEST(value, "(")', 'bad-formula', 17, ''],
  ['DATEVALUE(value, "qq")', 'bad-formula', 17, 'date format'],
  ['DATEDIF(a, b, "W")', 'bad-formula', 14, 'no unit'],
  ['"漢字" &\n?', 'bad-formula', 9, 'cannot have "?"'],
  [`${'('.repeat(3000)}1${')'.repeat(3000)}`, 'too-deep', 46, '200'],
  [`${'1+'.repeat(4000)}1`, 'too-deep', 46, '200'],
  [`${'-'.repeat(4000)}1`, 'too-deep', 46, '200'],
  [`"${'a'.repeat(9000)}"`, 'bad-formula', 46, '8,192'],
])('faulty formula %#', async (formula, code, column, words) => {
  const caret = `\n      ${' '.repeat(column)}^`;
  await expectFaults(load(withCheck('Formula', formula)), [[code, 'Checks!C2', words, caret]]);
});

test('the caret stays under its place on the command line', async () => {
  const path = folder({
    'rules.xlsx': workbook(withCheck('Formula', '1 < LENN(value)')),
    'data.csv': 'v\n1\n',
  });
  const { exit, stderr } = await cli(['--rules', 'rules.xlsx', 'data.csv'], path);
  expect(exit).toBe(2);
  expect(stderr).toContain('"LEN"?\n      1 < LENN(value)\n          ^\n');
});

test.each([
  ['an error', ERROR_CELL],
  ['no saved result', UNSAVED_CELL],
  ['TRUE', { t: 'b', v: true, f: 'LEN(A1)>0' }],
  ['a number', { t: 'n', v: 4, f: 'LEN(A1)' }],
])('a live formula with %s is a fault', async (_, cell) => {
  const sheets = {
    Rules: rules([1, 'v', 'c', '', { ...cell }]),
    Checks: checks(['c', 'Formula', { ...cell }]),
  };
  await expectFaults(load(sheets), [
    ['live-formula', 'Checks!C2', 'apostrophe'],
    ['live-formula', 'Rules!E2', 'apostrophe'],
  ]);
});

test('a formula that is only the text TRUE draws a warning', async () => {
  expectDiagnostics((await load(withCheck('Formula', 'TRUE'))).warnings, [['live-formula', 'Checks!C2']]);
});

test('a live formula may build the text of a formula', async () => {
  const loaded = await load(withCheck('Formula', { t: 's', v: 'value > 5', f: '"value > "&F1' }));
  expect(await passing(loaded, ['5', '6', ''])).toEqual(['6']);
});

test('a formula reads attributes and columns', async () => {
  const loaded = await load(withCheck('Formula', '=value = QTY * [Price [net]]'));
  const { brief } = await run(loaded, stream('v,qty,Price [net]\n0.3,3,0.1\n0.4,3,0.1\n'));
  expect(brief).toEqual(['2:1']);
});

test('a Condition cell may hold a formula, whose error fails the rule', async () => {
  const loaded = await load({ Rules: rules([1, 'v', 'Fail', '', '=value > 5']) });
  const { brief, findings } = await run(loaded, stream('v\n5\n6\nN/A\n'));
  expect(brief).toEqual(['2:1', '3:1']);
  expect(findings[1].message).toContain('#VALUE!: "N/A" is not a number');
});

test('an entry of Conditions may be a formula', async () => {
  const loaded = await load({
    Rules: rules([1, '', 'Fail', '', 'both']),
    Conditions: conditions(
      ['big', 'v', 'Checks', '', '=value > 5'],
      ['both', '', 'Conditions', '', 'big', '=v < 8'],
    ),
  });
  expect(await passing(loaded, ['5', '6', '8'])).toEqual(['5', '8']);
});

test('a formula in the wrong place, or with no value to read, is a fault', async () => {
  const sheets = {
    Rules: rules(
      [1, '', 'Fail', '', '=value > 5'],
      [2, 'v', '=value > 5'],
      [3, 'v', 'e', '', 'v > 5'],
      [4, 'v', 'Fail', '', 'c'],
    ),
    Conditions: conditions(['c', '', 'Conditions', '', '=value > 5']),
    Checks: checks(['e', 'Formula']),
  };
  await expectFaults(load(sheets), [
    ['missing-option', 'Checks!C2'],
    ['empty-cell', 'Rules!B2', 'value stands for'],
    ['unknown-check', 'Rules!C3', 'type Formula'],
    ['unknown-condition', 'Rules!E4', 'start it with ='],
    ['bad-formula', 'Conditions!E2', 'no value here'],
  ]);
});
