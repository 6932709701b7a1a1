import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { createChecker } from 'edq-check';
import { describe, expect, test } from 'vitest';
import { cli, folder } from '../support/cli.js';
import { checkRow, load, ruleRow, run, stream, workbook } from '../support/rules.js';
import { readBack, showing } from '../support/values.js';

const DATA = 'id,Country Code,city\n1,GB,Leeds\n2,FR,Köln\n1,GB,\n,GB, \n,,\t,x\n ,DE,Ko\u0308ln\n3,,Leeds\n';
const FILES = {
  'cities.csv': 'Title\nCountry;Name\nGB;Leeds\nDE;Köln\n',
  'ids.txt': '1\n3\n',
  'limits.csv': 'most\n2\n',
};
const rulesWith = (attribute, check, options = {}) =>
  load(
    {
      Rules: [ruleRow(1, attribute, ['k'])],
      Checks: [checkRow('k', ...check)],
      Attributes: [
        ['Attribute', 'Column'],
        ['country', 'Country Code'],
      ],
    },
    FILES,
    options,
  );

describe.each(['auto', 'scanner', 'duckdb'])('with the engine %s', (engine) => {
  test.each([
    ['id', ['Unique Check'], {}, [1, 3], 3],
    ['id', ['Unique Check'], { blanks: 'check' }, [1, 3, 4, 6], 1],
    ['city', ['Unique Check'], {}, [1, 2, 6, 7], 3],
    ['city', ['Unique Check', 'country'], {}, [3, 4], 1],
    ['', ['Lookup Check', 'country=Country, city=name', '', 'cities'], {}, [2, 3, 4, 7], 1],
    ['id', ['Lookup Check', '', '', 'ids'], {}, [2], 3],
    ['id', ['SQL Check', '$column::int <= (select max(most::int) from limits)'], {}, [4, 6, 7], 1],
    ['', ['SQL Check', 'count(*) over (partition by country_code) = 1 -- once'], {}, [1, 3, 4], 1],
    ['id', ['SQL Check', 'id is null or exists (from data d where d.id > data.id)'], {}, [7], 1],
  ])('%j under %j %j', async (attribute, check, settings, failing, skipped) => {
    const { findings, summary } = await run(await rulesWith(attribute, check, { settings }), stream(DATA), {
      engine,
    });
    expect(findings.filter(({ ruleId }) => ruleId === '1').map(({ record }) => record)).toEqual(failing);
    expect([summary.rules[0].skipped, summary.findings.byCode['@structure']]).toEqual([skipped, 1]);
  });
});

test('record rules stay on the scanner, in threads, beside a Unique Check', async () => {
  const rules = await load({
    Rules: [ruleRow(1, 'id', ['k']), ruleRow(2, 'v', ['No Data Check'])],
    Checks: [checkRow('k', 'Unique Check')],
  });
  const rows = Array.from({ length: 50_000 }, (_, id) => `${id},${id === 40_000 ? 'x' : ''}\n`);
  const { brief, summary } = await run(rules, join(folder({ data: `id,v\n${rows.join('')}7,x\n` }), 'data'), {
    threads: 2,
  });
  expect([summary.engine, brief]).toEqual(['scanner', ['8:1', '40001:2', '50001:1', '50001:2']]);
});

test.each([
  [['Lookup Check', 'city=Nme', '', 'cities'], /Checks!C2.*no column "Nme"/],
  [['Lookup Check', 'city=Name', '', 'citties'], /Checks!E2.*Did you mean "cities"/],
  [['Lookup Check', 'city='], /nothing to look in.*\n.*Checks!C2/],
  [['SQL Check', 'id in (select 1 from nowhere)'], /Checks!C2.*"nowhere"/],
  [['SQL Check', "(select count(*) from read_text('ids.txt')) > 0"], /Checks!C2.*ids.txt/],
  [['SQL Check', 'true); drop table data; --'], /Checks!C2/],
  [['SQL Check', '$colum > 1'], /Only \$column/],
  [['SQL Check', 'length(id)'], /"k".*not TRUE or FALSE/],
  [['SQL Check', 'cty is null'], /"k".*cty/],
  [['SQL Check', 'city::int > 0'], /"k".*try_cast/],
])('%j is refused', async (check, words) => {
  await expect(rulesWith('id', check).then((rules) => run(rules, stream(DATA)))).rejects.toThrow(words);
});

test('a checker of single records refuses a whole-table check', async () => {
  await expect(createChecker(await rulesWith('id', ['Unique Check']))).rejects.toMatchObject({
    code: 'needs-whole-table',
  });
});

describe('Parquet', () => {
  async function parquet(query) {
    const path = join(folder(), 'a[1].parquet');
    await (
      await (await DuckDBInstance.create()).connect()
    ).run(`COPY (${query}) TO '${path}' (FORMAT parquet)`);
    return path;
  }

  test('is read as text, from a file or a stream', async () => {
    const path = await parquet(
      `SELECT '007' a, 5.0::double b, 1.50 c, DATE '2024-01-02' d, TIMESTAMP '2024-01-02 03:04:05' e, [1, 2] f, NULL::int g`,
    );
    for (const input of [path, stream(readFileSync(path))]) {
      const { records } = await readBack(await showing(...'abcdefg'), input);
      expect(records).toEqual([['007', '5', '1.50', '2024-01-02', '2024-01-02T03:04:05', '[1,2]', '']]);
    }
    await expect(run(await showing('a'), stream(readFileSync(path).subarray(0, 90)))).rejects.toMatchObject({
      code: 'damaged-parquet',
    });
  });

  test('serves as reference data, and its dates fit any format', async () => {
    const path = await parquet(`SELECT 'Leeds' city, DATE '2024-01-02' AS "day"`);
    const Checks = [
      checkRow('list', 'List Check', '', '', 'p'),
      checkRow('look', 'Lookup Check', 'city', '', 'p'),
      checkRow('date', 'Date Check', 'dd/mm/yyyy'),
    ];
    const rules = await load(
      { Rules: [ruleRow(1, 'city', ['list', 'look']), ruleRow(2, 'day', ['date'])], Checks },
      {},
      { refs: { p: path } },
    );
    expect((await run(rules, path)).summary).toMatchObject({ records: 1, valid: 1 });
    expect((await run(rules, stream('city,day\nYork,\n'))).brief).toEqual(['1:1']);
  });
});

test('the sql command prints statements that run', async () => {
  const rules = workbook({
    Rules: [ruleRow(1, 'id', ['k']), ruleRow('2\nDROP', 'id', ['Population Check'])],
    Checks: [checkRow('k', 'Unique Check')],
  });
  const { exit, stdout } = await cli(
    ['sql', '-r', 'rules.xlsx', 'data.csv'],
    folder({ 'rules.xlsx': rules, 'data.csv': DATA }),
  );
  const connection = await (await DuckDBInstance.create()).connect();
  await connection.run(
    `CREATE TABLE __input AS FROM (VALUES (1, 2, NULL, 'a'), (2, 3, NULL, 'a'), (3, 4, NULL, ''), (4, 5, NULL, 'b')) t(__record, __line, __fault, __raw0)`,
  );
  let rows;
  for (const statement of stdout.split(';\n').slice(0, -1))
    rows = (await connection.runAndReadAll(statement)).getRows();
  expect([exit, rows.map((row) => row.at(-1))]).toEqual([0, ['21', '21', '02']]);
});
