import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folder } from '../support/cli.js';
import { load, ruleRow, run, stream, workbook } from '../support/rules.js';
import { expectFaults, passing, REFERENCE, withCheck } from '../workbook/support.js';

const dateCell = (serial, z = 'mm-dd-yy') => ({ t: 'n', v: serial, z });
const LEAP_DAY_2024 = 45351;
const COMMA = { Settings: [{ Setting: 'decimal', Value: ',' }] };

async function findingsIn(rules, name, content) {
  return (await run(rules, join(folder({ [name]: content }), name))).brief;
}

describe.each([
  ['Numbers', 'Number Check', 3],
  ['Dates', 'Date Check', 3],
  ['Formats', 'Format Check', 1],
])('the reference on %s', (section, type, optionCount) => {
  const [table] = REFERENCE.split(`\n## ${section}\n`)[1].match(/^\| Option 1.*\n(\|.*\n)+/m);
  const rows = table.trim().split('\n').slice(2);
  const examples = rows.map((row) =>
    row
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim().replaceAll('`', '')),
  );
  test.each(examples)('is right about %s, %s, %s', async (...cells) => {
    const rules = await load(withCheck(type, ...cells.slice(0, optionCount)));
    expect(await passing(rules, cells.slice(-2))).toEqual([cells.at(-2)]);
  });
});

test.each([
  [
    'E-mail',
    ["o'neil+x@mail.example.co.uk", 'a@bücher.example'],
    [
      'a@b@example.com',
      '.a@example.com',
      'a b@example.com',
      'a@-b.com',
      'a@example.c',
      'a@example..com',
      'a@1.2.3.4',
      ' a@example.com',
    ],
  ],
  [
    'URL',
    ['HTTP://localhost:8080', 'https://[::1]/', 'ftp://u:p@bücher.example/ü#x'],
    [
      'http://',
      'http:example.com',
      'http:///a',
      'https://a b.com',
      'http://a..com',
      'http://a.com:99999',
      'http://a,com',
      'javascript:alert(1)',
    ],
  ],
  ['uuid', ['123E4567-E89B-12D3-A456-426614174000'], ['123e4567-e89b-12d3-a456-42661417400g']],
  [
    'UK Postcode',
    ['M1 1AE', 'EC1A1BB', 'w1a 0ax', 'DN55 1PT', 'GIR 0AA'],
    ['Q1 1AA', 'M1 1CE', 'M1  1AE', '12345'],
  ],
  ['nhs number', ['9434765919', '943-476-5919'], ['0000000000', '943476591', '1234567890']],
  [
    'iban',
    ['DE89370400440532013000', 'no93 8601 1117 947', 'MT84MALT011000012345MTLCAST001S'],
    ['DE5137040044053201300', 'DE89-3704-0044-0532-0130-00'],
  ],
  ['luhn', ['79927398713', '4111-1111-1111-1111'], ['0', '79927398710', '-18']],
])('the format %s', async (format, good, bad) => {
  const rules = await load(withCheck('Format Check', format));
  const long = ['1', 'a.', 'http://éü'].map((start) => start.padEnd(200_000, start.slice(-2)));
  expect(await passing(rules, [...good, ...bad, ...long])).toEqual(good);
});

test.each([
  [['Number Check', 'ten'], 'bad-number', 'C2', '"ten"'],
  [['Number Check', '', '1,000'], 'bad-number', 'D2', 'thousands'],
  [['Number Check', '', '', 1.5], 'bad-number', 'E2', 'decimal places'],
  [['Number Check', 10, 9], 'empty-range', 'C2', 'above'],
  [['Date Check', 'dd/mm/jjjj'], 'bad-date-format', 'C2', 'letter j'],
  [['Date Check', "yyyy'T"], 'bad-date-format', 'C2', 'quotation'],
  [['Date Check', '2024-01-01'], 'bad-date-format', 'C2', 'no part of a date'],
  [['Date Check', 'dd/mm/yyyy, yyyy-mm-dd'], 'bad-date-format', 'C2', 'twice'],
  [['Date Check', '', '01/02/2024'], 'bad-date', 'D2', '2024-12-31'],
  [['Date Check', '', '2024-01-02', '2024-01-01'], 'empty-range', 'D2', 'after'],
  [['Format Check', 'emial'], 'unknown-format', 'C2', 'Did you mean "email"?'],
  [['Format Check'], 'unknown-format', 'C2', 'empty'],
])('%j is a fault', ([type, ...options], code, cell, words) =>
  expectFaults(load(withCheck(type, ...options)), [[code, `Checks!${cell}`, words]]),
);

test('with the decimal comma, real numbers pass and their range is checked', async () => {
  const rules = await load({ ...withCheck('Number Check', 0.5, '2,5'), ...COMMA });
  const values = [1.5, '1,5', '1.5', 2.6, '0,4'];
  const failing = ['3:1', '4:1', '5:1'];
  expect(await findingsIn(rules, 'a.xlsx', workbook({ Data: values.map((v) => ({ v })) }))).toEqual(failing);
  expect(await findingsIn(rules, 'a.json', JSON.stringify(values.map((v) => ({ v }))))).toEqual(failing);
});

test('with the decimal comma, a limit of 1.000 is not taken for 1', () =>
  expectFaults(load({ ...withCheck('Number Check', '1.000'), ...COMMA }), [['bad-number', 'Checks!C2']]));

test('real dates suit any format, as values and as limits', async () => {
  const limits = [dateCell(LEAP_DAY_2024, 'dd/mm/yyyy hh:mm'), dateCell(LEAP_DAY_2024 + 1)];
  const rules = await load(withCheck('Date Check', 'dd/mm/yyyy', ...limits));
  const cells = [
    dateCell(LEAP_DAY_2024),
    dateCell(LEAP_DAY_2024 + 1.5),
    '01/03/2024',
    dateCell(LEAP_DAY_2024 - 1),
    '2024-02-29',
    LEAP_DAY_2024,
    dateCell(0.5, 'hh:mm'),
  ];
  const data = workbook({ Data: [['v'], ...cells.map((cell) => [cell])] });
  expect(await findingsIn(rules, 'a.xlsx', data)).toEqual(['4:1', '5:1', '6:1', '7:1']);
});

test('a real time suits a format for times', async () => {
  const rules = await load(withCheck('Date Check', 'hh:mm'));
  const data = workbook({ Data: [['v'], [dateCell(0.5, 'hh:mm')], ['12:00:00']] });
  expect(await findingsIn(rules, 'a.xlsx', data)).toEqual(['2:1']);
});

test('today is the day of the run', async () => {
  const rules = await load(withCheck('Date Check', '', 'Today', 'today'));
  const data = stream('v\n2026-06-14\n2026-06-15\n2026-06-16\n');
  expect((await run(rules, data, { now: new Date('2026-06-15T23:00:00Z') })).brief).toEqual(['1:1', '3:1']);
});

test.each([
  [0.07, '0%', '7%'],
  [0.025, '0.00%', '2.5%'],
  [1, '0%', '100%'],
  [1, '0" %"', '1'],
])('Max Failed of %d in the format %s means %s', async (v, z, meaning) => {
  const rules = await load({
    Rules: [ruleRow(1, 'v', ['Population Check'], { 'Max Failed': { t: 'n', v, z } })],
  });
  expect(String((await run(rules, stream('v\na\n'))).summary.rules[0].maxFailed)).toBe(meaning);
});
