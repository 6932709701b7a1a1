import { join } from 'node:path';
import { check } from 'edq-check';
import { describe, expect, it } from 'vitest';
import { folder } from '../support/cli.js';
import { stream } from '../support/rules.js';
import {
  configuration,
  expression,
  faultsOf,
  load,
  NOT_BLANK,
  NOT_NULL,
  regex,
  run,
  statement,
} from './support.js';

describe('rule types', () => {
  it('treats a null as each type should, in order of record and then of rule', async () => {
    const rules = { N: NOT_NULL, K: NOT_BLANK, R: regex('b'), E: expression('w > 0') };
    const { brief, summary } = await run(configuration(rules), 'v,w\nabc,1\n,0\n"\t\u00a0\n",1\nb,\n');
    expect(brief).toEqual(['2:N', '3:K', '3:R', '4:E']);
    expect(summary.rules.map(({ passed, failed, skipped }) => [passed, failed, skipped])).toEqual([
      [3, 1, 0],
      [2, 1, 1],
      [2, 1, 1],
      [2, 1, 1],
    ]);
    expect(summary).toMatchObject({ engine: 'duckdb', records: 4, invalid: 3, status: 'failed' });
  });

  it('tells empty text from null in JSON', async () => {
    const { brief } = await run(configuration({ N: NOT_NULL, K: NOT_BLANK }), {
      't.jsonl': '{"v":""}\n{"v":null}\n{"v":"a"}\n',
    });
    expect(brief).toEqual(['1:K', '2:N']);
  });

  it.each([
    [String.raw`^\\w+$`, 'ab', '-'],
    [String.raw`^\w+$`, 'ab', '-'],
    [String.raw`^\w+\\\d$`, String.raw`a\1`, 'a1'],
    ["^it's #1$", "it's #1", 'its'],
    ['^a[$$]$', 'a$', 'a'],
  ])('reads the pattern %s', async (pattern, good, bad) => {
    expect((await run(configuration({ R: regex(pattern) }), `v\n${good}\n${bad}\n`)).brief).toEqual(['2:R']);
  });

  it.each(['NUMERIC', 'FLOAT'])('matches a %s without the zeros of its scale', async (v) => {
    const config = configuration({ R: regex('^(100|0|1[.]5)$') }, { types: { v } });
    expect((await run(config, 'v\n100\n1.50\n0\n7\n')).brief).toEqual(['4:R']);
  });

  it('fails the run on the rows of a statement, whatever the tolerance', async () => {
    const rules = { S: statement('with x as (select * from data) select * from x where v > 1'), N: NOT_NULL };
    const { findings, summary } = await run(configuration(rules), 'v,w\n3,a\n2,\n,c\n', {
      maxFailed: '100%',
    });
    expect(findings.map(({ record, value }) => [record, value])).toEqual([
      [3, ''],
      [null, '{"v":2,"w":null}'],
      [null, '{"v":3,"w":"a"}'],
    ]);
    expect(summary).toMatchObject({ status: 'failed', invalid: 1 });
  });

  it("keeps the engine's own columns out of the rules' sight", async () => {
    const rules = {
      S: statement('select count(*) n from (select distinct * from data)'),
      T: statement('select count(*) n from (select distinct * from d.t) where exists (select 1 from data)'),
    };
    const { findings } = await run(configuration(rules), 'v,__record\na,1\na,1\n');
    expect(findings.map(({ value }) => value)).toEqual(['{"n":1}', '{"n":1}']);
  });

  it('keeps them out of the row as one value', async () => {
    const rules = { E: expression('count(*) over (partition by to_json_string(data)) = 1') };
    const filter = "to_json_string(data) not like '%record%'";
    expect((await run(configuration(rules, { filter }), 'v,w\na,\na,1\na,\n')).brief).toEqual(['1:E', '3:E']);
  });

  it.each(['$column > 1', '`$column` > 1'])('quotes a column named like a keyword in %s', async (sql) => {
    const config = configuration({ E: expression(sql) }, { binding: { column_id: 'order' } });
    expect((await run(config, 'order\n1\n2\n')).brief).toEqual(['1:E']);
  });

  it('runs a statement on an empty JSON list', async () => {
    const { warnings } = await run(configuration({ S: statement('select * from data') }), { 't.json': '[]' });
    expect(warnings).toEqual(['no-records']);
  });

  it('shows only the filtered rows as data, to window functions and subqueries too', async () => {
    const rules = {
      W: expression('count(*) over (partition by $column) = 1'),
      Q: expression('(select count(*) from data) = 3'),
    };
    const { brief, summary } = await run(
      configuration(rules, { filter: "w = 'in' -- the rest are old" }),
      'v,w\na,in\na,out\nb,in\nb,in\n',
    );
    expect(brief).toEqual(['3:W', '4:W']);
    expect(summary.rules[0]).toMatchObject({ passed: 1, failed: 2, skipped: 1 });
  });
});

