import { createReadStream, existsSync, readdirSync, readFileSync } from 'node:fs';
import { check } from 'edq-check';
import ExcelJS from 'exceljs';
import { expect, test } from 'vitest';
import { cli, jsonLines, ROOT } from '../support/cli.js';
import { dischema, filter, PEOPLE, query, submissions } from './support.js';

const adult = (more = {}) => ({
  filters: [filter('age >= 18', { name: 'adult', error_code: 'A1', ...more })],
});

test.each([
  [{}, 'failed', 'record', 1, ['null-filter']],
  [{ failure_type: 'submission' }, 'rejected', 'submission', 3, []],
  [{ failure_type: 'integrity', is_informational: 'True' }, 'passed', 'warning', 3, []],
])('a filter with %j', async (keys, status, severity, remaining, warnings) => {
  const { run, at } = submissions(adult(keys));
  const { summary, findings } = await run({ outFolder: at('out') });
  expect(summary).toMatchObject({ status, findings: { bySeverity: { [severity]: 1 }, byCode: { A1: 1 } } });
  expect(summary.inputs[0]).toMatchObject({ status, entities: [{ name: 'people', records: 3, remaining }] });
  expect(summary.rules.at(-1)).toMatchObject({ id: 'adult', passed: 1, failed: 1, skipped: 1 });
  expect(summary.warnings.map(({ code }) => code)).toEqual(warnings);
  expect(findings).toMatchObject([
    { record: 3, line: 4, key: { id: '3' }, entity: 'people', category: 'Bad value' },
  ]);
  expect(existsSync(at('out'))).toBe(status !== 'rejected');
});

test('one bad file does not stop the rest, and each has a folder', async () => {
  const files = { 'in/a.csv': PEOPLE, 'in/b.xml': '<a/>', 'in/c.csv': 'id,team,age\n1,red,30\n' };
  const { run, at } = submissions(
    adult({ failure_type: 'integrity', failure_message: 'only {{ age }}' }),
    files,
  );
  const { summary, findings } = await run({ outFolder: at('out') }, 'in');
  expect(summary.inputs.map(({ status }) => status)).toEqual(['error', 'error', 'passed']);
  expect(summary.inputs[0].error?.message).toMatch(
    /record 3 broke the integrity rule "adult" \(A1\): only 17/,
  );
  expect(findings).toEqual([]);
  expect(readdirSync(at('out'), { recursive: true })).toEqual(['c', 'c/people.parquet']);
});

test('findings of the contract and of filters come in order of record, however many', async () => {
  const lines = Array.from({ length: 5000 }, (_, at) => `${at},red,${at % 2 ? 'x' : 1}\n`);
  const { run } = submissions(
    { filters: [filter('id % 3 > 0')] },
    { 'people.csv': `id,team,age\n${lines.join('')}` },
  );
  const { summary, findings } = await run();
  const records = findings.map(({ record }) => Number(record));
  expect(records).toEqual([...records].sort((one, other) => one - other));
  expect(summary).toMatchObject({ invalid: 3334, findings: { total: 4167 } });
  expect(summary.inputs[0].entities?.[0].remaining).toBe(1666);
});

test('a finding on a row that is no record still fails the run', async () => {
  const rules = [
    {
      operation: 'group_by',
      entity: 'people',
      new_entity_name: 'teams',
      group_by: 'team',
      agg_columns: 'count(1) AS n',
    },
  ];
  const { summary, findings } = await submissions({
    rules,
    filters: [filter('n > 1', { entity: 'teams' })],
  }).run();
  expect([summary.status, summary.invalid, findings[0].record]).toEqual(['failed', 0, null]);
});

test('findings count by their own code and severity', async () => {
  const details = {
    age: { 'Bad value': { error_code: 'ODD', is_informational: true }, Blank: { error_code: 'NONE' } },
  };
  const rules = dischema({}, undefined, { error_details: 'details.json' }).replace(
    '"reporting',
    '"mandatory_fields":["age"],"reporting',
  );
  const { run, at } = submissions(
    {},
    { 'rules.json': rules, 'details.json': JSON.stringify(details), 'people.csv': `${PEOPLE}4,red,x\n` },
  );
  const { summary } = await run({ errorsFile: at('all.jsonl') });
  expect(summary).toMatchObject({
    invalid: 1,
    findings: { bySeverity: { record: 1, warning: 1 }, byCode: { ODD: 1, NONE: 1 } },
  });
  expect(jsonLines(at('all.jsonl'))).toMatchObject([
    { code: 'NONE', category: 'Blank' },
    { code: 'ODD', severity: 'warning' },
  ]);
  expect((await run({ failOn: ['Submission'] })).summary.status).toBe('passed');
  expect((await run({ failOn: ['record', 'warning'] })).summary.invalid).toBe(2);
  expect((await run({ maxFailed: 1 })).summary.status).toBe('passed');
  expect((await run({ only: ['people.id'] })).summary).toMatchObject({
    status: 'passed',
    warnings: [{ code: 'records-left-out' }],
  });
});

