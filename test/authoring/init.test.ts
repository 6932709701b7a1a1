import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as XLSX from '@e965/xlsx';
import { check, loadRules } from 'edq-check';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { initWorkbook } from '../../dist/tools/init/init-workbook.js';
import { cli, folder, ROOT } from '../support/cli.js';
import { workbook } from '../support/rules.js';

async function byCommand(path, data, { nulls = [] }) {
  const flags = nulls.flatMap((word) => ['--null', word]);
  const { exit, stdout, stderr } = await cli(['init', path, '--from', data, ...flags], ROOT);
  expect(exit, stderr).toBe(0);
  const headerRow = /--header-row (\d+)/.exec(stdout)?.[1];
  return { records: Number(/^Read (\d+)/.exec(stdout)[1]), headerRow: headerRow && Number(headerRow) };
}

/** For tests of many files, which would take several times as long if each started the command. */
const inProcess = async (path, data, options) => (await initWorkbook(path, data, options)).data;

/** Drafts rules, holds them to the promise that the file passes them, and reads them back from the workbook. */
async function draft(content, options = {}, init = byCommand) {
  const home = folder({ data: content });
  const [path, data] = [join(home, 'rules.xlsx'), join(home, 'data')];
  const { records, headerRow } = await init(path, data, options);
  const summary = await check(await loadRules(path), [data], { headerRow, ...options });
  expect(summary).toMatchObject({ status: 'passed', records });
  expect(summary.warnings.filter(({ place }) => !place?.startsWith(data))).toEqual([]);
  const { Sheets } = XLSX.read(readFileSync(path));
  const rows = (name) => XLSX.utils.sheet_to_json(Sheets[name], { defval: '' });
  const checks = new Map(
    rows('Checks')
      .map(Object.values)
      .map(([name, ...cells]) => [name, cells.join('|').replace(/\|+$/, '')]),
  );
  const columns = new Map(rows('Attributes').map((row) => [row.Attribute, String(row.Column)]));
  const rules = rows('Rules').map((row) => ({
    column: columns.get(row['Apply to Attribute']),
    check: checks.get(row['Check 1']),
    disabled: row.Disable === 'Yes',
    dimension: row.Dimension,
    description: row.Description,
  }));
  return {
    rules,
    columns: [...columns.values()],
    decimal: rows('Settings').find(({ Setting }) => Setting === 'decimal').Value,
  };
}

const validity = (rules) =>
  rules
    .filter(({ dimension }) => dimension === 'Validity')
    .map(({ check, disabled }) => `${disabled ? 'off ' : ''}${check}`);

const quoted = (cells) => cells.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join(',');

const files = [];

/** Gives a way to the rules for a column of 60 values. The command is slow to start, so columns share a file unless their names clash. */
function column(name, make) {
  if (files.every(({ makers }) => name in makers)) files.push({ makers: { name: (n) => `x${n + 1}` } });
  const file = files.find(({ makers }) => !(name in makers));
  file.makers[name] = make;
  return async () => {
    const records = Array.from({ length: 60 }, (_, at) => Object.values(file.makers).map((one) => one(at)));
    file.drafted ??= draft([Object.keys(file.makers), ...records].map(quoted).join('\n'));
    return (await file.drafted).rules.filter((rule) => rule.column === name);
  };
}

const two = (number) => String(number).padStart(2, '0');

