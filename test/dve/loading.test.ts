import { expect, test } from 'vitest';
import { cli } from '../support/cli.js';
import { dischema, filter, submissions } from './support.js';

test('every fault is given at once, with its file and path', async () => {
  const store = {
    later: { dependencies: ['first'], rule_config: { filters: [filter('{{ field }} > 1')] } },
    loop: { type: 'filter', rule_config: { rule_name: 'loop' } },
  };
  const { load, path } = submissions(
    {
      rule_stores: [{ store_type: 'json', filename: 'store.json' }],
      reference_data: { far: { type: 'filename', filename: '../far.parquet' } },
      complex_rules: [{ rule_name: 'later' }],
      rules: [
        { operation: 'selekt', entity: 'people' },
        {
          operation: 'add',
          entity: 'peple',
          new_entity_name: 'more',
          column_name: 'x',
          expression: '1; DROP TABLE x',
          colour: 1,
        },
        { operation: 'remove', entity: 'refdata_far', column_name: 'x' },
      ],
      filters: [
        filter('TRUE', { category: 'Odd', failure_type: 'file' }),
        filter('{{ 1 +'),
        { rule_name: 'loop' },
        { rule_name: 'latr' },
        7,
      ],
    },
    { 'store.json': JSON.stringify(store) },
  );
  const { diagnostics } = await load().catch((error) => error);
  expect(diagnostics.map(({ code, place }) => `${code} ${place.slice(path.length + 1)}`).sort()).toEqual([
    'bad-template rules.json, transformations.filters[1].expression',
    'bad-value rules.json, transformations.filters[0].category',
    'bad-value rules.json, transformations.filters[0].failure_type',
    'bad-value rules.json, transformations.filters[4]',
    'circular-rule store.json, loop.rule_config',
    'faulty-sql rules.json, transformations.rules[1].expression',
    'missing-dependency rules.json, transformations.complex_rules[0]',
    'missing-parameter store.json, later.rule_config.filters[0].expression (called from transformations.complex_rules[0])',
    'outside-folder rules.json, transformations.reference_data.far.filename',
    'read-only rules.json, transformations.rules[2].entity',
    'unknown-entity rules.json, transformations.rules[1].entity',
    'unknown-key rules.json, transformations.rules[1].colour',
    'unknown-operation rules.json, transformations.rules[0].operation',
    'unknown-rule rules.json, transformations.filters[3].rule_name',
  ]);
});

test('trailing commas pass, and a misspelt key is a warning', async () => {
  const text = dischema({ filtres: [], filters: [filter("team <> ',]'", { category: 'bad value' })] });
  const { run } = submissions({}, { 'rules.json': text.replace(/}]}}$/, '},],},}') });
  const { summary } = await run();
  expect(summary).toMatchObject({ status: 'passed', warnings: [{ code: 'unknown-key' }] });
});

test('--param replaces a parameter with a value of its type, and an unknown one is refused', async () => {
  const { run } = submissions({
    parameters: { least: 10 },
    filters: [filter('age IS NULL OR age > {{ least + 1 }}')],
  });
  expect((await run()).summary.invalid).toBe(0);
  expect((await run({ params: { least: '20' } })).summary.invalid).toBe(1);
  await expect(run({ params: { leest: '1' } })).rejects.toThrow(/Did you mean "least"/);
});

test("Spark's operators work with any reader", async () => {
  const { run } = submissions({ filters: [filter("team RLIKE '^r' AND NOT age <=> NULL")] });
  expect((await run()).findings.map(({ record }) => record)).toEqual([2, 3]);
});

test('a table needs --ref', async () => {
  const reference_data = { teams: { type: 'table', table_name: 'all_teams' } };
  const { run } = submissions({
    reference_data,
    filters: [filter('team IN (SELECT team FROM refdata_teams)')],
  });
  await expect(run()).rejects.toThrow(/--ref teams=FILE/);
});

test('diff tells of changed filters, steps, fields and verdicts', async () => {
  const rules = [{ operation: 'add', entity: 'people', column_name: 'x', expression: '1' }];
  const now = dischema({ rules, filters: [filter('id < 3', { name: 'few' })] }).replace(
    '"age":"int"',
    '"age":"PositiveInt"',
  );
  const { path } = submissions({ filters: [filter('id < 9', { name: 'few' })] }, { 'new.json': now });
  const { exit, stdout } = await cli(['diff', 'rules.json', 'new.json', 'people.csv'], path);
  expect(exit).toBe(1);
  for (const words of ['steps that transform', 'id < 3', 'people.age', 'Record 3'])
    expect(stdout).toContain(words);
});
