import { loadRules } from 'edq-check';
import { describe, expect, it } from 'vitest';
import { folder } from '../support/cli.js';
import { configuration, expression, faultsOf, load, NOT_NULL, run, statement, yaml } from './support.js';

const RULES = { N: NOT_NULL };
const withBinding = (binding, more = {}) => configuration(RULES, { binding, ...more });

describe('faults', () => {
  it('reports all at once, each with its file and line', async () => {
    const path = folder({
      'a.yml':
        'rules:\n  R:\n    rule_type: NOT_NUL\n    dimension: style\nrow_filters:\n  F: {filter_sql_expr: x}\n',
      'more/b.yaml':
        'row_filters:\n  f: {filter_sql_expr: z}\nrule_bindings:\n  B:\n    entity_id: T\n    row_filter_id: F\n    rule_ids: [Q]\n',
    });
    const faults = await loadRules(path).catch((error) =>
      error.diagnostics.map(({ place, code }) => `${place.replace('\\', '/')} ${code}`),
    );
    expect(faults.sort()).toEqual([
      'a.yml:3 unknown-type',
      'a.yml:4 unknown-dimension',
      'more/b.yaml:2 duplicate-id',
      'more/b.yaml:4 missing-key',
      'more/b.yaml:5 unknown-id',
      'more/b.yaml:7 unknown-id',
    ]);
  });

  const bomb = Array.from({ length: 12 }, (_, at) => `a${at + 1}: &a${at + 1} [${`*a${at},`.repeat(9)}]`);

  it.each([
    ['rules:\n  A: 1\n B: 2\n', 'rules.yml:3 This is not valid YAML'],
    ['rules: {}\n---\nrules: {}\n', 'second YAML document'],
    ['rules:\n', 'rules must hold keys'],
    ['name: something else\n', 'no rule_bindings'],
    ['rules: &r {A: *r}\n', 'no complete anchor'],
    [['a0: &a0 x', ...bomb].join('\n'), 'too large'],
    [`rules: ${'['.repeat(300)}${']'.repeat(300)}`, 'levels deep'],
    [withBinding({ entity_id: 'T' }), 'both entity_id and entity_uri'],
    [withBinding({ entity_uri: 'gs://a/b' }), 'neither bigquery'],
    [withBinding({ entity_uri: 'bigquery://projects/p/tables/t' }), 'lacks datasets'],
    [withBinding({ entity_uri: 'bigquery://projects/p/datasets/d/tables/t*' }), 'Name one table'],
    [withBinding({ rule_ids: [{ N: null, n: 1 }] }), 'indent its arguments'],
    [withBinding({ row_filter_id: 'NONE' }), 'row filter "NONE", which is not defined'],
    [withBinding({ column_id: 'w' }, { types: { v: 'STRING' } }), 'entity does not define'],
    [withBinding({ incremental_time_filter_column_id: 'v' }, { types: { v: 'DATE' } }), 'neither TIMESTAMP'],
    [configuration(RULES, { types: { v: 'JSON' } }), 'unknown data_type'],
    [
      configuration({ E: expression('v > $n', { custom_sql_arguments: ['n'] }) }),
      'no value for the argument "n"',
    ],
    [configuration({ E: expression('v > 1', { custom_sql_arguments: ['n'] }) }), 'its SQL has no $n'],
    [configuration({ E: expression('v > $n') }), 'uses $n, which has no value'],
    [configuration({ E: expression('v > 1 -- and v < 9') }), 'CloudDQ does not allow'],
    [configuration({ S: statement('select 1') }), 'from data'],
    [configuration({ S: statement('select 1 from data; select 2') }), 'cannot run'],
    [configuration({ S: statement("select * from data, read_csv('t.csv')") }), 'cannot run'],
  ])('refuses faulty configuration %#', async (config, words) => {
    expect((await faultsOf(load(config))).join('\n')).toContain(words);
  });

  it('warns of a repeated id and of a misspelt key', async () => {
    const text = `${yaml(withBinding({ refernce_columns_id: 'K' }))}entities: {}\nentities: {}\n`;
    expect((await load(text)).warnings.map(({ code }) => code)).toEqual(['repeated-key', 'unknown-key']);
  });
});

describe('what is accepted', () => {
  it("takes anchors, merge keys, any case of ids, and the names in CloudDQ's guides", async () => {
    const text = `
base: &base {entity_uri: "BigQuery://tables/t/projects/p/datasets/d", column_id: V, filter_id: all}
row_filters: {ALL: {filter_sql_expr: true}}
rules:
  less: {rule_type: CUSTOM_SQL_EXPRESSION, params: {custom_sql_parameters: n, custom_sql_expr: $column < $n and $y}}
rule_bindings:
  b: {<<: *base, rule_ids: [{Less: {n: 2.0, y: yes}}]}
`;
    expect((await run(text, 'v\n1\n2\n')).findings).toMatchObject([
      { ruleId: 'B/LESS', record: 2, column: 'v' },
    ]);
  });

  it('fills a URI from the defaults', async () => {
    const dataplex = { projects: 'p', locations: 'l', lakes: 'lake', zones: 'raw-zone' };
    const config = withBinding(
      { entity_uri: 'dataplex://entities/t' },
      { metadata_registry_defaults: { dataplex } },
    );
    expect((await run(config, 'v\n1\n')).rows).toMatchObject([
      { table_id: 'p.raw_zone.t', dataplex_lake: 'lake', dataplex_zone: 'raw-zone' },
    ]);
  });

  it('reads the table of the chosen environment', async () => {
    const override = { project_name: 'q', dataset_name: 'e', table_name: 'u' };
    const entity = { environment_override: { TEST: { environment: 'test', override } } };
    const config = configuration(RULES, { types: { v: 'STRING' }, entity });
    const files = { 't.csv': 'v\n1\n', 'u.csv': 'v\n1\n2\n' };
    expect((await run(config, files, { loading: { environment: 'Test' } })).rows).toMatchObject([
      { table_id: 'q.e.u', rows_validated: 2 },
    ]);
    expect((await run(config, files, { loading: { environment: 'tset' } })).warnings).toContain(
      'unknown-environment',
    );
  });
});
