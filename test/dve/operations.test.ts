import { join } from 'node:path';
import { check, type Finding, loadRules } from 'edq-check';
import { expect, test } from 'vitest';
import { jsonLines, ROOT } from '../support/cli.js';
import { dischema, filter, query, submissions } from './support.js';

const at = (name: string) => join(ROOT, 'test/dve/operations', name);
const show = (entity: string, message: string) =>
  filter('FALSE', { entity, is_informational: true, failure_message: message });

/** As listed in docs/dve.md: a field's name has no quotes, and an absent struct is null. */
const DIFFERENCES = [
  [`"'total'",`, '"total",'],
  ["{'town': None, 'floor': None}", 'None'],
];

// dve-messages.jsonl holds what DVE 0.9.0 on DuckDB reported, as written by bench/peers/check_dve.py.
test('every operation and way of reporting gives the messages that DVE gives', async () => {
  const rows: string[] = [];
  const onFinding = ({ code, entity, record, severity, category, key, column, value, message }: Finding) => {
    const id = Object.entries(key ?? {}).map((pair) => pair.join(': '));
    rows.push(
      JSON.stringify([code, entity, record, severity, category, id.join(' -- '), column, value, message]),
    );
  };
  const summary = await check(await loadRules(at('shop.dischema.json')), at('shop.xml'), { onFinding });
  expect(rows.sort()).toEqual(
    jsonLines(at('dve-messages.jsonl'))
      .map((row) =>
        DIFFERENCES.reduce((text, [theirs, ours]) => text.replace(theirs, ours), JSON.stringify(row)),
      )
      .sort(),
  );
  expect(summary.inputs[0].entities?.[0]).toEqual({ name: 'orders', records: 5, remaining: 1 });
});

test.each([
  [{ agg_columns: { 'count(1)': 'n' } }, { blue: '1', red: '2' }],
  [
    { agg_columns: 'count(1) AS n, max(age) AS top', pivot_values: ['red'] },
    { red_n: '2', red_top: '30' },
  ],
])('pivots with %j', async (keys, row) => {
  const step = {
    operation: 'group_by',
    entity: 'people',
    new_entity_name: 'wide',
    group_by: [],
    pivot_column: 'team',
  };
  const { run, at } = submissions({ rules: [{ ...step, ...keys }] });
  await run({ outFolder: at('out') });
  expect(await query(`FROM '${at('out/wide.parquet')}'`)).toEqual([row]);
});

test.each([
  ['DuckDBCSVReader', ['age', 'id', 'team', '__record_index__']],
  ['SparkCSVReader', ['id', 'team', '__record_index__', 'age']],
])('a joined column replaces its namesake, with %s', async (reader, columns) => {
  const rules = [
    { operation: 'copy_entity', entity: 'people', new_entity_name: 'other' },
    {
      operation: 'left',
      entity: 'people',
      target: 'other',
      join_condition: 'people.id = other.id + 1',
      new_columns: 'other.age',
    },
    { operation: 'add column', entity: 'people', column_name: 'team', expression: 'upper(team)' },
  ];
  const { run, at } = submissions({}, { 'rules.json': dischema({ rules }, reader) });
  await run({ outFolder: at('out') });
  const rows = await query(`FROM '${at('out/people.parquet')}'`);
  expect(Object.keys(rows[0])).toEqual(columns);
  expect(rows.map(({ team, age }) => [team, age])).toEqual([
    ['RED', null],
    ['RED', '30'],
    ['BLUE', null],
  ]);
});