describe('arguments', () => {
  const bound = (sql, ...uses) =>
    configuration({ E: expression(sql) }, { binding: { rule_ids: uses.map((E) => ({ E })) } });

  it.each([
    ['$column < $n', { n: 2 }],
    ["cast(${column} as string) = '${a}'", { a: 1 }],
    ['$column in unnest($list)', { list: [1, 3] }],
    ['cast($column as string) in unnest($list)', { list: ['1', "it's"] }],
    ['($column = 1) = $flag', { flag: true }],
    ['$test', { test: '$column = 1' }],
    ['$column = 2', { column: 'v + 1' }],
  ])('fills in %s', async (sql, values) => {
    expect((await run(bound(sql, values), 'v\n1\n2\n')).brief).toEqual(['2:E']);
  });

  it('runs a repeated rule with each set of arguments', async () => {
    expect((await run(bound('$column != $n', { n: 1 }, { n: 2 }), 'v\n1\n2\n')).brief).toEqual([
      '1:E',
      '2:E#2',
    ]);
  });

  it('lets an option override one, and refuses an unknown one', async () => {
    const config = bound('$column < $most', { most: 9 });
    expect((await run(config, 'v\n1\n2\n', { loading: { params: { most: '2' } } })).brief).toEqual(['2:E']);
    await expect(run(config, 'v\n1\n', { loading: { params: { mots: '2' } } })).rejects.toThrow(
      'Did you mean "most"',
    );
  });
});

describe('SQL that fails', () => {
  it('names each faulty rule, with its file and line', async () => {
    const rules = {
      GOOD: NOT_NULL,
      NAME: expression('nothing > 1'),
      NUMBER: expression('length($column)'),
      CAST: expression('cast($column as int64) > 0'),
      PATTERN: regex('(?=a)'),
      QUERY: statement('select nothing from data'),
    };
    const faults = await faultsOf(run(configuration(rules), 'v\na\n'));
    const named = faults.map((fault) => /^rules\.yml:\d+ The rule "B\/(\w+)" cannot run/.exec(fault)?.[1]);
    expect(named.sort()).toEqual(['CAST', 'NAME', 'NUMBER', 'PATTERN', 'QUERY']);
    expect(faults.join()).not.toContain('__');
  });

  it('blames a faulty filter once', async () => {
    const faults = await faultsOf(
      run(configuration({ N: NOT_NULL, K: NOT_BLANK }, { filter: 'nothing' }), 'v\na\n'),
    );
    expect(faults).toEqual([
      expect.stringContaining('rules.yml:3 The binding "B", in its row filter "F", cannot run'),
    ]);
  });

  it('says which value made text of a column', async () => {
    const [fault] = await faultsOf(run(configuration({ E: expression('v > 0') }), 'v\n1\nn/a\n'));
    expect(fault).toMatch(/read as text, because .*t\.csv:3 holds "n\/a"/);
  });
});

describe('incremental bindings', () => {
  const binding = { incremental_time_filter_column_id: 'at' };

  it('leaves out null and future times with a warning, even under a filter with OR', async () => {
    const config = configuration({ R: regex('x') }, { binding, filter: "v = 'a' or v = 'b'" });
    const data = 'v,at\na,2025-01-01 12:00:00\na,2025-01-01 12:00:01\nb,\n';
    const { brief, warnings } = await run(config, data, { now: new Date('2025-01-01T12:00:00Z') });
    expect(brief).toEqual(['1:R']);
    expect(warnings).toEqual(['no-time', 'future-time']);
  });

  it('moves the watermark only when told to, and when the whole binding ran', async () => {
    const rules = await load(configuration({ R: regex('x'), N: NOT_NULL }, { binding }));
    const historyFile = join(folder(), 'history.duckdb');
    const first = 'v,at\na,2025-01-01 12:00:00.000001\n';
    const failed = async (data, options = {}) =>
      (await check(rules, stream(data), { historyFile, ...options })).invalid;
    expect(await failed(first, { progressWatermark: false })).toBe(1);
    expect(await failed(first, { only: ['B/R'] })).toBe(1);
    expect(await failed(first)).toBe(1);
    expect(await failed(first)).toBe(0);
    expect(await failed(`${first}b,2025-01-01 12:00:00.000002\n`)).toBe(1);
  });

  it('refuses a column that holds no times', async () => {
    await expect(run(configuration({ N: NOT_NULL }, { binding }), 'v,at\na,soon\n')).rejects.toThrow(
      'time column "at"',
    );
  });
});
