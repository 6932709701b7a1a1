import { describe, expect, test } from 'vitest';
import { load, ruleRow, run, stream } from '../support/rules.js';
import {
  checks,
  ERROR_CELL,
  expectFaults,
  passing,
  REFERENCE,
  RULES,
  rules,
  withCheck,
  withConditions,
} from './support.js';

describe('the reference', () => {
  const section = (title) => REFERENCE.split(`## ${title}\n`)[1].split('\n## ')[0];
  const rowsOf = (text) =>
    text
      .split('\n')
      .filter((line) => line.startsWith('|'))
      .slice(2)
      .map((line) =>
        line
          .split('|')
          .slice(1, -1)
          .map((cell) => cell.trim().replace(/^`|`$/g, '')),
      );
  const entries = rowsOf(section('Checks'));
  const wholeTable = section('Checks on the whole table');

  test.each(rowsOf(wholeTable))('is right about %s', async (type, _, attribute, first, third, failing) => {
    const [data, cities] = Array.from(wholeTable.matchAll(/```csv\n([^`]*)/g), ([, csv]) => csv);
    const sheets = { Rules: rules([1, attribute, 'c']), Checks: checks(['c', type, first, '', third]) };
    const { findings } = await run(await load(sheets, { 'cities.csv': cities }), stream(data));
    expect(findings.map(({ record }) => record).join(', ')).toBe(failing);
  });

  test('has an entry for every check type', async () => {
    const { diagnostics } = await load(withCheck('Unheard of')).catch((thrown) => thrown);
    const [, offered] = /Use one of (.*)\.$/.exec(diagnostics[0].message);
    expect([...entries, ...rowsOf(wholeTable)].map(([type]) => type).sort()).toEqual(
      JSON.parse(`[${offered}]`).sort(),
    );
  });

  test.each(entries)('is right about %s', async (type, _, option, passes, fails) => {
    const values = (example) => (example === '(nothing)' ? [] : [example.replace('(blank)', '')]);
    const loaded = await load(withCheck(type, option));
    expect(await passing(loaded, [...values(passes), ...values(fails)])).toEqual(values(passes));
  });
});

test('a workbook may be laid out freely', async () => {
  const header = ['CHECK12', 'Owner', 'apply to attribute', ' RuleID', 'check 3', 'Checked', 'Disable'];
  const loaded = await load({
    ' rules': [
      ['Rules'],
      [],
      header,
      [' SHORT\u00a0', ERROR_CELL, 'V', 'a', 'population', 'yes'],
      [],
      header,
      [null, 'a note', null, null, null, null, false],
    ],
    Checks: [
      ['Option1', 'check type', 'Check Name', 'Check Date'],
      [2, 'maxlength', 'short', 'May'],
    ],
  });
  expect(loaded.warnings).toEqual([]);
  expect(await passing(loaded, ['', 'ab', 'abc'])).toEqual(['ab']);
});

test('Disable knows yes from no', async () => {
  const [on, off] = [
    ['Yes', ' y', true, 1, 'X'],
    ['No', 'n', false, 0, ''],
  ];
  const loaded = await load({
    Rules: rules(...[...on, ...off].map((cell, id) => [id, '', 'Fail', '', '', cell])),
  });
  const { summary } = await run(loaded, stream('v\na\n'));
  expect(summary.rules.map(({ id }) => id)).toEqual(['5', '6', '7', '8', '9']);
});

test('a row of Checks outranks the check that needs none', async () => {
  const loaded = await load({ Rules: rules([1, 'v', 'Fail']), Checks: checks(['fail', 'List', 'a']) });
  expect(await passing(loaded, ['a', 'b'])).toEqual(['a']);
});

test.each([
  ['{value} in {Other}', 'a in b'],
  ['{VALUE}{value}', 'aa'],
  ['{nothing} { } {} {{value}} {', '{nothing} { } {} {a} {'],
  ['', 'Failed rule 1: Rule 1'],
])('the message %j reads %j', async (message, expected) => {
  const loaded = await load({ Rules: [ruleRow(1, 'v', ['Fail'], { 'Error Message': message })] });
  const { findings } = await run(loaded, stream('v,other\na,b\n'));
  expect(findings[0].message).toBe(expected);
});

test.each([
  ['blanks', 'check', 'skip', ['List', 'a'], '', false],
  ['list-case', 'ignore', 'sensitive', ['List', 'a'], 'A', true],
  ['regex-match', 'anywhere', 'whole', ['Regex', 'a'], 'bab', true],
  ['trim', 'yes', 'no', ['List', 'a'], ' a ', true],
])('%s can be set to %s, and overridden', async (name, value, usual, check, sample, passes) => {
  const sheets = {
    ...withCheck(...check),
    Settings: [
      ['Setting', 'Value'],
      [name.toUpperCase(), value],
      ['decimal', ','],
    ],
  };
  expect(await passing(await load(sheets), [sample])).toEqual(passes ? [sample] : []);
  const overridden = await load(sheets, {}, { settings: { [name]: usual } });
  expect(await passing(overridden, [sample])).toEqual(passes ? [] : [sample]);
});

test('the Attributes sheet binds tags', async () => {
  const loaded = await load({
    Rules: RULES,
    Attributes: [['Attribute', 'Column'], ['V', 'name'], ['spare']],
  });
  expect((await run(loaded, stream('v,name\n,a\na,\n'))).brief).toEqual(['2:1']);
});

describe('conditions', () => {
  test.each([
    [
      ['p', 'a', 'Checks', 'or', 'Fail', 'Population'],
      ['2:1', '4:1'],
    ],
    [['p', 'Population', 'Attributes', '', 'a', 'b'], ['4:1']],
    [
      ['p', 'Population', 'attribute', 'OR', 'a', 'b'],
      ['2:1', '3:1', '4:1'],
    ],
    [
      ['p', 'Population', 'Attributes', 'NOT', 'a', 'b'],
      ['1:1', '3:1'],
    ],
    [
      ['p', '', 'Conditions', 'NOT', '', 'Q'],
      ['1:1', '2:1'],
    ],
  ])('%j holds for %j', async (row, expected) => {
    const loaded = await load(withConditions(row, ['q', 'b', 'Checks', '', 'Population']));
    expect((await run(loaded, stream('n,a,b\n1,,\n2,x,\n3,,x\n4,x,x\n'))).brief).toEqual(expected);
  });

  const chain = (depth) =>
    Array.from({ length: depth }, (_, level) =>
      level === depth - 1
        ? [`c${level}`, 'v', 'Checks', '', 'Population']
        : [`c${level}`, '', 'Conditions', '', `c${level + 1}`, `c${level + 1}`],
    );

  test('may be 200 deep, and cost their number when shared', async () => {
    expect(await passing(await load(withConditions(...chain(200))), ['', 'a'])).toEqual(['']);
  });

  test('may not be 201 deep', () =>
    expectFaults(load(withConditions(...chain(201))), [['too-deep', 'Conditions!A2', '200']]));
});
