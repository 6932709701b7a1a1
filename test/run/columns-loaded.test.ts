import { join } from 'node:path';
import { loadRules } from 'edq-check';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { configuration, expression, statement } from '../clouddq/support.js';
import { cli, folder } from '../support/cli.js';
import { checkRow, load, ruleRow, run, stream, workbook } from '../support/rules.js';

// Only `hidden` tells the first two records apart, and no SQL here names it.
const DATA = 'v,hidden,end\n1,a,x\n1,b,x\n2,b,y\n';
const rulesFor = (sql) => ({ Rules: [ruleRow(1, 'v', ['k'])], Checks: [checkRow('k', 'SQL Check', sql)] });

test.each([
  '(select count(*) from (select distinct * from data)) = 3',
  '(select count(*) from (select distinct d.* from data d)) = 3',
  '(select count(*) from (select distinct on (v, end2) * from (select *, 1 end2 from data))) = 2',
  '(select count(distinct d) from data d) = 3',

  '(select count(distinct data) from data) = 3',
  '(select count(distinct b) from data t(a, b)) = 2',
  '(select count(*) from (from data union from data)) = 3',
  "(select count(*) from (from range(1), other) t where t::varchar like '%hidden%') = 3",
  '(select count(*) from data a natural join data b) = 3',
  "(select min(columns('^hid')) from data) = 'a'",
  '(select count(*) from (select distinct * from other)) = 3',
  '(select count(distinct o) from other o) = 3',
  "to_json(data)::text like '%hidden%'",
  "data.end in ('x', 'y')",
])('an SQL Check sees every column that it reads: %s', async (sql) => {
  const { summary } = await run(await load(rulesFor(sql), { 'other.csv': DATA }), stream(DATA));
  expect(summary).toMatchObject({ valid: 3, invalid: 0 });
});

test.each([
  ['select * from data where v = 2', '{"v":2,"hidden":"b","end":"y"}'],
  [
    'select to_json_string(d) j from data d where v = 2',
    String.raw`{"j":"{\"v\":2,\"hidden\":\"b\",\"end\":\"y\"}"}`,
  ],
])('so does a CloudDQ statement: %s', async (sql, value) => {
  const path = folder({ 'r.yml': stringify(configuration({ R: statement(sql) })), 't.csv': DATA });
  const { findings } = await run(await loadRules(join(path, 'r.yml')), join(path, 't.csv'));
  expect(findings).toMatchObject([{ value }]);
});

test('the printed SQL needs no other column', async () => {
  const sql = 'cast(v as int64) * 2 < (select count(*) from data)';
  const path = folder({
    't.csv': DATA,
    'r.xlsx': workbook(rulesFor(sql)),
    'r.yml': stringify(configuration({ R: expression(sql) })),
  });
  for (const rules of ['r.xlsx', 'r.yml']) {
    const { stdout } = await cli(['sql', '--rules', rules, 't.csv'], path);
    expect(stdout.match(/is the column .*/g)).toEqual(['is the column "v"']);
  }
});

test('a misspelt column is still offered', async () => {
  await expect(run(await load(rulesFor("hiden = 'a'")), stream(DATA))).rejects.toThrow(
    'The nearest names are "hidden"',
  );
});

test.each(['code is null', 'code is null and exists (select * from data)', `"Code" = 'X'`])(
  'of two columns that differ in case, %s reads its own',
  async (sql) => {
    const { summary } = await run(await load(rulesFor(sql)), stream('v,Code,code\n1,X,\n'));
    expect(summary.valid).toBe(1);
  },
);

test('SQL that names both is refused', async () => {
  await expect(run(await load(rulesFor('code = "Code"')), stream('v,Code,code\n1,X,Y\n'))).rejects.toThrow(
    'letter case',
  );
});
