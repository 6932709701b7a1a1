import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { configuration, statement, yaml } from '../clouddq/support.js';
import { ROOT } from '../support/cli.js';
import { workbook } from '../support/rules.js';
import { checks, conditions, rules, withCheck } from '../workbook/support.js';
import { command } from './support.js';

const BOOK = {
  Rules: rules(
    [1, 'postcode', 'Short', 'Capitals', 'Local'],
    [2, 'country', 'Known'],
    [3, 'country', 'Known', '', '', 'Yes'],
  ),
  Checks: checks(
    ['Short', 'Max Length Check', 3],
    ['Capitals', 'Regex Check', '[A-Z]+'],
    ['Is GB', 'List Check', 'GB'],
    ['Is IE', 'List Check', 'IE'],
    ['Known', 'List Check', '', 'Countries'],
  ),
  Conditions: conditions(['Local', 'country', 'Checks', 'OR', 'Is GB', 'Is IE']),
  Countries: [['Code'], ['GB'], ['IE'], ['FR']],
};
const DATA = { 'data.csv': 'country,postcode\nGB,LONGER\nFR,x\n,\x1b[2J\nIE,\nGB,A,B\nDE,\n' };
const MODEL = readFileSync(join(ROOT, 'samples/boomi/model.xml'), 'utf8');

describe('test', () => {
  const run = (...rows) => command('test -r rules.xlsx', { ...BOOK, Tests: rows });
  const HEADER = ['Rule ID', 'Expect', 'country', 'postcode', 'Note'];

  test('passes, and lists the rules with no test', async () => {
    const { exit, text } = await run(
      HEADER,
      [1, 'pass', 'GB', 'A'],
      [1, 'FAIL', 'IE', 'a'],
      [1, 'skip', 'FR', 'a', 'Abroad'],
      [3, 'pass'],
    );
    expect(exit).toBe(0);
    expect(text).toContain('1 rule has no test: "2" Not run: 1 test of disabled rules. PASSED 3 tests');
  });

  test('says why a test went otherwise', async () => {
    const { exit, text } = await run(HEADER, [1, 'fail', 'FR', 'a']);
    expect(exit).toBe(1);
    expect(text).toMatch(/MISMATCH Tests!A2 .*was skipped.*false Condition "Local".*country = "FR"/);
  });

  test('gives every fault with its cell', async () => {
    const { exit, stderr } = await run(
      ['Rule ID', 'Expect', 'contry'],
      [9, 'pass'],
      [1, 'pas', 'GB'],
      [1, 'pass', 'GB'],
    );
    expect(exit).toBe(2);
    expect(stderr).toMatch(
      /Tests!C1: .*"country".*\n.*Tests!D1: .*"postcode".*\n.*Tests!A2: .*"9".*\n.*Tests!B3: .*"pass"/,
    );
  });

  test('needs a Tests sheet', async () => {
    expect(await command('test -r rules.xlsx', BOOK)).toMatchObject({
      exit: 2,
      stderr: expect.stringContaining('no sheet called Tests'),
    });
  });

  test('lets a script read a column of the data by way of its tag', async () => {
    const sheets = {
      ...withCheck('Script', 'row["Full Name"] === value'),
      Attributes: [
        ['Attribute', 'Column'],
        ['v', 'Full Name'],
      ],
      Tests: [
        ['Rule ID', 'Expect', 'v'],
        [1, 'pass', 'x'],
      ],
    };
    expect((await command('test -r rules.xlsx', sheets)).exit).toBe(0);
  });

  test('reads Tests.csv beside a Boomi model', async () => {
    const files = { 'model.xml': MODEL, 'Tests.csv': 'Rule ID,Expect,age\nAdult,pass,30\nAdult,fail,12\n' };
    expect(await command('test -r model.xml', BOOK, files)).toMatchObject({
      exit: 0,
      text: expect.stringContaining('2 tests went'),
    });
  });
});

