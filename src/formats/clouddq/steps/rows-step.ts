import { RECORD } from '../../../backends/backend.js';
import type { SqlRow } from '../../../backends/connection.js';
import { type Author, type Execution, ruleAuthor } from '../../../engines/typed/execution.js';
import { asText } from '../../../engines/typed/typed-query.js';
import { requireColumn, type TypedTable } from '../../../engines/typed/typed-table.js';
import { FAILED_VALUE, type StandaloneQuery } from '../../../model/rule-result.js';
import { resultBase, type Scope, type Translated, type View } from './scope.js';
import type { RowRule, RowsStep } from './steps.js';

interface CompiledRule extends Translated {
  readonly rule: RowRule;
  readonly author: Author;
  readonly column: number;
  /** True, false, or null for a record that is skipped. `sql` is the bare test. */
  readonly verdict: string;
}

const NOT_WHITE_SPACE = String.raw`[^\s\x0B\x{85}\p{Z}]`;

export async function runRows(step: RowsStep, scope: Scope): Promise<void> {
  const view = scope.view(step.view);
  const rules: CompiledRule[] = [];
  for (const rule of step.rules) {
    const author = ruleAuthor(
      rule.ruleId,
      rule.test.kind === 'expression' ? rule.test.sql.place : rule.place,
    );
    const compiled = await scope.faults.blaming(author, () => compileRule(rule, author, view, scope));
    if (compiled !== undefined) rules.push(compiled);
  }
  const keys = await scope.faults.blaming(ruleAuthor(step.rules[0].ruleId, step.place), () =>
    keysOf(step, view.table),
  );
  if (keys === undefined || rules.length === 0) return;
  const from = scope.from(
    view,
    view.alias,
    rules.map(({ sql }) => sql),
  );
  const name = scope.newName('verdicts');
  const verdicts = rules.map(({ verdict }, index) => `,\n  ${verdict} AS v${index}`);
  const counts = rules.map(
    (_, index) => `count(CASE WHEN v${index} THEN 1 END) AS p${index}, count(v${index}) AS j${index}`,
  );
  const statements = [
    ...scope.dialect.defineTable(name, `SELECT ${RECORD}${verdicts.join('')}\nFROM ${from}`),
    `SELECT ${counts.join(', ')} FROM ${name}`,
  ];
  const row = view.rows === undefined ? undefined : await scan(scope, statements, rules, from);
  if (row === undefined) return;
  rules.forEach((compiled, index) => {
    const { rule, column } = compiled;
    const base = resultBase(view);
    const [passed, judged] = [Number(row[2 * index]), Number(row[2 * index + 1])];
    const result = {
      ...base,
      ruleId: rule.ruleId,
      column: view.table.columns[column].name,
      passed,
      failed: judged - passed,
      nulls: rule.test.kind === 'not-null' ? null : base.rows - judged,
      failedQuery: judged > passed ? failedQuery(compiled, keys, view, scope) : null,
    };
    const failures = `SELECT ${RECORD} FROM ${name} WHERE NOT v${index}`;
    scope.results.push({ result, table: view.table, failures, column, keys });
  });
}

function keysOf({ keys }: RowsStep, table: TypedTable): number[] {
  const names = keys === 'all' ? table.columns.map(({ name }) => name).sort() : keys;
  return [...new Set(names.map((name) => requireColumn(table, name, table.source.name)))];
}

async function compileRule(rule: RowRule, author: Author, view: View, scope: Scope): Promise<CompiledRule> {
  const { dialect } = scope;
  const { test } = rule;
  const column = requireColumn(view.table, rule.column, view.table.source.name);
  const { name, shape } = view.table.columns[column];
  const value = `${dialect.identifier(view.alias)}.${dialect.identifier(name)}`;
  const own = { rule, author, column, reads: [view] };
  if (test.kind === 'not-null')
    return { ...own, sql: `${value} IS NOT NULL`, verdict: `${value} IS NOT NULL` };
  const { sql, reads } =
    test.kind === 'expression'
      ? await scope.translate(test.sql, view, view.alias)
      : {
          ...own,
          sql: dialect.finds(
            asText(value, shape, dialect),
            test.kind === 'pattern' ? dialect.fromRe2(test.pattern) : NOT_WHITE_SPACE,
          ),
        };
  return {
    ...own,
    sql,
    reads,
    verdict: `CASE WHEN ${value} IS NULL THEN NULL WHEN (${sql}) THEN TRUE ELSE FALSE END`,
  };
}

async function scan(
  execution: Execution,
  statements: readonly string[],
  rules: readonly CompiledRule[],
  from: string,
): Promise<SqlRow | undefined> {
  try {
    for (const { rule, sql } of rules)
      if (rule.test.kind === 'expression') await execution.requireCondition(sql, from);
    return await execution.rowOf(statements);
  } catch (error) {
    await execution.blameEach(error, from, RECORD, rules);
    return undefined;
  }
}

function failedQuery(
  { verdict, reads, column }: CompiledRule,
  keys: readonly number[],
  view: View,
  scope: Scope,
): StandaloneQuery {
  const nameOf = (index: number): string => scope.dialect.identifier(view.table.columns[index].name);
  const columns = [`${nameOf(column)} AS ${FAILED_VALUE}`, ...keys.map(nameOf)].join(', ');
  const judged = `SELECT *, ${verdict} AS __passed FROM ${scope.from(view, view.alias, [verdict])}`;
  return scope.standalone({
    reads,
    sql: `SELECT ${columns} FROM (${judged}) AS judged WHERE NOT __passed ORDER BY ${RECORD}`,
  });
}
