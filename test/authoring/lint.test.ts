import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import XLSX from '@e965/xlsx';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cli, folder, ROOT } from '../support/cli.js';
import { load, workbook } from '../support/rules.js';
import { checks, conditions, passing, rules, RULES, withCheck } from '../workbook/support.js';
import { lint, lintBytes, lintEach, lintQueue } from './lint-support.js';
import { command } from './support.js';

const MANUAL = readFileSync(join(ROOT, 'docs', 'writing-rules.md'), 'utf8');

const queued = lintQueue();

async function warnings(linting) {
  const result = await linting;
  expect(result.faults).toEqual([]);
  for (const { code } of result.warnings) expect(MANUAL).toContain(`\`${code}\``);
  return result.warnings.map(({ code, place }) => `${code} ${place}`);
}

const withList = (type, ...entries) => ({
  ...withCheck(type, '', 'L'),
  L: [['Value'], ...entries.map((entry) => [entry])],
});
const withTwo = (a, b) => ({ Rules: rules([1, 'v', 'a', 'b']), Checks: checks(['a', ...a], ['b', ...b]) });
const DATE = { t: 'n', v: 45352, z: 'd-mmm' };

describe('damage done by Excel', () => {
  const cases = [
    ['a date among codes', withList('List Check', 'FEB2', DATE), 'converted-cell L!A3'],
    ['a number among padded codes', withList('List Check', '001', 2, 3), 'converted-cell L!A3'],
    ['a short ZIP code', withList('List Check', 10001, 90210, 60614, 2134), 'converted-cell L!A5'],
    ['an exponent', withList('List Check', '1D5', 100000), 'converted-cell L!A3'],
    ['the digits', withCheck('Character Check', 123456789), 'converted-cell Checks!C2'],
    ['a percentage', withCheck('List Check', { t: 'n', v: 0.05, z: '0%' }), 'converted-cell Checks!C2'],
    ['a trailing space', withList('List Check', 'GB', 'UK '), 'stray-space L!A3'],
    ['a non-breaking space', withCheck('List Check', 'New\u00A0York'), 'stray-space Checks!C2'],
    ['a space after a pattern', withCheck('Regex Check', '\\d+ '), 'stray-space Checks!C2'],
    ['a quote in a pattern', withCheck('Regex Check', '[A-Z’]+'), 'curly-quote Checks!C2'],
    ['a quote in a script', withCheck('Script', 'value !== "O’Brien"'), 'curly-quote Checks!C2'],
    ['a quote in a formula', withCheck('Formula', 'value <> "O’Brien"'), 'curly-quote Checks!C2'],
  ];

  test.each(cases.map(([name, sheets, expected]) => [name, queued(sheets), expected]))(
    '%s',
    async (_, result, expected) => expect(await warnings(result())).toEqual([expected]),
  );

  test.each(['xlsx', 'xlml'] as const)('hidden rows in %s', async (bookType) => {
    const sheets = {
      ...withList('List Check', 'a', 'b'),
      Rules: rules([1, 'v', 'c'], [2, 'v', 'c', '', '', 'Yes']),
    };
    const book = XLSX.read(workbook(sheets));
    book.Sheets.Rules['!rows'] = [{}, { hidden: true }, { hidden: true }];
    book.Sheets.L['!rows'] = [{}, {}, { hidden: true }];
    expect(await warnings(lintBytes(XLSX.write(book, { type: 'buffer', bookType })))).toEqual([
      'hidden-row Rules!A2',
      'hidden-row L!A3',
    ]);
  });
});

