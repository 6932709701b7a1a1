import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { describe, expect, it } from 'vitest';
import { folder } from '../support/cli.js';
import { configuration, expression, faultsOf, NOT_NULL, regex, run, statement } from './support.js';

const ALWAYS = { E: expression('true') };
const column = (values) => `v;w\n${values.map((value) => `${value};1\n`).join('')}`;

describe('declared types', () => {
  it.each([
    ['INT64', ['-7', ' 007 ', '3.0'], ['1.5', '0x1F', '1_000', '9223372036854775808']],
    ['FLOAT', ['1e3', '.5', 'NaN', '-inf'], ['1,5', 'one']],
    ['NUMERIC', ['12.50', '1e2', '12345678901234567890.5'], ['nan', '1e40']],
    ['BOOL', ['TRUE', 'n', '1'], ['2']],
    [
      'DATE',
      ['2024-02-29', '2024/1/2', '2024-01-02T00:00:00'],
      ['2023-02-29', '01/02/2024', '2024-01-02 09:00', 'epoch'],
    ],
    ['TIME', ['9:30', '23:59:59.5'], ['25:00']],
    ['DATETIME', ['2024-01-02', '2024-01-02 03:04:05'], ['2024-13-01 00:00']],
    [
      'TIMESTAMP',
      ['2024-01-02T03:04Z', '2024-01-02 03:04:05 +01:00', '2024-01-02 03:04:05.123 UTC'],
      ['infinity'],
    ],
    ['ARRAY', ['[1]', '[]'], ['[1', '7']],
  ])('reports what does not fit %s', async (v, good, bad) => {
    const { findings } = await run(configuration(ALWAYS, { types: { v } }), column([...good, ...bad]));
    expect(findings.map(({ ruleId, column, value }) => [ruleId, column, value])).toEqual(
      bad.map((value) => ['@structure', 'v', value]),
    );
  });

  it('counts a record once, and names each column in the findings file', async () => {
    const config = configuration(ALWAYS, { types: { v: 'INT', w: 'DATE' } });
    const { summary, path } = await run(config, 'v,w\na,b\n', { errorsFile: 'e.csv' });
    expect(summary).toMatchObject({ invalid: 1, findings: { total: 2 } });
    expect(readFileSync(join(path, 'e.csv'), 'utf8')).toMatch(/,v,a,.*,w,b,/s);
  });
});

describe('other columns', () => {
  it.each([
    [
      ['1', '-2'],
      [-2, 1],
    ],
    [
      ['1', '2.5'],
      [1, 2.5],
    ],
    [
      ['true', 'FALSE'],
      [false, true],
    ],
    [
      ['2024-01-02', '2024-01-02T01:00:00+01:00'],
      ['2024-01-02 00:00:00+00', '2024-01-02 00:00:00+00'],
    ],
    [
      ['01', '2'],
      ['01', '2'],
    ],
    [
      ['N', 'Y'],
      ['N', 'Y'],
    ],
    [
      ['1', '99999999999999999999'],
      ['1', '99999999999999999999'],
    ],
    [
      ['2024/01/02', '2024/02/30'],
      ['2024/01/02', '2024/02/30'],
    ],
  ])('types %j', async (values, typed) => {
    const { findings } = await run(configuration({ S: statement('select v from data') }), column(values));
    expect(findings.map(({ value }) => JSON.parse(value).v)).toEqual(typed);
  });

  it.each(['v,w\n', 'v,w\n,\n'])('lets a column with no values stand for any type: %j', async (data) => {
    const rules = {
      A: expression('v > 0'),
      B: expression('length(v) > 0 and w < current_date()'),
      R: regex('a'),
    };
    expect((await run(configuration(rules), data)).summary.status).toBe('passed');
  });

  it('types nested JSON, with its quoted numbers', async () => {
    const data =
      '{"v":{"Lines":[{"n":"2"},{"n":3}],"x":null}}\n{"v":{"Lines":[{"n":"9","extra":{}}]}}\n{"v":{"Lines":[]}}\n';
    const rules = { E: expression('(select sum(line.n) from unnest(v.lines) line) = 5') };
    expect((await run(configuration(rules), { 't.json': data })).brief).toEqual(['2:E', '3:E']);
  });

  it('keeps the text, empty text and lists of Parquet', async () => {
    const file = join(folder(), 't.parquet');
    const connection = await (await DuckDBInstance.create()).connect();
    await connection.run(`COPY (FROM (VALUES ('12', [1]), ('', [1, 2]), (NULL, [])) t(v, w)) TO '${file}'`);
    const rules = { N: NOT_NULL, E: expression('length(v) = 2 and array_length(w) = 1') };
    expect((await run(configuration(rules), { 't.parquet': readFileSync(file) })).brief).toEqual([
      '2:E',
      '3:N',
    ]);
  });

  it('finds a header that is spelt more freely, among repeated and empty ones', async () => {
    const config = configuration({ E: expression('order_no > 1') }, { binding: { column_id: 'unit_price' } });
    expect((await run(config, 'Order No,Unit Price,x,X,\n1,2,,,\n')).findings).toMatchObject([
      { column: 'unit_price', value: '2' },
    ]);
  });

  it('takes the words of --null for null, and shows them as written', async () => {
    const { findings } = await run(configuration({ N: NOT_NULL, E: expression('v > 0') }), 'v\n1\nNA\n', {
      nulls: ['NA'],
    });
    expect(findings).toMatchObject([{ ruleId: 'B/N', value: 'NA', line: 3 }]);
  });
});

