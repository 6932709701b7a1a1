import { expect, test } from 'vitest';
import { load } from '../support/rules.js';
import { checks, conditions, rules } from '../workbook/support.js';
import { records, report } from './support.js';

const ROW = { v: '1', a: '1', b: '1', c: '1', Postcode: '1', Country: '1' };
const SIGNS = { quot: '"', lt: '<', gt: '>' };

/** The sentence with which the page explains the one rule. */
async function meaning(sheets, settings = {}, options = {}) {
  const { text } = await report('html', load(sheets, {}, { settings }), records([ROW]), options);
  const [, sentence] = /<p class="meaning">(.*?)<\/p>/s.exec(text);
  return sentence.replace(/&(#?)(\w+);/g, (_, isCode, name) =>
    isCode ? String.fromCharCode(name) : SIGNS[name],
  );
}

const is = (entry) => [`is ${entry}`, 'List Check', entry];
const holds = (attribute, entry) => [`${attribute} holds`, attribute, 'Checks', '', `is ${entry}`];

/** The words for the first of these conditions. */
async function conditionMeaning(Checks, rows) {
  const sheets = { Rules: rules([1, '', 'Fail', '', rows[0][0]]), Checks, Conditions: conditions(...rows) };
  return /^When (.*): the record fails\.$/.exec(await meaning(sheets))[1];
}

test.each([
  [['No Data Check'], 'must be blank'],
  [['Min Length Check', 1], 'must have at least 1 character'],
  [['Invalid Character Check', '<>'], 'must not contain any of the characters "<>"'],
  [['List Check', '', 'Three'], 'must be "a", "b" or "c" (in any letter case)', { 'list-case': 'ignore' }],
  [['Invalid List Check', '', 'Seven'], 'must not be one of the 7 entries of "Named" ("a", "b", "c", …)'],
  [['Regex Check', '\\d+'], 'must contain the pattern "\\d+"', { 'regex-match': 'anywhere' }],
  [['Script', 'value === value'], 'must pass the script "Named"'],
  [['Formula', 'value > 1'], 'must satisfy the formula value > 1'],
  [['Number Check', 0, 9, 0], 'must be a whole number from 0 to 9'],
  [['Date Check', 'dd/MM/yyyy', '', 'today'], 'must be a date no later than today written as dd/MM/yyyy'],
  [['Format Check', 'iban'], 'must be an IBAN'],
])('%j', async (check, words, settings = {}) => {
  const [Three, Seven] = ['abc', 'abcdefg'].map((letters) => [...letters].map((letter) => [letter]));
  const sheets = { Rules: rules([1, 'v', 'Named']), Checks: checks(['Named', ...check]), Three, Seven };
  expect(await meaning(sheets, settings)).toBe(`v ${words}.`);
});

test('a rule is one sentence, in the names of the columns', async () => {
  const sheets = {
    Rules: rules([1, 'a1', 'Population Check', 'is x', 'a2 holds']),
    Checks: checks(is('x'), is('GB')),
    Conditions: conditions(holds('a2', 'GB')),
  };
  expect(await meaning(sheets, {}, { map: { a1: 'Postcode', a2: 'Country' } })).toBe(
    'When Country is "GB": Postcode must be filled in and must be "x".',
  );
});

test('a denial is carried into the parts of a condition', async () => {
  const rows = [
    ['Not', '', 'Conditions', 'NOT', 'Both'],
    ['Both', '', 'Conditions', 'AND', 'Either', 'No'],
    ['Either', '', 'Conditions', 'OR', 'a holds', 'b holds'],
    ['No', '', 'Conditions', 'NOT', 'c holds'],
    ...[holds('a', '1'), holds('b', '2'), holds('c', '3')],
  ];
  expect(await conditionMeaning(checks(is('1'), is('2'), is('3')), rows)).toBe(
    '(a is not "1" and b is not "2") or c is "3"',
  );
});

test('a deeply shared condition is not unfolded', async () => {
  const rows = [holds('a', 'x')];
  for (let depth = 0; depth < 190; depth++)
    rows.unshift([`C${depth}`, '', 'Conditions', 'AND', rows[0][0], rows[0][0]]);
  expect((await conditionMeaning(checks(is('x')), rows)).length).toBeLessThan(600);
});