describe('pointless rules', () => {
  const gated = (operator, ...entries) => ({
    Rules: rules([1, 'v', 'Population Check', '', 'when']),
    Checks: checks(['a', 'List Check', 'A'], ['b', 'List Check', 'B']),
    Conditions: conditions(['when', 'w', 'Checks', operator, ...entries]),
  });

  const pointless = [
    ['never-passes', withTwo(['Min Length Check', 5000], ['Max Length Check', 4999])],
    ['never-passes', withTwo(['Population Check'], ['No Data Check'])],
    ['never-passes', withTwo(['List Check', 'GBR'], ['Max Length Check', 2])],
    ['never-passes', withTwo(['Regex Check', '\\d{5}'], ['Invalid Character Check', '0123456789'])],
    ['never-passes', withTwo(['Regex Check', '[A-Z]{5}'], ['Max Length Check', 4])],
    ['never-passes', withTwo(['Number Check', 10], ['Number Check', '', 5])],
    ['never-passes', { Rules: rules([1, '', 'Fail']) }],
    ['never-fails', withCheck('Regex Check', '.*')],
    ['never-fails', withCheck('Regex Check', '[\\s\\S]+')],
    ['never-fails', withCheck('Min Length Check', 1)],
    ['never-fails', withCheck('Formula', '1 = 1')],
    ['never-applies', gated('AND', 'a', 'b')],
  ];

  test.each(pointless.map(([code, sheets]) => [code, queued(sheets)]))('%s %#', async (code, result) =>
    expect(await warnings(result())).toEqual([`${code} Rules!A2`]),
  );

  const sound = [
    gated('OR', 'a', 'b'),
    withTwo(['Min Length Check', 5], ['Max Length Check', 5]),
    withTwo(['No Data Check'], ['List Check', 'A']),
    withTwo(['Regex Check', '\\p{IsGreek}+'], ['Min Length Check', 2]),
    withCheck('Invalid Regex Check', '(?s).*\\n.*'),
    withCheck('Invalid Character Check', '\u{1F600}'),
    withCheck('Formula', 'YEAR(TODAY()) > 2000'),
    {
      ...withCheck('Min Length Check', 1),
      Settings: [
        ['Setting', 'Value'],
        ['blanks', 'check'],
      ],
    },
    {
      ...withTwo(['List Check', 'gb'], ['Regex Check', '[A-Z]+']),
      Settings: [
        ['Setting', 'Value'],
        ['list-case', 'ignore'],
      ],
    },
    withList('List Check', 1, 2, 10, 500, 1000, 2000, 5000),
    withList('List Check', DATE, { ...DATE, v: 45353 }),
    withList('Invalid List Check', 'N/A', 'N/A '),
    withCheck('Character Check', 'abc '),
    withCheck('Regex Check', "[A-Z'’]+"),
    withCheck('Script', 'value !== "x" // the customer’s name'),
  ];

  test.each(sound.map(queued))('no false alarm %#', async (result) =>
    expect(await warnings(result())).toEqual([]),
  );

  test('a run never contradicts a warning', async () => {
    const check = fc.constantFrom(
      ['Population Check'],
      ['No Data Check'],
      ['Min Length Check', 1],
      ['Min Length Check', 2],
      ['Max Length Check', 1],
      ['List Check', 'a'],
      ['Invalid List Check', 'a'],
      ['List Check', '12'],
      ['Regex Check', '\\d*'],
      ['Character Check', 'a'],
      ['Number Check', 5],
    );
    const values = ['a', 'aa', 'b', '1', '7', '12', 'é'];
    const cases = fc
      .sample(fc.tuple(check, check, fc.constantFrom('skip', 'check')), { seed: 6, numRuns: 40 })
      .map(([a, b, blanks]) => ({
        ...withTwo(a, b),
        Settings: [
          ['Setting', 'Value'],
          ['blanks', blanks],
        ],
      }));
    for (const [at, { warnings }] of (await lintEach(cases)).entries()) {
      const codes = warnings.map(({ code }) => code);
      const passed = await passing(await load(cases[at]), values);
      if (codes.includes('never-passes')) expect(passed, JSON.stringify(cases[at])).toEqual([]);
      if (codes.includes('never-fails')) expect(passed, JSON.stringify(cases[at])).toEqual(values);
    }
  });
});