describe('drafts', () => {
  const kinds = [
    ['quantity', (n) => (n % 17) + 1, ['Number Check|0|50|0']],
    ['price', (n) => `${n * 3}.5`, ['Number Check|0|500|2']],
    ['age', (n) => 20 + (n % 30), ['Number Check|0|120|0']],
    ['age', (n) => (n === 7 ? 999 : 20 + (n % 30)), ['Number Check|||0', 'off Number Check|0|120|0']],
    ['weight', (n) => (n === 7 ? -1 : n * 2), ['Number Check|||0', 'off Number Check|0|500|0']],
    ['weight', (n) => (n === 7 ? 'n/a' : n * 2), ['off Number Check|0|500|0']],
    ['customerId', (n) => 1000 + n, ['Regex Check|\\d+']],
    ['zip', (n) => 10_000 + n * 7, ['Regex Check|\\d{5}']],
    ['branch', (n) => `0${100 + n}`, ['Regex Check|\\d{4}']],
    ['part', (n) => `AB.${100 + n}`, ['Regex Check|[A-Z]{2}\\.\\d{3}']],
    ['active', (n) => n % 2, ['List Check||Lists!active']],
    ['status', (n) => ['Open', 'Shut'][n % 2], ['List Check||Lists!status']],
    ['status', (n) => (n < 2 ? 'open' : ['Open', 'Shut'][n % 2]), ['off List Check||Lists!status']],
    ['first name', (n) => ['Ana', 'Bo'][n % 2], ['Max Length Check|100']],
    ['contact', (n) => `a${n}@example.com`, ['Format Check|email']],
    ['due', (n) => `${two((n % 28) + 1)}/03/2021`, ['Date Check|dd/MM/yyyy|2000-01-01']],
    ['due', (n) => `3/${(n % 28) + 1}/2021`, ['Date Check|M/d/yyyy|2000-01-01']],
    ['born', (n) => `19${n + 30}-01-02`, ['Date Check|yyyy-MM-dd|1900-01-01|today']],
    ['seen', (n) => `2021-01-02T10:${two(n)}:00Z`, ["Date Check|yyyy-MM-dd'T'HH:mm:ssXXX|2000-01-01"]],
  ];

  test.each(kinds.map(([name, make, checks]) => [name, column(name, make), checks]))(
    '%s (%#)',
    async (_, drafted, checks) => {
      expect(validity(await drafted())).toEqual(checks);
    },
  );

  test.each([
    [column('Order ID', (n) => n), [false]],
    [column('Order ID', (n) => Math.max(n, 1)), [true]],
    [column('Order ID', (n) => n % 9), []],
  ])('uniqueness for an id that does not repeat, or hardly (%#)', async (drafted, disabled) => {
    const rules = await drafted();
    expect(rules.filter(({ dimension }) => dimension === 'Uniqueness').map((rule) => rule.disabled)).toEqual(
      disabled,
    );
  });

  const mail = column('mail', (n) => (n === 4 ? 'nobody' : n === 9 ? '' : `a${n}@example.com`));

  test('name the outliers of a rule that is switched off', async () => {
    const rules = await mail();
    expect(rules.filter(({ disabled }) => disabled).map(({ description }) => description)).toEqual([
      expect.stringContaining('59 of 60 values are filled in. Switched off because of record 10.'),
      expect.stringContaining('because of "nobody" (record 5)'),
    ]);
  });
});

describe('drafted rules run on', () => {
  const rows = [
    ['Name', 'Sum', 'Day'],
    ['Ana', 1.5, new Date(2020, 1, 3)],
    ['Bo', 2, new Date(2021, 1, 3)],
  ];
  test.each([
    [
      'odd headings',
      'a,a,,#1,A b,a_b,value,{x},=1+2,"p\nq"\n1,2,3,4,5,6,7,8,9,0\n',
      {},
      ['#1', '#2', '#3', '#4', 'A b', 'a_b', 'value', '{x}', '=1+2', 'p q'],
    ],
    ['a title', 'Sales, March\nExported:,2024-01-01\n\nx,y,z\n1,2,3\n4,5,6\n7,8,9\n', {}, ['x', 'y', 'z']],
    ['a title above years', 'Sales\nregion,2023,2024\nN,2,3\nS,5,6\n', {}, ['region', '2023', '2024']],
    ['a title above repeated headings', 'Sales\na,a\n1,2\n3,4\n', {}, ['#1', '#2']],
    ['an unnamed first column', ',a\nx,b\ny,c\n', {}, ['#1', 'a']],
    ['short records', 'a,b,c\n1,2\n3,4\n5,6\n', {}, ['a', 'b', 'c']],
    ['one column', 'name\nAna\nBo\n', {}, ['name']],
    ['no header', '1,x\n2,y\n', { header: false }, ['#1', '#2']],
    ['JSON', '[{"a":1.5,"b":{"c":1}},{"a":2,"d":null}]', {}, ['a', 'b', 'd']],
    ['a sheet with a title', workbook({ Data: [['Sales'], [], ...rows] }), {}, rows[0]],
    ['a chosen sheet', workbook({ One: [['x'], [1]], Two: rows }), { sheet: 'Two' }, rows[0]],
  ])('%s', async (_, content, options, columns) => {
    expect((await draft(content, options, inProcess)).columns).toEqual(columns);
  });

  test('semicolons, decimal commas and null words', async () => {
    const { decimal, rules } = await draft('Titel\nPreis;Menge\n1,5;NA\n12,25;3\n', { nulls: ['NA'] });
    expect([decimal, validity(rules)]).toEqual([',', ['Number Check|0', 'Number Check|0']]);
  });

  test('any mixture of values', async () => {
    const value = fc.oneof(
      fc.constantFrom(
        '',
        ' ',
        '007',
        '1e3',
        '-0.5',
        '1,5',
        '2020-02-30',
        '01/02/03',
        '#N/A',
        '=A1',
        '_x000D_',
        'e\u0301',
        'a\x1bb',
        'A\r\nB',
        ' 5',
        'TRUE',
      ),
      fc.integer().map(String),
      fc.string({ maxLength: 5 }),
    );
    const name = fc.constantFrom('id', 'code', 'age', 'born', 'kind', 'Expect', 'constructor', 'é');
    const columns = fc.array(fc.tuple(name, fc.array(value, { minLength: 1, maxLength: 3 })), {
      minLength: 1,
      maxLength: 8,
    });
    const property = fc.asyncProperty(columns, async (all) => {
      const records = Array.from({ length: 24 }, (_, at) => [
        at,
        ...all.map(([, values]) => values[at % values.length]),
      ]);
      const content = [['n', ...all.map(([heading]) => heading)], ...records].map(quoted).join('\n');
      await draft(content, {}, inProcess);
    });
    await fc.assert(property, { seed: 6, numRuns: 20 });
  });
});

