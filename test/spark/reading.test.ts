import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, onTestFinished, test } from 'vitest';
import { SETTINGS } from '../../dist/backends/spark/client/settings.js';
import { query } from '../dve/support.js';
import { folder } from '../support/cli.js';
import { checkRow, load, ruleRow, run, workbook } from '../support/rules.js';
import { ADDRESS, expectSame } from './same.js';

/** Every value is shown in a finding. */
const showAll = () =>
  load(
    { Rules: [ruleRow(1, 'a', ['Fail'], { 'Error Message': '{value}|{b}' })] },
    {},
    { settings: { blanks: 'check' } },
  );
const needsA = () => load({ Rules: [ruleRow(1, 'a', ['Population Check'])] });
const file = (name, content) => join(folder({ [name]: content }), name);
const bytes = (text) => Buffer.from(text, 'latin1');

test.each([
  [
    'plain [1].csv',
    bytes(
      '\xef\xbb\xbfTitle\r\n\r\na|b\r\n1|"x""y"\r\n\r\n""| \r\n2\r\n3|4|5\r\n6|7||\r\n\xc3\xa9|\xff\r\n\xc3\xa9|x"y',
    ),
  ],
  ['breaks.csv.gz', gzipSync('a,b\n"1\r\n\n2",x\n"open,y\n3,"z\n4,w"\n"5\n6","bad"x\r7,"\n"\n"" ,8\n"never')],
  ['late.csv', bytes(`a;b\n${' ;\n'.repeat(2100)}\x80\xe9;\x9f\n`)],
  ['wide.csv', iconv.encode('a\tb\r\nč\t"Ċ\r\n😀"\r\n', 'utf-16le', { addBOM: true })],
  [
    'lines.jsonl',
    '{"a":1.50,"b":{"c": ["}"]}}\n\n{"A":"\\u00e9\\n","b":null}\n[1]\n{"a":1} x\n{"a":1,"a":2}\n{"a":tru}\n{}',
  ],
  ['array.json', '[\n {"a": "é",\n  "b": 1e2},\n 5, {"a": true}\n]\n'],
])('%s is read as on one machine', async (name, content) => {
  expect((await expectSame(await showAll(), file(name, content))).findings).not.toEqual([]);
});

test('records are numbered through the pieces of a large file', async () => {
  const usual = { ...SETTINGS };
  onTestFinished(() => void Object.assign(SETTINGS, usual));
  SETTINGS['spark.sql.files.maxPartitionBytes'] = SETTINGS['spark.sql.files.openCostInBytes'] = '500';
  const rows = Array.from({ length: 300 }, (_, row) => (row % 7 ? `${row},x` : row % 2 ? '' : `${row}`));
  const { summary } = await expectSame(await showAll(), file('data.csv', `a,b\r\n${rows.join('\r\n')}`));
  expect(summary.records).toBe(279);
});

test('empty lines are records in a file of one column, but not at its end', async () => {
  const { summary } = await expectSame(await needsA(), file('one.csv', 'a\n1\n\n2\n\n\n'));
  expect(summary.records).toBe(3);
});

test('Parquet values are spelled as on one machine', async () => {
  const path = join(folder(), 'data.parquet');
  const rows = "(1e10::DOUBLE, TIMESTAMP '2024-01-02 03:04:05'), (100, NULL), (0.25, TIMESTAMP '2024-01-02')";
  await query(`COPY (FROM (VALUES ${rows}) t(a, b)) TO '${path}'`);
  await expectSame(await showAll(), path);
  const parts = folder({ 'part-0.parquet': readFileSync(path), 'more/part-0.parquet': readFileSync(path) });
  expect((await run(await needsA(), parts, { engine: ADDRESS })).summary.records).toBe(6);
});

test('a folder of parts is one table, and the cluster writes its valid and invalid records', async () => {
  const parts = folder({
    'part-0.csv': 'a,b\n1,"x,y"\n,2\n',
    'z/part-1.csv': 'a,b\n3,4\n5,6\n7,8,9\n',
    'z/part-2.csv': '\n',
    _SUCCESS: '',
  });
  const [validFile, invalidFile] = ['valid', 'invalid'].map((name) => join(folder(), name));
  const options = { engine: ADDRESS, validFile, invalidFile };
  const { findings } = await run(await needsA(), parts, options);
  expect(findings.map(({ record, line }) => [record, line])).toEqual([
    [2, null],
    [5, null],
  ]);
  const written = (path) =>
    readdirSync(path)
      .filter((name) => name.startsWith('part-'))
      .map((name) => readFileSync(join(path, name), 'utf8'));
  expect([validFile, invalidFile].map(written)).toEqual([['a,b\n1,"x,y"\n3,4\n5,6\n'], ['a,b\n,2\n7,8,9\n']]);
  await expect(run(await needsA(), parts, options)).rejects.toMatchObject({ code: 'output-exists' });
  const inside = { engine: ADDRESS, validFile: join(parts, 'valid') };
  await expect(run(await needsA(), parts, inside)).rejects.toMatchObject({ code: 'overwrites-input' });
  expect(existsSync(inside.validFile)).toBe(false);
});