const PATTERNS = [
  ['(?=a)(a+)+b', true],
  ['(?!x)(\\w+\\s?)*', true],
  ['(a|aa)+\\1b', true],
  ['(?=a)(.*,){12}', true],
  ['(a+)+b', false],
  ['(?=.*\\d)(\\w+\\.)*\\w+', false],
  ['(?!0)\\d{5}(-\\d{4})?', false],
  ['(?=a)(ab|ac)+', false],
  ['(?=a)(a++)+b', false],
];

test.each(PATTERNS.map(([pattern, risky]) => [pattern, risky, queued(withCheck('Regex Check', pattern))]))(
  'the pattern %s is risky: %s',
  async (_, risky, result) => {
    expect(await warnings(result())).toEqual(risky ? ['risky-pattern Checks!C2'] : []);
  },
);

test('what nothing uses', async () => {
  const sheets = {
    Rules: RULES,
    Checks: checks(['c', 'List Check', 'a']),
    Conditions: conditions(['when', 'v', 'Checks', '', 'Population Check']),
    Colours: [['Red'], ['Green']],
    Notes: [['Ask Finance'], ['Done']],
  };
  expect(await warnings(lintBytes(workbook(sheets)))).toEqual([
    'unused-check Checks!A2',
    'unused-condition Conditions!A2',
    'unused-list Colours!A1',
  ]);
});

// Apart from the other cases, since a fault can silence warnings.
const queuedSql = lintQueue();
const STATEMENTS = [
  ['length($column) > > 3', ['bad-sql Checks!C2']],
  ['v = 1 AND', ['bad-sql Checks!C2']],
  ['v IN (SELECT FROM data WHERE)', ['bad-sql Checks!C2']],
  ['length($column) > 3 AND unknown_column IS NULL', []],
  ['v < (WITH a AS (SELECT max(data.v) AS m FROM data) SELECT m FROM a) OR now() IS NULL', []],
];

test.each(STATEMENTS.map(([sql, expected]) => [sql, expected, queuedSql(withCheck('SQL Check', sql))]))(
  'the syntax of the SQL %s',
  async (_, expected, result) => {
    const { faults } = await result();
    expect(faults.map(({ code, place }) => `${code} ${place}`)).toEqual(expected);
  },
);

describe('the command', () => {
  test('gives warnings along with faults, but none that follow from them', async () => {
    const sheets = {
      Rules: rules([1, 'v', 'Countri'], [2, '', 'Fail']),
      Checks: checks(['Country', 'List Check', 'GB']),
    };
    const { exit, stdout } = await command('lint --rules rules.xlsx --json', sheets);
    expect(exit).toBe(1);
    expect(JSON.parse(stdout)).toEqual({
      faults: [{ code: 'unknown-check', place: 'Rules!C2', message: expect.stringContaining('"Country"') }],
      warnings: [{ code: 'never-passes', place: 'Rules!A3', message: expect.stringContaining('Fail') }],
    });
  });

  test('shows lists as read, inertly, and passes with warnings', async () => {
    const { exit, text } = await command('lint -r rules.xlsx', withList('List Check', 'a\u202Eb', 'UK '));
    expect(exit).toBe(0);
    expect(text).toContain('2 entries from L!A2, header "Value" left out: "a\\u202Eb", "UK "');
    expect(text).toContain('Warning at L!A3 (stray-space)');
  });

  test('exits with 2 when the rules cannot be opened', async () => {
    expect((await cli(['lint', '-r', 'bad.xlsx'], folder({ 'bad.xlsx': 'PK\x03\x04' }))).exit).toBe(2);
  });

  test('leaves a data file its name', async () => {
    const { exit, text } = await command('--rules rules.xlsx lint', { Rules: RULES }, { lint: 'v\n1\n' });
    expect([exit, text]).toEqual([0, expect.stringContaining('The one record is valid')]);
  });

  test.each(['businessrules/customers.xlsx', 'samples/boomi/model.xml'])('%s is clean', async (path) => {
    expect(await lint(join(ROOT, path))).toMatchObject({ faults: [], warnings: [] });
  });
});
