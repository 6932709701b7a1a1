import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { allRows } from '../../dist/backends/connection.js';
import { SparkConnection } from '../../dist/backends/spark/client/spark-connection.js';
import { commandLine, recordedCluster, RUN_FOLDER } from '../../scripts/spark/cluster.js';
import { query } from '../dve/support.js';
import { folder } from '../support/cli.js';
import { checkRow, load, ruleRow, run } from '../support/rules.js';
import { ADDRESS } from './same.js';

async function connect() {
  const connection = await SparkConnection.open(ADDRESS);
  onTestFinished(() => connection.close());
  return connection;
}

const serverLog = () => readFileSync(join(RUN_FOLDER, 'server.log'), 'latin1');

/** Gives a wait for the first match in what the server logs from now on. */
function watchLog() {
  const { length } = serverLog();
  const find = (pattern) =>
    pattern.exec(serverLog().slice(length)) ?? expect.fail(`No ${pattern} in the log.`);
  return (pattern) => vi.waitFor(() => find(pattern), { timeout: 120_000, interval: 50 });
}

function killExecutor(number) {
  const { id } = recordedCluster();
  const all = readdirSync('/proc').filter((name) => /^\d+$/.test(name));
  const isIt = (line) => line.includes(id) && line.includes(`--executor-id\0${number}\0`);
  process.kill(Number(all.find((pid) => isIt(commandLine(pid)))), 'SIGKILL');
}

test('a query cannot run a command, nor read a variable or a file', async () => {
  const connection = await connect();
  const text = "\uFEFF${env:HOME}'\\\0";
  await connection.upload('kept', [{ name: 'a', type: 'text' }], [[[text], [null]]]);
  for (const sql of [
    'DROP VIEW kept',
    'SELECT 1); DROP VIEW kept; (SELECT 1',
    `SELECT * FROM text.\`${folder({ a: 'a' })}\``,
  ])
    await expect(allRows(connection, sql)).rejects.toThrow(/PARSE_SYNTAX_ERROR|TABLE_OR_VIEW_NOT_FOUND/);
  const select = `SELECT a, a = ${connection.dialect.text(text)} FROM kept ORDER BY a`;
  expect(await allRows(connection, select)).toEqual([
    [null, null],
    [text, true],
  ]);
});

test('uploads and results larger than a message', async () => {
  const connection = await connect();
  const rows = Array.from({ length: 5 }, (_, number) => [number, String(number).repeat(1_000_000)]);
  await connection.upload(
    'large',
    [
      { name: 'n', type: 'integer' },
      { name: 'a', type: 'text' },
    ],
    [rows],
  );
  const got = await allRows(connection, 'SELECT n, repeat(a, 3) FROM large ORDER BY n');
  expect(got.map(([n, a]) => a === rows[n][1].repeat(3))).toEqual(rows.map(() => true));
});

test('a table of the cluster', async () => {
  const connection = await connect();
  await connection.execute([
    "CREATE OR REPLACE GLOBAL TEMP VIEW orders AS VALUES (1, 'x'), (2, NULL) t(id, a)",
  ]);
  const rules = await load({ Rules: [ruleRow(1, 'a', ['Population Check'])] });
  const { findings } = await run(rules, 'table:global_temp.orders', { engine: ADDRESS, keys: ['id'] });
  expect(findings).toMatchObject([{ record: 2, line: null, key: { id: '2' } }]);
});

test('an input that Spark cannot read is named, with what to do', async () => {
  const path = folder({ 'a.csv.gz': 'a\n', '10:00.csv': 'a\n', 'cut.parquet': 'PAR1\x15\0\x15\0\0\0\0\0\0' });
  await query(`COPY (SELECT TIMESTAMP_NS '2026-01-01' AS a) TO '${path}/nanos.parquet'`);
  const advice = {
    [join(path, 'a.csv.gz')]: 'Copy or export it again',
    [join(path, 'cut.parquet')]: 'Copy or export it again',
    [join(path, '10:00.csv')]: 'a colon in its name',
    [join(path, 'nanos.parquet')]: 'a timestamp in microseconds',
    'table:absent': 'no such table or view',
    'absent:/a.csv': 'no driver',
  };
  const rules = await load({ Rules: [ruleRow(1, 'a', ['Population Check'])] });
  for (const [name, words] of Object.entries(advice))
    await expect(run(rules, name, { engine: ADDRESS })).rejects.toThrow(words);
});

test('closing cancels the job', async () => {
  const connection = await connect();
  const logged = watchLog();
  const endless = allRows(connection, 'SELECT max(hash(id)) FROM range(0, 1000000000000000, 1, 1)');
  const stopped = expect(endless).rejects.toMatchObject({ code: 'stopped' });
  await logged(/Starting task/);
  await connection.close();
  await stopped;
  await logged(/Job \d+ cancelled/);
});

test.runIf(process.platform === 'linux')('the counts are right when an executor dies', async () => {
  const connection = await connect();
  await connection.execute(
    connection.dialect.defineTable('drawn', 'SELECT uuid() AS a FROM range(0, 4, 1, 4)'),
  );
  const drawn = await allRows(connection, 'SELECT * FROM drawn ORDER BY a');
  const rules = await load({
    Rules: [ruleRow(1, 'a', ['unique'])],
    Checks: [checkRow('unique', 'Unique Check')],
  });
  const part = (first) => `a,b\n${Array.from({ length: 5000 }, (_, row) => `${first + row},x\n`).join('')}`;
  const parts = folder({ 'part-0.csv': part(0), 'part-1.csv': part(4999), 'part-2.csv': part(20_000) });
  const logged = watchLog();
  const running = run(rules, parts, { engine: ADDRESS });
  // After five calls the records have been numbered and kept, and are being compared.
  const [, executor] = await logged(/(?:Stream finished[^]*?){5}Starting task .*?executor (\d+)/);
  killExecutor(executor);
  const { summary, brief } = await running;
  expect([summary.records, brief]).toEqual([15_000, ['5000:1', '5001:1']]);
  await logged(/Lost executor/);
  expect(await allRows(connection, 'SELECT * FROM drawn ORDER BY a')).toEqual(drawn);
});
