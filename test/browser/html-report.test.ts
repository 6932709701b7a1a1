import { expect, test } from 'vitest';
import { COUNTRIES, countryRule, HOSTILE, hostileReport, records, report } from '../reports/support.js';
import { load, ruleRow } from '../support/rules.js';
import { leastContrast, open } from './browser.js';

async function usual(options) {
  const Rules = [
    countryRule(1, { Dimension: 'Validity' }),
    countryRule(2, { 'Max Failed': 5 }),
    ruleRow(3, 'name', ['Population Check'], { 'Error Severity': 'Warning', Dimension: 'Completeness' }),
    ruleRow(4, 'country', ['Population Check']),
    ruleRow(5, 'notes', ['Known']),
  ];
  const rows = [
    { name: 'Ann', country: 'Uk ', notes: '' },
    { name: '', country: 'France', notes: '' },
    { name: 'w'.repeat(300), country: 'Côte'.repeat(50), notes: '' },
  ];
  const { file } = await report('html', load({ ...COUNTRIES, Rules }), records(rows), { failOn: ['Error'] });
  return open(file, options);
}

const shown = (page) => page.locator('.rule:visible .id').allTextContents();
const opened = (page) => page.locator('.meaning:visible').count();
const overflow = (page) => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);

test('without JavaScript it can be read, and offers no dead controls', async () => {
  const page = await usual({ javaScriptEnabled: false });
  expect(await page.locator('.verdict').innerText()).toMatch(/Failed.*33\.3%/s);
  expect(await page.getByRole('search').count()).toBe(0);
  await page.locator('summary').nth(2).click();
  expect(await page.locator('mark:visible').last().innerText()).toMatch(/Fails:\s+blank/);
});

test('search and filters narrow the rules together', async () => {
  const page = await usual();
  await page.getByRole('searchbox').fill('COTE');
  expect(await shown(page)).toEqual(['1', '2']);
  await page.getByLabel('Result').selectOption('Tolerated');
  expect(await shown(page)).toEqual(['2']);
  expect(await page.getByRole('status').innerText()).toBe('Showing 1 of 5 rules.');
  await page.getByRole('combobox', { name: 'Severity' }).selectOption('Warning');
  expect(await page.getByRole('status').innerText()).toMatch(/^No rule matches/);
});

test('the keyboard reaches every control, and opens a rule', async () => {
  const page = await usual();
  const stops = [];
  for (let step = 0; step < 8; step++) {
    await page.keyboard.press('Tab');
    stops.push(
      await page.evaluate(
        () => `${document.activeElement.localName} ${getComputedStyle(document.activeElement).outlineStyle}`,
      ),
    );
  }
  const expected = ['input', 'select', 'select', 'select', 'button', 'summary', 'div', 'summary'];
  expect(stops).toEqual(expected.map((name) => `${name} solid`));
  await page.keyboard.press('Enter');
  expect(await opened(page)).toBe(2);
});

test.each(['light', 'dark'])(
  'in %s on a phone, text has contrast and nothing sticks out',
  async (colorScheme) => {
    const page = await usual({ colorScheme, viewport: { width: 360, height: 740 } });
    await page.getByRole('button', { name: 'Open all' }).click();
    expect(await opened(page)).toBe(5);
    expect(await page.evaluate(leastContrast)).toBeGreaterThanOrEqual(4.5);
    expect(await overflow(page)).toBe(0);
  },
);

test('print is on white, with every rule open and no controls', async () => {
  const page = await usual({ colorScheme: 'dark', viewport: { width: 690, height: 1000 } });
  await page.evaluate(() =>
    addEventListener(
      'beforeprint',
      () => (window.closedInPrint = document.querySelectorAll('.rule:not([open])').length),
    ),
  );
  await page.pdf();
  expect(await page.evaluate(() => window.closedInPrint)).toBe(0);
  expect(await opened(page)).toBe(1);
  await page.emulateMedia({ media: 'print' });
  expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe(
    'rgb(255, 255, 255)',
  );
  expect(await page.getByRole('search').count()).toBe(0);
  expect(await overflow(page)).toBe(0);
});

test('hostile text stays text', async () => {
  const page = await open((await hostileReport('html')).file, { viewport: { width: 360, height: 740 } });
  await page.getByRole('button', { name: 'Open all' }).click();
  expect(await page.locator('script, img, a, [onerror], [onfocus]').count()).toBe(1);
  expect((await page.locator('h3 bdi').allTextContents()).slice(0, 5)).toEqual(HOSTILE.slice(0, 5));
  expect((await page.locator('mark .value').allTextContents()).slice(0, 5)).toEqual(HOSTILE.slice(0, 5));
  await page.getByRole('combobox', { name: 'Severity' }).selectOption(HOSTILE[2]);
  expect(await shown(page)).toEqual(['2']);
  expect(await overflow(page)).toBe(0);
});
