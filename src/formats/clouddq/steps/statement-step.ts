import { type Faults, ruleAuthor } from '../../../engines/typed/execution.js';
import { FAILED_VALUE } from '../../../model/rule-result.js';
import { type CompiledStep, resultBase, type Scope } from './scope.js';
import type { StatementStep } from './steps.js';

export async function compileStatement(
  { view: viewName, ruleId, query }: StatementStep,
  scope: Scope,
  faults: Faults,
): Promise<CompiledStep | undefined> {
  const { dialect } = scope;
  const view = scope.view(viewName);
  const author = ruleAuthor(ruleId, query.place);
  const translated = await faults.blaming(author, () => scope.translate(query, view, view.alias));
  if (translated === undefined) return undefined;
  const name = scope.newName('returned');
  const select = (value: string): string =>
    `SELECT ${value} AS ${FAILED_VALUE} FROM (\n${translated.sql}\n) AS __row`;
  const statements = [
    ...dialect.defineTable(name, select(dialect.asJson(dialect.rowAsStruct('__row')))),
    `SELECT count(*) AS failed FROM ${name}`,
  ];
  return {
    statements,
    async run(execution, results) {
      if (view.rows === undefined) return;
      const row = await faults.blaming(author, () => execution.rowOf(statements), translated);
      if (row === undefined) return;
      const failed = Number(row[0]);
      const result = {
        ...resultBase(view),
        ruleId,
        column: null,
        passed: Math.max(0, view.rows - failed),
        failed,
        nulls: null,
        failedQuery:
          failed > 0 ? scope.standalone({ ...translated, sql: select(dialect.rowAsStruct('__row')) }) : null,
      };
      // A query's own order is not kept, and equal runs must give equal findings.
      const failures = `SELECT ${FAILED_VALUE} FROM ${name} ORDER BY ${FAILED_VALUE}`;
      results.push({ result, table: view.table, failures, column: undefined, keys: [] });
    },
  };
}