test.each([
  [
    {
      operation: 'join',
      target: 'Originalpeople',
      join_condition: 'people.team = Originalpeople.team',
      new_columns: [],
    },
    /more than one row/,
  ],
  [
    { operation: 'has_match', target: 'Originalpeople', join_condition: 'TRUE', column_name: 'x' },
    /more than one row/,
  ],
  [{ operation: 'join_header', target: 'Originalpeople' }, /exactly one row, but has 3/],
  [{ operation: 'remove', column_name: 'agee' }, /Did you mean "age"/],
  [{ operation: 'add', column_name: 'x', expression: 'CAST(team AS INT)' }, /red/],
  [{ operation: 'filter_without_notifying', filter_rule: 'age' }, /not true or false/],
])('a failing step names itself: %j', async (step, reason) => {
  const failure = submissions({ rules: [{ name: 'mine', entity: 'people', ...step }] }).run();
  await expect(failure).rejects.toThrow(
    /people\.csv[^]*transformations\.rules\[0\]: The step "mine" cannot run/,
  );
  await expect(failure).rejects.toThrow(reason);
});

test('a step that drops records of a dataset says so', async () => {
  const keep = { operation: 'filter_without_notifying', entity: 'people', filter_rule: 'age > 20' };
  const { summary } = await submissions({ rules: [{ ...keep, new_entity_name: 'copy' }, keep] }).run();
  expect(summary.warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/rules\[1\]\) left 2 records out/),
  ]);
});

test('so does one that puts a smaller copy in the place of a removed dataset', async () => {
  const rules = [
    {
      operation: 'filter_without_notifying',
      entity: 'people',
      new_entity_name: 'some',
      filter_rule: 'id = 1',
    },
    { operation: 'remove_entity', entity: 'people' },
    { operation: 'rename_entity', entity: 'some', new_entity_name: 'people' },
  ];
  expect((await submissions({ rules }).run()).summary.warnings).toMatchObject([{ code: 'records-left-out' }]);
});

test('each call of a stored filter has its own parameters, and the defaults apply', async () => {
  const rule_config = filter('{{ field }} > {{ least }}', {
    name: 'low_{{ field }}',
    is_informational: true,
  });
  const store = JSON.stringify({ low: { parameter_defaults: { least: 20 }, rule_config } });
  const filters = [{ field: 'id', least: 1 }, { field: 'age' }].map((parameters) => ({
    rule_name: 'low',
    parameters,
  }));
  const { run } = submissions({ rulestores: [{ filename: 'store.json' }], filters }, { 'store.json': store });
  expect((await run()).findings.map(({ record, ruleId }) => `${record}:${ruleId}`)).toEqual([
    '1:low_id',
    '3:low_age',
  ]);
});

test('reference data keeps the types of Parquet, and may be given as CSV', async () => {
  const rules = [
    {
      operation: 'inner_join',
      entity: 'people',
      new_entity_name: 'led',
      target: 'refdata_teams',
      join_condition: 'people.team = refdata_teams.team',
      new_columns: 'refdata_teams.fee',
    },
  ];
  const reference_data = {
    teams: { type: 'filename', filename: 'teams.parquet' },
    unused: { type: 'table', table_name: 'elsewhere' },
  };
  const { run, at } = submissions(
    { reference_data, rules, filters: [show('led', '{{ fee }}')] },
    { 'teams.csv': 'team,fee\nblue,7\n' },
  );
  await query(`COPY (SELECT 'blue' AS team, 1.50 AS fee) TO '${at('teams.parquet')}'`);
  expect((await run()).findings).toMatchObject([{ message: '1.50', record: 3 }]);
  expect((await run({ refs: { teams: at('teams.csv') } })).findings).toMatchObject([{ message: '7' }]);
});

test('parameters describe the submission', async () => {
  const { run } = submissions({
    filters: [
      show('refdata_dve_submission_info', '{{ file_name }} {{ file_size }}'),
      filter("submitting_org = 'X1'", { entity: 'refdata_dve_submission_info', failure_type: 'submission' }),
    ],
  });
  expect((await run()).summary.warnings).toMatchObject([{ code: 'missing-parameter' }]);
  const { summary, findings } = await run({ params: { submitting_org: 'Y2' } });
  expect([summary.status, findings[0].message]).toEqual(['rejected', 'people 38']);
});
