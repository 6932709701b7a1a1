import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { check, loadRules } from 'edq-check';
import { expect, test } from 'vitest';
import { SparkConnection } from '../../dist/backends/spark/client/spark-connection.js';
import { allRows } from '../../dist/backends/connection.js';
import { configuration, expression, load, NOT_BLANK, regex, statement } from '../clouddq/support.js';
import { dischema, filter, query } from '../dve/support.js';
import { folder, jsonLines, ROOT } from '../support/cli.js';
import { ADDRESS } from './same.js';

async function run(rules, inputs, options) {
  const findings = [];
  const summary = await check(rules, inputs, {
    ...options,
    onFinding: (finding) => void findings.push(finding),
  });
  return { findings, summary };
}

async function expectSame(rules, input, onSpark = {}) {
  const now = new Date('2026-06-15T00:00:00Z');
  const wanted = await run(rules, input, { now });
  const got = await run(rules, input, { now, engine: ADDRESS, ...onSpark });
  expect(got.findings).toEqual(wanted.findings);
  expect(got.summary).toEqual({ ...wanted.summary, engine: 'spark' });
  return got;
}

const partsOf = (path) =>
  readdirSync(path)
    .filter((name) => name.startsWith('part-'))
    .sort()
    .map((name) => readFileSync(join(path, name), 'utf8'))
    .join('');

test('a CloudDQ configuration gives the same findings, and a query for them that Spark runs', async () => {
  const path = folder({
    't.csv':
      'v,n,code,day,at\na,1,01,2026/1/2,2026-01-01 10:00\n ,2.5,2,2026-02-30,2026-01-02T10:00:00Z\nb,x,3,,2026-01-03\n"c,",4,4,,2027-01-01\n',
    'known.csv': 'name\na\n',
  });
  const rules = {
    BLANK: NOT_BLANK,
    PATTERN: regex('^[[:alpha:]]$'),
    KNOWN: expression('$column IN (SELECT name FROM `p.d.known`) AND LENGTH(code) = 2 AND LENGTH(day) > 0'),
    SET: statement('SELECT v, n FROM data WHERE n > 2'),
  };
  const config = configuration(rules, {
    types: { v: 'STRING', n: 'FLOAT64', at: 'TIMESTAMP' },
    binding: { incremental_time_filter_column_id: 'at' },
  });
  const at = (name) => join(path, name);
  const outputs = { validFile: at('valid'), dqSummaryFile: at('dq.jsonl') };
  const { findings } = await expectSame(
    await load(config, { refs: { known: at('known.csv') } }),
    at('t.csv'),
    outputs,
  );
  expect(findings).toHaveLength(6);
  expect(partsOf(at('valid'))).toMatch(/^v,n,code,day,at\na,1,.*\n(v,.*\n)?"c,",4,.*\n$/);
  const { failed_records_query: failed } = jsonLines(at('dq.jsonl')).find((row) => row.rule_id === 'BLANK');
  const spark = await SparkConnection.open(ADDRESS);
  try {
    await spark.execute(['SET spark.sql.runSQLOnFiles = true']);
    expect(await allRows(spark, `SELECT _dq_validation_column_value FROM (${failed})`)).toEqual([[' ']]);
  } finally {
    await spark.close();
  }
});

test('a table with no file is looked for in the catalog', async () => {
  await expect(
    check(await load(configuration({ BLANK: NOT_BLANK })), [], { engine: ADDRESS }),
  ).rejects.toMatchObject({
    code: 'missing-table',
    diagnostics: [{ message: expect.stringContaining("Spark's catalog has none") }],
  });
});

test("a dischema in Spark's SQL reads plain CSV in the cluster, which writes its entities", async () => {
  const filters = [
    filter('CAST(team AS INT) IS NULL AND age > 17', { failure_message: '{{ team }} {{ age }}' }),
  ];
  const path = folder({
    'rules.json': dischema({ filters }, 'SparkCSVReader'),
    'people.csv': 'id,team,age\r\n1,"r""d",30\r\n\r\n2, red ,x\r\n3,blue,17',
  });
  const rules = await loadRules(join(path, 'rules.json'));
  await expectSame(rules, join(path, 'people.csv'), { outFolder: join(path, 'out') });
  expect(await query(`SELECT team FROM '${path}/out/people.parquet/*.parquet'`)).toEqual([{ team: 'r"d' }]);
});

test("every operation of a dischema in DuckDB's SQL gives the same findings", async () => {
  const at = (name) => join(ROOT, 'test/dve/operations', name);
  await expectSame(await loadRules(at('shop.dischema.json')), at('shop.xml'));
});
