import { randomUUID } from 'node:crypto';
import { statSync } from 'node:fs';
import { parse } from 'node:path';
import { FAILED_VALUE, type RuleResult, type StandaloneQuery } from '../model/rule-result.js';
import { judgesWholeSet, type Rule } from '../model/rule-set.js';
import { findingsFormat, safeCell } from './findings/finding-lines.js';
import { type OpenOutput, type OutputContext, type RunResult, summaryReport } from './output.js';

/** CloudDQ's columns, in its order, with their types in DuckDB. */
export const DQ_SUMMARY_COLUMNS = {
  invocation_id: 'VARCHAR',
  execution_ts: 'TIMESTAMPTZ',
  rule_binding_id: 'VARCHAR',
  rule_id: 'VARCHAR',
  table_id: 'VARCHAR',
  column_id: 'VARCHAR',
  dimension: 'VARCHAR',
  metadata_json_string: 'VARCHAR',
  configs_hashsum: 'VARCHAR',
  dataplex_lake: 'VARCHAR',
  dataplex_zone: 'VARCHAR',
  dataplex_asset_id: 'VARCHAR',
  dq_run_id: 'VARCHAR',
  progress_watermark: 'BOOLEAN',
  rows_validated: 'BIGINT',
  complex_rule_validation_errors_count: 'BIGINT',
  complex_rule_validation_success_flag: 'BOOLEAN',
  last_modified: 'TIMESTAMPTZ',
  success_count: 'BIGINT',
  success_percentage: 'DOUBLE',
  failed_count: 'BIGINT',
  failed_percentage: 'DOUBLE',
  null_count: 'BIGINT',
  null_percentage: 'DOUBLE',
  failed_records_query: 'VARCHAR',
} as const;

/** Times are in ISO form. */
type DqSummaryRow = Readonly<Record<keyof typeof DQ_SUMMARY_COLUMNS, string | number | boolean | null>>;

/** Every output of one run shows the same id. */
const invocationIds = new WeakMap<RunResult, string>();

/** One for each of the result's outcomes, in their order. Rules with no bindings have their file's name for one. */
export function dqSummaryRows(result: RunResult, context: OutputContext): DqSummaryRow[] {
  const invocationId = invocationIds.get(result) ?? randomUUID();
  invocationIds.set(result, invocationId);
  const rules = new Map(context.rules.map((rule) => [rule.id, rule]));
  return result.ruleResults.flatMap((outcome) => {
    const rule = rules.get(outcome.ruleId);
    return rule === undefined ? [] : rowOf(outcome, rule, invocationId, context);
  });
}

function rowOf(outcome: RuleResult, rule: Rule, invocationId: string, context: OutputContext): DqSummaryRow {
  const { binding } = rule;
  const { rows, failed, path } = outcome;
  const wholeSet = judgesWholeSet(rule);
  const [bindingId, ruleId] = binding ? [binding.id, binding.rule] : [parse(context.rulesName).name, rule.id];
  const time = context.now.toISOString();
  const count = (value: number | null): number | null => (wholeSet || rows === 0 ? null : value);
  const share = (value: number | null): number | null => (value === null ? null : count(value / rows));
  const row = {
    invocation_id: invocationId,
    execution_ts: time,
    rule_binding_id: bindingId,
    rule_id: ruleId,
    table_id: outcome.tableId,
    column_id: outcome.column ?? (rule.attribute === null ? null : context.columnFor(rule.attribute)),
    dimension: rule.dimension,
    metadata_json_string: binding?.metadata ?? '{}',
    configs_hashsum: binding?.hash ?? null,
    dataplex_lake: binding?.dataplex?.lake ?? null,
    dataplex_zone: binding?.dataplex?.zone ?? null,
    dataplex_asset_id: binding?.dataplex?.asset ?? null,
    dq_run_id: [bindingId, ruleId, time, context.progressWatermark].join('_'),
    progress_watermark: context.progressWatermark,
    rows_validated: rows,
    complex_rule_validation_errors_count: wholeSet ? failed : null,
    complex_rule_validation_success_flag: wholeSet ? failed === 0 : null,
    last_modified: (path && statSync(path, { throwIfNoEntry: false })?.mtime.toISOString()) ?? null,
    success_count: count(outcome.passed),
    success_percentage: share(outcome.passed),
    failed_count: count(failed),
    failed_percentage: share(failed),
    null_count: count(outcome.nulls),
    null_percentage: share(outcome.nulls),
    failed_records_query: '',
  };
  return outcome.failedQuery === null
    ? row
    : { ...row, failed_records_query: failedRecordsQuery(outcome.failedQuery, row, wholeSet) };
}

function failedRecordsQuery(query: StandaloneQuery, row: DqSummaryRow, wholeSet: boolean): string {
  const { dialect } = query;
  const copied = (name: keyof DqSummaryRow): [string, string] => {
    const value = row[name];
    const literal = typeof value === 'string' ? dialect.text(value) : String(value).toUpperCase();
    return [name, `CAST(${literal} AS ${DQ_SUMMARY_COLUMNS[name].replace('VARCHAR', dialect.types.text)})`];
  };
  const columns = [
    ...(['invocation_id', 'rule_binding_id', 'rule_id', 'column_id'] as const).map(copied),
    ['column_value', wholeSet ? 'NULL' : FAILED_VALUE],
    copied('dimension'),
    ['simple_rule_row_is_valid', wholeSet ? 'CAST(NULL AS BOOLEAN)' : 'FALSE'],
    copied('complex_rule_validation_errors_count'),
    copied('complex_rule_validation_success_flag'),
  ].map(([name, value]) => `${value} AS _dq_validation_${name}`);
  const rest = wholeSet
    ? `${FAILED_VALUE} AS custom_sql_statement_validation_errors`
    : dialect.allBut(FAILED_VALUE);
  return `SELECT\n  ${[...columns, rest].join(',\n  ')}\nFROM (\n${query.sql}\n)`;
}

/** The kind of file is told by the ending of its name. */
export function dqSummaryReport(path: string): OpenOutput {
  const isCsv = findingsFormat(path, '--dq-summary') === 'csv';
  const csvLine = (cells: readonly DqSummaryRow[keyof DqSummaryRow][]): string =>
    `${cells.map((cell) => safeCell(cell === null ? null : String(cell))).join(',')}\r\n`;
  const line = (row: DqSummaryRow): string =>
    isCsv ? csvLine(Object.values(row)) : `${JSON.stringify(row)}\n`;
  const head = isCsv ? `\uFEFF${csvLine(Object.keys(DQ_SUMMARY_COLUMNS))}` : '';
  return summaryReport((result, context) => head + dqSummaryRows(result, context).map(line).join(''));
}