describe('files', () => {
  const lookup = configuration({ E: expression('v in (select code from `other.codes`)') });

  it('takes a single file for a single table, whatever its name', async () => {
    const files = { 'export.csv': 'v\na\nb\n', 'list.csv': 'code\na\n' };
    const { brief, summary } = await run(lookup, files, { loading: { refs: { codes: 'list.csv' } } });
    expect(brief).toEqual(['2:E']);
    expect(summary.records).toBe(2);
  });

  it('counts no records of a table that is only looked up, and warns of a file that nothing reads', async () => {
    const { summary, warnings } = await run(lookup, {
      'T.csv': 'v\na\n',
      'codes.csv': 'code\na\nb\n',
      'spare.csv': 'x\n1\n',
    });
    expect(summary).toMatchObject({ status: 'passed', records: 1 });
    expect(warnings).toEqual(['not-checked']);
  });

  it('says which table has no file, and which file it may be', async () => {
    const faults = await faultsOf(run(lookup, { 't.csv': 'v\na\n', 'code.csv': 'code\na\n' }));
    expect(faults).toEqual([
      expect.stringMatching(/^rules\.yml:\d+ No file is the table other\.codes.*--ref codes=.*code\.csv$/),
    ]);
  });

  it.each([
    [{ 't.csv': 'v\na\n', 't.json': '{"v":1}', 'codes.csv': 'code\na\n' }, 'could be any of'],
    [{ 't.csv': 'v\na\n', 'codes.csv': 'code,name\na,b\nc,d\ne,f,g\n' }, 'not all of it can be read'],
    [{ 't.csv': 'w\na\n', 'codes.csv': 'code\na\n' }, 'has no column "v"'],
  ])('refuses %j', async (files, words) => {
    await expect(run(lookup, files)).rejects.toThrow(words);
  });

  it('hides an unreadable record from the rules, and splits the file byte for byte', async () => {
    const data = '\uFEFFv,w\r\n"a",1\r\nb,2,3\r\n,4\r\nd,5\r\n';
    const options = { validFile: 'good.csv', invalidFile: 'bad.csv' };
    const { brief, rows, path } = await run(configuration({ N: NOT_NULL }), data, options);
    expect(brief).toEqual(['2:@structure', '3:N']);
    expect(rows[0].rows_validated).toBe(3);
    expect(readFileSync(join(path, 'good.csv'), 'utf8')).toBe('\uFEFFv,w\r\n"a",1\r\nd,5\r\n');
    expect(readFileSync(join(path, 'bad.csv'), 'utf8')).toBe('\uFEFFv,w\r\nb,2,3\r\n,4\r\n');
  });

  it('gives every finding of a long file, in order', async () => {
    const config = configuration({ A: regex('x'), B: regex('x'), C: regex('x') });
    const { brief } = await run(config, `v\n${'a\n'.repeat(3000)}`);
    expect(brief).toEqual(
      Array.from({ length: 9000 }, (_, at) => `${Math.floor(at / 3) + 1}:${'ABC'[at % 3]}`),
    );
  });
});
