import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { load } from '../support/rules.js';
import { COUNTRIES, countries, countryRule, HOSTILE, hostileReport, report, STEERING } from './support.js';

/** Each test case as `name:ending`. Throws unless the XML is well formed, and checks its totals. */
function cases(xml) {
  const elements = [];
  const parser = new SaxesParser();
  parser.on('opentag', (tag) => elements.push(tag));
  parser.write(xml).close();
  const count = (name) => String(elements.filter((element) => element.name === name).length);
  const totals = {
    tests: count('testcase'),
    failures: count('failure'),
    errors: count('error'),
    skipped: count('skipped'),
  };
  expect(elements[1].attributes).toMatchObject(totals);
  return elements.flatMap(({ name, attributes }, index) =>
    name === 'testcase' ? `${attributes.name}:${elements[index + 1].name.replace('system-out', 'ok')}` : [],
  );
}

const DATA = countries(['UK', 'Uk ', 'Spain', 'France']);
const WARNING = { 'Error Severity': 'Warning' };
const RAGGED = { 'data.csv': 'id,country\n1,UK\n2,UK,more\n3,UK\n' };

test.each([
  ['findings', [{}], DATA, {}, ['1:failure']],
  ["the run's tolerance", [{}], DATA, { maxFailed: 2 }, ['1:ok']],
  ['its own tolerance', [{ 'Max Failed': 2 }, {}], DATA, {}, ['1:ok', '2:failure']],
  [
    'only one rule past a tolerance',
    [{ 'Max Failed': 1 }, {}],
    DATA,
    { maxFailed: 2 },
    ['1:failure', '2:ok'],
  ],
  ['both past a tolerance', [{ 'Max Failed': 1 }, {}], DATA, { maxFailed: 1 }, ['1:failure', '2:failure']],
  ['a severity that does not count', [WARNING, {}], DATA, { failOn: ['error'] }, ['1:ok', '2:failure']],
  ['a rule that never applied', [{}], countries(['']), {}, ['1:skipped']],
  ['an unreadable record', [{}], RAGGED, {}, ['@structure:failure', '1:ok']],
  ['a tolerated unreadable record', [{}], RAGGED, { maxFailed: 1 }, ['@structure:ok', '1:ok']],
  [
    'an unreadable file',
    [{}],
    { ...DATA, 'other.csv': 'a,b\n1,2\n' },
    { maxFailed: 2 },
    ['Read:error', '1:ok'],
  ],
])('JUnit with %s', async (_, rows, files, options, expected) => {
  const rules = load({ ...COUNTRIES, Rules: rows.map((more, index) => countryRule(index + 1, more)) });
  const { summary, text } = await report('xml', rules, files, options);
  expect(cases(text).map((name) => name.replace(/ .*:/, ':'))).toEqual(expected);
  expect(/<(failure|error) /.test(text)).toBe(summary.status !== 'passed');
});

test('hostile text stays text in JUnit', async () => {
  const { text } = await hostileReport('xml');
  expect(cases(text)).toHaveLength(HOSTILE.length);
  expect(cases(text)[1]).toBe(`1 ${HOSTILE[1]}:failure`);
  expect(text).not.toMatch(STEERING);
  expect(text).not.toContain('[[ATTACHMENT|');
});

test('Markdown gives the verdict and the rules with findings', async () => {
  const { text } = await report('md', load({ ...COUNTRIES, Rules: [countryRule(1)] }), DATA);
  expect(text).toMatch(/^## ❌ Data quality: FAILED\n\n2 of 4 records are invalid \(50%\)\./);
  expect(text).toMatch(/\| 1 Rule 1 \| Failed \| Error \| 2 \| 50% \| `.* line 2, "Uk ": Rule 1 failed` \|/);
});

test('Markdown says how many rules it leaves out', async () => {
  const Rules = Array.from({ length: 40 }, (_, id) => countryRule(id));
  const { text } = await report('md', load({ ...COUNTRIES, Rules }), DATA);
  expect(text).toContain('Not shown: 25 more rules with findings.');
});

test('hostile text stays inside code and inside its cell in Markdown', async () => {
  const { text } = await hostileReport('md');
  expect(text).not.toMatch(STEERING);
  expect(text.replace(/(`+)(?!`).*?(?<!`)\1(?!`)/g, '')).not.toMatch(/[<>`@*[\]\\=]/);
  const rows = text.split('\n').filter((line) => line.startsWith('|'));
  expect(rows.map((row) => row.split(/(?<!\\)\|/).length)).toEqual(Array(HOSTILE.length + 2).fill(8));
});
