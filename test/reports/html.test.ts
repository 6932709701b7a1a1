import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CommonValues } from '../../dist/outputs/html/common-values.js';
import { filter, submissions } from '../dve/support.js';
import { checkRow, load } from '../support/rules.js';
import { COUNTRIES, countries, countryRule, hostileReport, records, report, STEERING } from './support.js';

const words = (html) =>
  html
    .replace(/<(style|script)>.*?<\/\1>/gs, '')
    .replace(/<span class="hidden">(.*?)<\/span>/g, '[$1]')
    .replace(/<[^>]*>/g, '')
    .replace(/\s+/g, ' ');

async function page(values, Checks = COUNTRIES.Checks) {
  const rules = load({ ...COUNTRIES, Checks, Rules: [countryRule(1)] });
  return words((await report('htm', rules, countries(values))).text);
}

test.each([
  ['Uk ', 'Uk[space] → perhaps UK 1'],
  ['  U.K.', '[space ×2]U.K. → perhaps UK 1'],
  ['UK\u00a0', 'UK[no-break space] → perhaps UK 1'],
  ['U\u200bK', 'U[zero-width space]K → perhaps UK 1'],
  ['Germnay', 'Germnay → perhaps Germany 1'],
  ['US', ' US 1'],
  ['Inactive', ' Inactive 1'],
  ['a\u202eb\ud800', ' a[U+202E]b[U+D800] 1'],
])('the value %j is shown as %j', async (value, shown) => {
  expect(await page([value])).toContain(shown);
});

test('a hint for a pattern is one that passes it', async () => {
  const text = await page(['ab1 ', 'ab'], [checkRow('Known', 'Regex Check', '[A-Z]+\\d')]);
  expect(text).toContain('ab1[space] → perhaps AB1 1 ab 1');
});

test('a forbidden value gets no hint', async () => {
  expect(await page(['n/a'], [checkRow('Known', 'Invalid List Check', 'n/a')])).not.toContain('perhaps');
});

test('it says when it shows a sample, and when counts are approximate', async () => {
  const unique = Array.from({ length: 2000 }, (_, index) => `v${index}`);
  expect(await page(unique.slice(0, 5))).not.toMatch(/A sample|commonest of|Approximate/);
  expect(await page(unique.slice(0, 20))).toMatch(
    /8 commonest of 20 different.*A sample: the first 5 of 20 findings/,
  );
  expect(await page(unique)).toContain('too varied');
  expect(await page([...unique, ...Array(90).fill('late')])).toMatch(/late at least 90 Approximate/);
});

test('counts bound the truth, and a common value is never lost', () => {
  const property = fc.property(
    fc.integer({ min: 2, max: 200 }),
    fc.integer({ min: 1, max: 4000 }),
    (every, kinds) => {
      const [values, truth] = [new CommonValues(), new Map()];
      for (let index = 0; index < 5000; index++) {
        const value = index % every === 0 ? 'common' : `v${(index * 7919) % kinds}`;
        values.add(value);
        truth.set(value, (truth.get(value) ?? 0) + 1);
      }
      const ranked = values.ranked();
      const bounds = ({ value, count, missed }) =>
        count <= truth.get(value) && truth.get(value) <= count + missed;
      return ranked.length <= 500 && ranked.every(bounds) && ranked.some(({ value }) => value === 'common');
    },
  );
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test('long values that start alike are counted apart', async () => {
  const start = 'x'.repeat(5000);
  expect(await page([`${start}a`, `${start}a`, `${start}b`])).toMatch(/x… 2 x+… 1/);
});

test('the page is bounded whatever the rules, columns and values', async () => {
  const rules = load({ ...COUNTRIES, Rules: Array.from({ length: 1100 }, (_, id) => countryRule(id)) });
  const wide = Object.fromEntries(Array.from({ length: 300 }, (_, id) => [`c${id}`, '\u0001<'.repeat(100)]));
  const rows = Array.from({ length: 9 }, (_, id) => ({ ...wide, country: id + '\u0002&'.repeat(500) }));
  const { text } = await report('html', rules, records(rows));
  expect(Buffer.byteLength(text)).toBeLessThan(3_500_000);
  expect(words(text)).toMatch(/5 of 301 columns are shown.*it leaves out [\d,]+ more rules/);
});

test('the page says which rules have no commonest values', async () => {
  const rules = load({ ...COUNTRIES, Rules: Array.from({ length: 302 }, (_, id) => countryRule(id)) });
  const { text } = await report('html', rules, records([{ country: 'x' }]));
  expect(text.match(/only for the first 300 rules/g)).toHaveLength(2);
});

test('no control character reaches the page', async () => {
  expect((await hostileReport('html')).text).not.toMatch(STEERING);
});

test('an unreadable file and record are told before the rules', async () => {
  const files = { 'data.csv': 'id,country\n1,UK\n2,UK,more\n3,UK\n', 'other.csv': 'a,b\n1,2\n' };
  const { text } = await report('html', load({ ...COUNTRIES, Rules: [countryRule(1)] }), files);
  expect(words(text)).toMatch(
    /Incomplete.*1 file could not be read.*Unreadable records 1.*Record can be read/,
  );
});

test('a finding about no record in particular, in a rejected run', async () => {
  const { at, run } = submissions({
    rules: [
      { operation: 'select', entity: 'people', new_entity_name: 'total', columns: { 'count(*)': 'n' } },
    ],
    filters: [filter('n > 3', { entity: 'total', failure_type: 'submission', failure_message: 'Too few' })],
  });
  const { findings } = await run({ reportFiles: [at('report.html')] });
  expect(findings).toMatchObject([{ record: null, line: null, key: null, column: null, value: null }]);
  const text = readFileSync(at('report.html'), 'utf8');
  expect(words(text)).toMatch(/Rejected.*Whole set Too few/);
  expect(words(text)).not.toMatch(/null|undefined|NaN/);
});