describe('explain', () => {
  test.each([
    [
      1,
      /^INVALID Record 1.*FAILED Rule 1.*not run "Is IE".*failed Check "Short".*postcode = "LONGER".*not run Check "Capitals".*PASSED Rule 2/,
    ],
    [2, /^VALID.*Skipped because its condition is false.*3 entries from Countries!A2/],
    [3, /Skipped because country = "" \(blank\)/],
    [4, /true "Is IE".*Skipped because postcode = "" \(blank\)/],
    [5, /^INVALID Record 5 of data.csv \(line 6\) cannot be read/],
  ])('record %i', async (record, expected) => {
    const { exit, text } = await command(`explain -r rules.xlsx --record ${record} data.csv`, BOOK, DATA);
    expect([exit, text]).toEqual([0, expect.stringMatching(expected)]);
  });

  test('shows why a formula gave no verdict, and keeps the value inert', async () => {
    const { text } = await command(
      'explain -r rules.xlsx -m v=postcode --record 3 data.csv',
      withCheck('Formula', 'value > 1'),
      DATA,
    );
    expect(text).toMatch(/error Check "c".*postcode = "\\u001B\[2J".*#VALUE!/);
  });

  test('ends a long explanation with the failures', async () => {
    const Rules = rules(...[1, 2, 3].map((id) => [id, 'country', 'Known']), [4, 'postcode', 'Short']);
    const { text } = await command('explain -r rules.xlsx --record 1 data.csv', { ...BOOK, Rules }, DATA);
    expect(text).toMatch(/PASSED Rule 3.*INVALID Record 1 .*3 passed, 0 skipped. failed Rule 4/);
  });

  test('refuses a record past the end', async () => {
    const result = await command('explain -r rules.xlsx --record 7 data.csv', BOOK, DATA);
    expect(result).toMatchObject({ exit: 2, stderr: expect.stringContaining('has 6 records') });
  });
});

describe('diff', () => {
  const diff = (changes, words = '', files = {}) =>
    command(`diff rules.xlsx new.xlsx${words}`, BOOK, {
      ...DATA,
      'new.xlsx': workbook({ ...BOOK, ...changes }),
      ...files,
    });

  test('sees no change in moved rows and new names', async () => {
    const { exit, text } = await diff(
      {
        Rules: rules([2, 'country', 'Known'], [1, 'postcode', 'Capitals', 'Brief', 'Here']),
        Checks: checks(['Brief', 'Max Length Check', 3], ...BOOK.Checks.slice(2)),
        Conditions: conditions(['Here', 'country', 'Checks', 'OR', 'Is IE', 'Is GB']),
        Countries: [['FR'], ['GB'], ['IE']],
      },
      ' data.csv',
    );
    expect([exit, text]).toEqual([0, expect.stringContaining('no change of meaning in 2 rules')]);
  });

  test.each([
    [
      { Rules: rules(BOOK.Rules[1], [3, 'country', 'Known'], [4, '', 'Fail']) },
      /ENABLED Rule 3.*ADDED Rule 4.*REMOVED Rule 2/,
    ],
    [
      { Conditions: conditions(['Local', 'country', 'Checks', '', 'Is GB']) },
      /Rule 1.*was country is "GB" or country is "IE" now country is "GB"/,
    ],
    [
      {
        Settings: [
          ['Setting', 'Value'],
          ['list-case', 'ignore'],
        ],
      },
      /Rule 2.*in any letter case/,
    ],
    [
      {
        Settings: [
          ['Setting', 'Value'],
          ['trim', 'yes'],
        ],
      },
      /trimmed before checks was no now yes/,
    ],
    [
      {
        Attributes: [
          ['Attribute', 'Column'],
          ['country', 'Land'],
        ],
      },
      /Rule 1.*now "Land".*Rule 2.*was country now Land/,
    ],
  ])('tells a change of meaning %#', async (changes, expected) => {
    expect(await diff(changes)).toMatchObject({ exit: 1, text: expect.stringMatching(expected) });
  });

  test('finds whose verdict changes among more findings than it holds', async () => {
    const files = { 'big.csv': `country,postcode\n${'FR,\nDE,\nXX,\n'.repeat(5000)}` };
    const { text } = await diff({ Countries: [['GB'], ['IE'], ['DE']] }, ' big.csv', files);
    expect(text).toContain('its list gains "DE", and loses "FR"');
    expect(text).toContain('Record 1 (big.csv:2) now fails rule 2: country = "FR"');
    expect(text).toContain('changes for 10,000 of 15,000 records. Invalid: 10,000 before, 10,000 now');
  });

  test('stops when the data fits only one version', async () => {
    const result = await diff(
      {
        Attributes: [
          ['Attribute', 'Column'],
          ['country', 'Land'],
        ],
      },
      ' data.csv',
    );
    expect(result).toMatchObject({ exit: 2, stderr: expect.stringContaining('"Land"') });
  });

  test('counts the findings that belong to no record', async () => {
    const over = (most) => yaml(configuration({ R: statement(`select v from data where v > ${most}`) }));
    const files = { 'a.yml': over(5), 'b.yml': over(1), 't.csv': 'v\n1\n2\n3\n' };
    const { text } = await command('diff a.yml b.yml t.csv', BOOK, files);
    expect(text).toMatch(/Rule B\/R: 0 findings before, 2 now.*findings of 1 rule over a whole table change/);
  });

  test('compares Boomi models', async () => {
    const files = { 'a.xml': MODEL, 'b.xml': `${MODEL.replace('"18"', '"21"')}` };
    const { exit, text } = await command('diff a.xml b.xml', BOOK, files);
    expect([exit, text]).toEqual([
      1,
      expect.stringMatching(/Rule Adult.*was .*is at least "18".*now .*is at least "21"/),
    ]);
  });
});

describe('whole-table checks', () => {
  const UNIQUE = {
    ...withCheck('Unique Check'),
    Tests: [
      ['Rule ID', 'Expect', 'v'],
      [1, 'pass', 'a'],
      [1, 'fail', 'b'],
      [1, 'fail', 'b'],
      [1, 'skip'],
    ],
  };

  test('test takes the rows of the rule as the table', async () => {
    expect(await command('test -r rules.xlsx', UNIQUE)).toMatchObject({ exit: 0, stderr: '' });
  });

  test('explain looks past the record', async () => {
    const { text } = await command('explain -r rules.xlsx --record 2 v.csv', UNIQUE, {
      'v.csv': 'v\na\nb\nb\n',
    });
    expect(text).toContain('INVALID Record 2');
  });

  test('diff compares reference data by its content', async () => {
    const sheets = withCheck('Lookup Check', '', '', 'codes');
    const files = (codes) => ({
      'codes.csv': 'Code\na\n',
      'new/rules.xlsx': workbook(sheets),
      'new/codes.csv': codes,
    });
    expect((await command('diff rules.xlsx new/rules.xlsx', sheets, files('Code\na\n'))).exit).toBe(0);
    expect((await command('diff rules.xlsx new/rules.xlsx', sheets, files('Code\nb\n'))).exit).toBe(1);
  });
});
