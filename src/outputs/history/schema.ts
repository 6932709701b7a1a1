import { DQ_SUMMARY_COLUMNS } from '../dq-summary.js';

/** Users keep this file for years: a change to the schema needs a new version, and a tested migration. */
export const FORMAT_VERSION = 1;

export const FORMAT_TABLE = 'edq_check_format';

/** What `dq_summary` has no column for, one row for each of its rows. */
export const RESULTS_TABLE = 'edq_check_results';

export const RESULT_COLUMNS = {
  run: 'INTEGER',
  invocation_id: 'VARCHAR',
  execution_ts: 'TIMESTAMPTZ',
  rules: 'VARCHAR',
  rule: 'VARCHAR',
  label: 'VARCHAR',
  table_id: 'VARCHAR',
  rule_binding_id: 'VARCHAR',
  checked: 'BIGINT',
  failed: 'BIGINT',
  watermark: 'TIMESTAMPTZ',
} as const;

const definitions = (columns: object): string =>
  Object.entries(columns)
    .map(([name, type]) => `"${name}" ${type}`)
    .join(', ');

export const SCHEMA = [
  `CREATE TABLE ${FORMAT_TABLE} AS SELECT ${FORMAT_VERSION} AS version`,
  `CREATE TABLE dq_summary (${definitions(DQ_SUMMARY_COLUMNS)})`,
  `CREATE TABLE ${RESULTS_TABLE} (${definitions(RESULT_COLUMNS)})`,
];