test('--out keeps to its folder, writes originals on request, and tells of older files', async () => {
  const rules = [{ operation: 'copy_entity', entity: 'people', new_entity_name: '../up' }];
  const { run, at } = submissions(
    {},
    {
      'rules.json': dischema({ ...adult(), rules }, undefined, { cache_originals: true }),
      'out/old.parquet': '',
    },
  );
  const { summary } = await run({ outFolder: at('out') });
  expect(readdirSync(at('out'))).toEqual([
    '%2E.%2Fup.parquet',
    'Originalpeople.parquet',
    'old.parquet',
    'people.parquet',
  ]);
  expect(await query(`FROM '${at('out/people.parquet')}'`)).toEqual([
    { id: '1', team: 'red', age: '30', __record_index__: '1' },
  ]);
  expect(summary.warnings.map(({ code }) => code)).toContain('older-output');
});

test('every output can be written', async () => {
  const { run, at } = submissions(adult({ reporting_field: 'age', failure_message: 'young' }));
  const reportFiles = ['xlsx', 'html', 'xml', 'md'].map((ending) => at(`report.${ending}`));
  await run({
    reportFiles,
    keys: ['TEAM'],
    errorsFile: at('all.csv'),
    dqSummaryFile: at('dq.jsonl'),
    historyFile: at('runs.duckdb'),
  });
  expect(readFileSync(at('all.csv'), 'utf8')).toMatch(
    /message,entity,category\r\n.*,3,4,blue,adult,,,age,17,A1,record,young,people,Bad value\r\n$/,
  );
  const sheet = (await new ExcelJS.Workbook().xlsx.readFile(reportFiles[0])).getWorksheet('Error Summary');
  expect(Object.values(sheet?.getRow(2).values ?? [])).toEqual([
    'Record Rejection',
    'people',
    'age',
    'Bad value',
    'A1',
    1,
  ]);
  for (const path of reportFiles.slice(1)) expect(readFileSync(path, 'utf8')).toContain('adult');
  expect(jsonLines(at('dq.jsonl')).at(-1)).toMatchObject({ failed_count: 1 });
});

test('submissions with different outcomes do not disturb each other', async () => {
  const files = {
    'in/a.csv': PEOPLE,
    'in/b.csv': 'id,team,age\n1,red,30\n',
    'in/c.csv': `${PEOPLE}x,red,40\n5,red,50\n`,
  };
  const post_filter_rules = [{ operation: 'remove', entity: 'people', column_name: 'team' }];
  const { run, at } = submissions({ ...adult(), post_filter_rules }, files);
  const { summary } = await run({ outFolder: at('out') }, 'in');
  expect(summary.inputs.map(({ entities }) => entities?.[0].remaining)).toEqual([1, 1, 2]);
  expect(await query(`SELECT age FROM '${at('out/c/people.parquet')}'`)).toEqual([
    { age: '30' },
    { age: '50' },
  ]);
});

test('a stream is a submission too', async () => {
  const { load, at } = submissions(adult());
  expect((await check(await load(), createReadStream(at('people.csv')))).invalid).toBe(1);
});

test.each([
  [{ validFile: 'good.csv' }, '--valid'],
  [{ delimiter: ';' }, '--delimiter'],
  [{ map: { a1: 'id' } }, '--map'],
])('%j is refused by name', async (options, name) => {
  await expect(submissions({}).run(options)).rejects.toThrow(`${name} cannot be used`);
});

test('the sample shows its entities in the terminal', async () => {
  const { exit, stdout } = await cli(
    ['--rules', 'samples/dve/visits.dischema.json', 'samples/dve/march.xml'],
    ROOT,
  );
  expect(exit).toBe(1);
  expect(stdout).toMatch(/^FAILED {2}2 of 6 records[^]*visits: 5 records read, 3 remaining/);
});