test('a record that passed as UTF-8 is judged again when the file turns out not to be', async () => {
  const rules = await load({
    Rules: [ruleRow(1, 'a', ['short'])],
    Checks: [checkRow('short', 'Max Length Check', 1)],
  });
  const path = file('late.csv', bytes(`a,b\n${'x,y\n'.repeat(2100)}\xc3\xa9,y\n${'\xe9,\xe8\n'.repeat(9)}`));
  expect((await expectSame(rules, path)).findings.map(({ value }) => value)).toEqual(['Ã©']);
});

test('whole-table checks, scripts and rule ids', async () => {
  const rules = await load({
    Rules: [ruleRow(1, 'a', ['unique']), ruleRow(2, 'a', ['script'])],
    Checks: [checkRow('unique', 'Unique Check'), checkRow('script', 'Script', 'value.length === 1')],
  });
  const path = file('data.csv', 'a,ids\nx,\nx,2\nyy,1 2\ne\u0301,\nz,9\n\u00e9,\n');
  expect((await expectSame(rules, path, { ruleIdsColumn: 'ids' })).summary.invalid).toBe(5);
});

test.each([
  ['not-for-spark', () => file('data.xlsx', workbook({ Data: [['a'], [1]] }))],
  ['not-for-spark', () => file('_data.csv', 'a\n1\n')],
  [
    'not-for-spark',
    () =>
      (async function* () {
        yield 'a\n1\n';
      })(),
  ],
  ['unreadable-file', () => join(folder(), 'absent.csv')],
  [
    'unreadable-file',
    () =>
      file(
        'cut.csv.gz',
        gzipSync(`a,b\n${Array.from({ length: 90_000 }, (_, row) => `${row},x\n`).join('')}`).subarray(
          0,
          -9000,
        ),
      ),
  ],
  ['unreadable-file', () => 'table:absent'],
  ['not-json-records', () => file('cut.json', '[{"a": 1}, {"a"')],
  ['different-headers', () => folder({ 'part-0.csv': 'a,b\n1,2\n', 'part-1.csv': 'b,a\n1,2\n' })],
  ['different-headers', () => folder({ 'part-0.csv': 'a,b\n1,2\n3,4\n5,6\n', 'part-1.csv': '\na,b\n1,2\n' })],
])('%s (%#)', async (code, input) => {
  await expect(run(await needsA(), input(), { engine: ADDRESS })).rejects.toMatchObject({ code });
});

test.each([
  ['Ctrl-A', 'a\x01b\n1\x012\n', {}],
  ['dashes under the header', 'a,b\n---,---\n1,2\n', {}],
  ['a row of units', 'a,b\nkg,m\n1,2\n', { skipAfterHeader: 1 }],
  ['a header of two rows', 'a,\n,b\n1,2\n', { headerRow: '1-2', map: { b: '#2' } }],
  ['a backslash before a quote', 'a,b\n1,"5\\" nail"\n', {}],
  ['a quote that starts a value', 'a\tb\n1\t"Big" Al\n', {}],
])('an export with %s is read as on one machine', async (_, content, options) => {
  expect((await expectSame(await showAll(), file('data.csv', content), options)).summary.records).toBe(1);
});

test.each([
  ['a space after each comma', 'a, b\n1, ""\n', {}],
  ['single quotes', "'a','b'\n'1',''\n", {}],
  ['text guarded for Excel', 'a,b\n="1",=""\n', {}],
  ['Ctrl-Z after a value', 'a,b\n1,\x1a', {}],
  ['a count of rows', 'a,b\n1,2\n\n(1 row affected)\n', {}],
  ['the header again', 'a,b\n1,2\na,b\n3,4\n', {}],
  ['the header in another order', 'a,b\n1,2\nb,a\n3,4\n', {}],
  ['a footer', 'a,b\n1,2\nTotal,2\n', { footerRows: 1 }],
])('an export with %s is refused', async (_, content, options) => {
  await expect(
    run(await showAll(), file('data.csv', content), { ...options, engine: ADDRESS }),
  ).rejects.toMatchObject({ code: 'not-for-spark' });
});