describe('the command', () => {
  test('writes a starter that runs, and never replaces a file', async () => {
    const home = folder({ 'a.csv': 'Name,Email,Status,Amount,Date Closed\nAna,,Closed,5,2020-01-01\n' });
    expect((await cli(['init', 'r.xlsx'], home)).exit).toBe(0);
    const bytes = readFileSync(join(home, 'r.xlsx'));
    expect(XLSX.read(Buffer.from(bytes)).SheetNames).toEqual(
      expect.arrayContaining(['Rules', 'Tests', 'Help']),
    );
    const summary = await check(await loadRules(join(home, 'r.xlsx')), [join(home, 'a.csv')]);
    expect(summary).toMatchObject({ status: 'passed', warnings: [] });
    expect(await cli(['init', 'r.xlsx'], home)).toMatchObject({
      exit: 2,
      stderr: expect.stringContaining('already exists'),
    });
    expect(readFileSync(join(home, 'r.xlsx'))).toEqual(bytes);
  });

  test('writes workbooks that, like the shipped one, pass lint and their own tests', async () => {
    const home = folder();
    const drafting = ['drafted.xlsx', '--from', join(ROOT, 'samples', 'customers.csv')];
    await Promise.all([['starter.xlsx'], drafting].map((words) => cli(['init', ...words], home)));
    for (const path of ['starter.xlsx', 'drafted.xlsx', join(ROOT, 'businessrules', 'customers.xlsx')]) {
      const [lint, tests] = await Promise.all(['lint', 'test'].map((name) => cli([name, '-r', path], home)));
      expect(lint.stdout).toMatch(/no\s+faults\s+and\s+no\s+warnings/);
      expect(tests.exit).toBe(0);
      if (path !== 'drafted.xlsx') expect(tests.stdout).toContain('Every rule has a test');
    }
  });

  test('reads standard input, and repeats the reading options', async () => {
    const stdin = readFileSync(join(ROOT, 'samples', 'customers.csv'));
    const { stdout } = await cli(['init', 'my rules.xlsx', '--from', '-', '--null', 'N A'], folder(), {
      stdin,
    });
    expect(stdout).toContain('Read 200 records from stdin');
    expect(stdout).toContain('edq-check --rules "my rules.xlsx" --null "N A" -');
  });

  test.each([
    ['r.xlsx', 'empty.csv', 'no values'],
    ['r.xlsx', 'absent.csv', 'no such file'],
    ['r.csv', 'empty.csv', 'must end in .xlsx'],
  ])('leaves nothing behind for %s from %s', async (out, data, message) => {
    const home = folder({ 'empty.csv': 'a,b\n' });
    expect(await cli(['init', out, '--from', data], home)).toMatchObject({
      exit: 2,
      stderr: expect.stringContaining(message),
    });
    expect(readdirSync(home)).toEqual(['empty.csv']);
  });
});
