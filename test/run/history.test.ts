import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { check, loadRules } from 'edq-check';
import { expect, test, vi } from 'vitest';
import { cli, folder, start } from '../support/cli.js';
import { ruleRow, stream, workbook } from '../support/rules.js';

const FILES = {
  'rules.xlsx': workbook({
    Rules: [ruleRow(1, 'a', ['Population Check']), ruleRow(2, 'b', ['Population Check'])],
  }),
  'good.csv': 'a,b\n1,1\n1,1\n',
  'bad.csv': 'a,b\n,1\n1,1\n',
};
const ARGS = ['-r', 'rules.xlsx', '--history', 'h.duckdb'];

async function query(path, sql) {
  const instance = await DuckDBInstance.create(join(path, 'h.duckdb'));
  const connection = await instance.connect();
  const rows = (await connection.runAndReadAll(sql)).getRowsJson();
  connection.closeSync();
  instance.closeSync();
  return rows;
}

test('runs add up to a trend, in the terminal and in the HTML report', async () => {
  const path = folder(FILES);
  const rules = await loadRules(join(path, 'rules.xlsx'));
  const options = { historyFile: join(path, 'h.duckdb'), reportFiles: [join(path, 'report.html')] };
  for (const [day, names] of [['bad.csv'], ['good.csv'], ['good.csv', 'bad.csv']].entries()) {
    await check(
      rules,
      names.map((name) => join(path, name)),
      { ...options, now: new Date(Date.UTC(2026, 0, day + 1)) },
    );
  }
  expect((await cli(['history', 'h.duckdb'], path)).stdout.split('\n').slice(0, 4)).toEqual([
    'rules, last run on 2026-01-03 00:00 UTC',
    'Rule                                                 Failed  Share Before  Trend',
    '1  Rule 1                                                 1    25%     0%  █·▄',
    '2  Rule 2                                                 0     0%     0%  ···',
  ]);
  expect(readFileSync(join(path, 'report.html'), 'utf8')).toContain(
    '25% failed now, 0% the run before, 50% at worst',
  );
  const { rules: histories } = JSON.parse((await cli(['history', '--json', 'h.duckdb'], path)).stdout);
  expect(histories[0].runs[2]).toEqual({ time: '2026-01-03T00:00:00.000Z', checked: 4, failed: 1 });
  expect(
    await query(path, 'SELECT count(*), sum(failed_count), max(failed_percentage) FROM dq_summary'),
  ).toEqual([['8', '2', 0.5]]);
});

test('runs at once are all recorded, in one process or several', async () => {
  const path = folder(FILES);
  const rules = await loadRules(join(path, 'rules.xlsx'));
  const here = () => check(rules, [stream(FILES['bad.csv'])], { historyFile: join(path, 'h.duckdb') });
  const there = () => cli([...ARGS, 'good.csv'], path);
  await Promise.all([there(), there(), there(), here(), here()]);
  expect(
    await query(
      path,
      'SELECT count(DISTINCT run), count(DISTINCT invocation_id), count(*) FROM edq_check_results',
    ),
  ).toEqual([['5', '5', '10']]);
});

test('a run that is killed or fails adds nothing', async () => {
  const path = folder(FILES);
  const { child, done } = start([...ARGS, '--report', 'r.json', '-'], path);
  await vi.waitUntil(() => readdirSync(path).some((name) => name.startsWith('.r.json')), { timeout: 30_000 });
  child.kill('SIGKILL');
  await done;
  expect((await cli([...ARGS, 'absent.csv'], path)).exit).toBe(2);
  expect((await cli(['history', 'h.duckdb'], path)).stdout).toBe('The history holds no run yet.\n');
});

test.each([
  ['CREATE TABLE mine (a INT)', 'not-history'],
  ['CREATE TABLE edq_check_format AS SELECT 2 AS version', 'history-format'],
  [undefined, 'not-history'],
])('another file is refused and left alone: %s', async (sql, code) => {
  const path = folder({ ...FILES, ...(sql === undefined && { 'h.duckdb': 'my notes' }) });
  if (sql !== undefined) await query(path, sql);
  const historyFile = join(path, 'h.duckdb');
  const before = readFileSync(historyFile);
  await expect(
    check(await loadRules(join(path, 'rules.xlsx')), [join(path, 'good.csv')], { historyFile }),
  ).rejects.toMatchObject({ code });
  expect(readFileSync(historyFile).equals(before)).toBe(true);
});

test('a history of format 1, made here as its manual describes it, can be read', async () => {
  const path = folder();
  await query(
    path,
    `CREATE TABLE edq_check_format AS SELECT 1 AS version;
    CREATE TABLE edq_check_results AS SELECT 1 AS run, 'x' AS invocation_id, TIMESTAMPTZ '2026-01-01 00:00:00+00' AS execution_ts, 'old' AS rules,
      '7' AS rule, NULL::VARCHAR AS label, 't' AS table_id, 'old' AS rule_binding_id, 9 AS checked, 3 AS failed, NULL::TIMESTAMPTZ AS watermark`,
  );
  const runs = [{ time: '2026-01-01T00:00:00.000Z', checked: 9, failed: 3 }];
  expect(JSON.parse((await cli(['history', '--json', 'h.duckdb'], path)).stdout)).toEqual({
    version: 1,
    rules: [{ rules: 'old', id: '7', label: null, runs }],
  });
});

test('a data file is told to be no history', async () => {
  const { exit, stderr } = await cli(['history', 'good.csv'], folder(FILES));
  expect([exit, stderr]).toEqual([2, expect.stringContaining('good.csv is not a history')]);
});
