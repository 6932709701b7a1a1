import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { DuckDBInstance } from '@duckdb/node-api';
import { check } from 'edq-check';
import { describe, expect, it } from 'vitest';
import { folder, jsonLines } from '../support/cli.js';
import { checkRow, load as loadWorkbook, ruleRow, stream } from '../support/rules.js';
import { configuration, expression, load, NOT_NULL, regex, run, statement } from './support.js';

const KEYED = {
  binding: { reference_columns_id: 'K' },
  reference_columns: { K: { include_reference_columns: ['id'] } },
};

async function rowsOf(...statements) {
  const connection = await (
    await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' })
  ).connect();
  for (const sql of statements.slice(0, -1)) await connection.run(sql);
  return (await connection.runAndReadAll(statements.at(-1))).getRowObjectsJson();
}

describe('dq_summary', () => {
  it('gives counts and fractions for row rules, and an error count for statements', async () => {
    const rules = {
      N: NOT_NULL,
      R: { ...regex('a'), dimension: 'form' },
      S: statement('select 1 from data where false'),
    };
    const config = configuration(rules, {
      rule_dimensions: ['Form'],
      binding: { metadata: { z: 'é', a: [1.5, true] } },
    });
    const options = { loading: { metadata: { z: 0, m: null } }, progressWatermark: false, now: new Date(0) };
    const { rows } = await run(config, 'V,w\na,1\nb,1\na,1\n,1\n', options);
    expect(rows).toMatchObject([
      {
        rule_binding_id: 'B',
        rule_id: 'N',
        table_id: 'p.d.t',
        column_id: 'V',
        failed_count: 1,
        null_count: null,
      },
      {
        dimension: 'FORM',
        rows_validated: 4,
        success_percentage: 0.5,
        failed_percentage: 0.25,
        null_percentage: 0.25,
      },
      {
        column_id: null,
        success_count: null,
        complex_rule_validation_errors_count: 0,
        complex_rule_validation_success_flag: true,
        failed_records_query: '',
      },
    ]);
    expect(rows[0]).toMatchObject({
      metadata_json_string: String.raw`{"a": [1.5, true], "m": null, "z": "\u00e9"}`,
      dq_run_id: 'B_N_1970-01-01T00:00:00.000Z_false',
      invocation_id: rows[2].invocation_id,
      configs_hashsum: rows[2].configs_hashsum,
    });
  });

  it('has no counts when no row was validated', async () => {
    const { rows } = await run(configuration({ R: regex('a') }, { filter: 'false' }), 'v\na\n');
    expect(rows).toMatchObject([
      { rows_validated: 0, success_count: null, failed_percentage: null, null_count: null },
    ]);
  });

  it('changes the hash with the definition, not with its place', async () => {
    const hash = async (rule, more = {}) =>
      (await run({ ...more, ...configuration({ R: rule }) }, 'v\na\n')).rows[0].configs_hashsum;
    expect(await hash(regex('a'), { first: 1 })).toBe(await hash(regex('a')));
    expect(await hash(regex('b'))).not.toBe(await hash(regex('a')));
  });

  it('writes CSV too, and refuses any other ending', async () => {
    const { path } = await run(configuration({ N: NOT_NULL }), 'v\na\n', { dqSummaryFile: 'dq.csv' });
    const [head, row] = readFileSync(join(path, 'dq.csv'), 'utf8').split('\r\n');
    expect([head, row].map((line) => line.split(',').length)).toEqual([25, 25]);
    await expect(run(configuration({ N: NOT_NULL }), 'v\na\n', { dqSummaryFile: 'dq.txt' })).rejects.toThrow(
      '--dq-summary',
    );
  });

  it('has rows for the rules of a workbook', async () => {
    const rules = await loadWorkbook({
      Rules: [ruleRow(1, 'a1', ['Short'])],
      Checks: [checkRow('Short', 'Max Length Check', 1)],
    });
    const path = folder({ 'people.csv': 'name\na\nbb\n' });
    await check(rules, join(path, 'people.csv'), {
      map: { a1: 'name' },
      dqSummaryFile: join(path, 'dq.jsonl'),
    });
    expect(jsonLines(join(path, 'dq.jsonl'))).toMatchObject([
      {
        rule_binding_id: 'rules',
        rule_id: '1',
        table_id: 'people',
        column_id: 'name',
        rows_validated: 2,
        failed_count: 1,
      },
    ]);
  });
});

describe('failed_records_query', () => {
  const csv = 'id,v\n1,5\n2,-1\n3,\n4,"-2"\n';
  const records = [{ id: 1, v: 5 }, { id: 2, v: -1 }, { id: 3 }, { id: 4, v: '-2' }];
  const config = configuration({ E: expression('v > 0') }, KEYED);
  const failed = [
    { _dq_validation_column_value: '-1', id: '2' },
    { _dq_validation_column_value: '-2', id: '4' },
  ];

  it.each([
    ['t.csv', csv],
    ["it's [1].csv", `\uFEFFOrders\r\n\r\n${csv.replaceAll(',', ';').replaceAll('\n', '\r\n')}`],
    ['ragged.csv', `${csv}5,-3,extra\n6\n`],
    ['t.csv.gz', gzipSync(csv)],
    ['wide.csv', Buffer.from(`\uFEFF${csv}`, 'utf16le')],
    ['t.jsonl', `${records.map((record) => JSON.stringify(record)).join('\n')}\n{broken\n`],
    ['t.json', JSON.stringify(records)],
  ])('runs in a plain DuckDB against %s', async (name, content) => {
    const { rows } = await run(config, { [name]: content });
    expect(await rowsOf(rows[0].failed_records_query)).toMatchObject(failed);
  });

  it('reads a table in place of a stream', async () => {
    const dqSummaryFile = join(folder(), 'dq.jsonl');
    await check(await load(config), stream(csv), { dqSummaryFile });
    const table = 'CREATE TABLE stream AS FROM (VALUES (2, -1), (3, 1), (4, -2)) t(id, v)';
    expect(await rowsOf(table, jsonLines(dqSummaryFile)[0].failed_records_query)).toMatchObject(failed);
  });

  it("has CloudDQ's columns, and reads the other tables of the rule", async () => {
    const rules = {
      E: expression('true'),
      S: statement('select id from data where v not in (select code from d.codes)'),
    };
    const { rows } = await run(configuration(rules, { filter: 'id > 1' }), {
      't.csv': csv,
      'codes.csv': 'code\n-1\n',
    });
    expect(await rowsOf(rows[1].failed_records_query)).toEqual([
      {
        _dq_validation_invocation_id: rows[1].invocation_id,
        _dq_validation_rule_binding_id: 'B',
        _dq_validation_rule_id: 'S',
        _dq_validation_column_id: null,
        _dq_validation_column_value: null,
        _dq_validation_dimension: null,
        _dq_validation_simple_rule_row_is_valid: null,
        _dq_validation_complex_rule_validation_errors_count: '1',
        _dq_validation_complex_rule_validation_success_flag: false,
        custom_sql_statement_validation_errors: { id: '4' },
      },
    ]);
  });

  it('runs with no reference columns', async () => {
    const { rows } = await run(configuration({ N: NOT_NULL }), csv);
    expect(await rowsOf(rows[0].failed_records_query)).toMatchObject([
      { _dq_validation_simple_rule_row_is_valid: false },
    ]);
  });
});
