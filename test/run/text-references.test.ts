import { describe, expect, test } from 'vitest';
import { checkRow, load, ruleRow, run, stream } from '../support/rules.js';

const FILES = {
  'commas.txt': 'id,name\n1,Ann\n3,Cy\n',
  'tabs.txt': 'name\tcode\nAnn\t1\nCy\t3\n',
  'list.txt': '1\n2,5\n3\n',
};

describe.each(['interpreter', 'duckdb'])('a .txt reference with the engine %s', (engine) => {
  async function failing(check) {
    const rules = await load({ Rules: [ruleRow(1, 'id', ['k'])], Checks: [checkRow('k', ...check)] }, FILES);
    const { findings } = await run(rules, stream('id,note\n1,a\n2,b\n3,c\n"2,5",d\n'), { engine });
    return findings.map(({ value }) => value);
  }

  test.each([
    ['Lookup Check', 'id', '', 'commas'],
    ['Lookup Check', 'code', '', 'tabs'],
    // Were the file a list, the inner `id` would be the record's own, and every record would pass.
    ['SQL Check', 'id in (select id from commas)'],
    ['SQL Check', 'id in (select code from tabs)'],
    ['SQL Check', 'exists (select 1 from tabs t where t.code = id)'],
  ])('is a table for the %s %j, which names a column', async (...check) => {
    expect(await failing(check)).toEqual(['2', '2,5']);
  });

  test.each([
    ['Lookup Check', '', '', 'list'],
    ['SQL Check', 'id in (select * from list)'],
  ])('is one entry a line for the %s %j', async (...check) => {
    expect(await failing(check)).toEqual(['2']);
  });
});

test('a list keeps its first entry although another SQL Check has a name like it', async () => {
  const Checks = [
    checkRow('a', 'SQL Check', 'status not in (select "#1" from blocked)'),
    checkRow('b', 'SQL Check', 'status is not null and (select count(*) from blocked) > 0'),
  ];
  const rules = await load(
    { Rules: [ruleRow(1, 'id', ['a']), ruleRow(2, 'id', ['b'])], Checks },
    { 'blocked.txt': 'Status\ntest\n' },
  );
  expect((await run(rules, stream('id,status\n1,Status\n2,ok\n'))).brief).toEqual(['1:1']);
});
