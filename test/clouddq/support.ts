import { join } from 'node:path';
import { check, loadRules } from 'edq-check';
import { stringify } from 'yaml';
import { folder, jsonLines } from '../support/cli.js';

export const NOT_NULL = { rule_type: 'NOT_NULL' };
export const NOT_BLANK = { rule_type: 'NOT_BLANK' };
export const regex = (pattern) => ({ rule_type: 'REGEX', params: { pattern } });
export const expression = (sql, more = {}) => ({
  rule_type: 'CUSTOM_SQL_EXPR',
  params: { custom_sql_expr: sql, ...more },
});
export const statement = (sql) => ({
  rule_type: 'CUSTOM_SQL_STATEMENT',
  params: { custom_sql_statement: sql },
});

/** One binding, B, of all these rules to the column v of the table p.d.t. With `types`, that is an entity. */
export function configuration(
  rules,
  { types = undefined, filter = 'True', binding = {}, entity = {}, ...more } = {},
) {
  const columns = Object.entries(types ?? {}).map(([name, data_type]) => [name, { name, data_type }]);
  const table = { source_database: 'BIGQUERY', project_name: 'p', dataset_name: 'd', table_name: 't' };
  return {
    ...(types && { entities: { T: { ...table, columns: Object.fromEntries(columns), ...entity } } }),
    row_filters: { F: { filter_sql_expr: filter } },
    rules,
    rule_bindings: {
      B: {
        ...(types ? { entity_id: 'T' } : { entity_uri: 'bigquery://projects/p/datasets/d/tables/t' }),
        column_id: 'v',
        row_filter_id: 'F',
        rule_ids: Object.keys(rules),
        ...binding,
      },
    },
    ...more,
  };
}

export const yaml = (config) => (typeof config === 'string' ? config : stringify(config, { version: '1.1' }));

export const load = (config, options = {}) =>
  loadRules(join(folder({ 'rules.yml': yaml(config) }), 'rules.yml'), options);

/** `data` is the text of t.csv, or files by name. An option that names a file is relative to them. */
export async function run(config, data, { loading = {}, ...options } = {}) {
  const files = typeof data === 'string' ? { 't.csv': data } : data;
  const path = folder(files);
  const inFolder = (entries) => Object.fromEntries(entries.map(([name, file]) => [name, join(path, file)]));
  const refs = Object.entries(loading.refs ?? {});
  const inputs = Object.keys(files).filter((name) => !refs.some(([, file]) => file === name));
  const findings = [];
  const summary = await check(
    await load(config, { ...loading, refs: inFolder(refs) }),
    inputs.map((name) => join(path, name)),
    {
      ...options,
      ...inFolder(
        Object.entries({ dqSummaryFile: 'dq.jsonl', ...options }).filter(([name]) => name.endsWith('File')),
      ),
      onFinding: (finding) => void findings.push(finding),
    },
  );
  return {
    path,
    summary,
    findings,
    brief: findings.map(({ record, ruleId }) => `${record}:${ruleId.replace('B/', '')}`),
    warnings: summary.warnings.map(({ code }) => code),
    rows: options.dqSummaryFile ? [] : jsonLines(join(path, 'dq.jsonl')),
  };
}

export async function faultsOf(attempt) {
  const error = await attempt.then(
    () => undefined,
    (thrown) => thrown,
  );
  return error?.diagnostics?.map(({ place, message }) => `${place} ${message}`) ?? [String(error)];
}
