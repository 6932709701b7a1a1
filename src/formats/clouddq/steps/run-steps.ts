import type { Connection } from '../../../backends/connection.js';
import { ruleAuthor } from '../../../engines/typed/execution.js';
import { EdqCheckError } from '../../../model/error.js';
import { counted } from '../../../model/names.js';
import { FAILED_VALUE } from '../../../model/rule-result.js';
import { runRows } from './rows-step.js';
import { resultBase, Scope, type Terms } from './scope.js';
import type { StatementStep, Step } from './steps.js';
import { runView } from './view-step.js';

/** Runs the steps over tables that have been loaded. Throws `faulty-rules` with every step that cannot run. */
export async function runSteps(steps: readonly Step[], terms: Terms, connection: Connection): Promise<Scope> {
  const scope = new Scope(connection, terms);
  await connection.execute(scope.statements);
  for (const step of steps) {
    if (step.kind === 'view') await runView(step, scope);
    // A step that rests on a faulty view is left out.
    else if (scope.views.has(step.view))
      await (step.kind === 'rows' ? runRows(step, scope) : runStatement(step, scope));
  }
  const { all } = scope.faults;
  if (all.length === 0) return scope;
  throw new EdqCheckError(
    'faulty-rules',
    `The rules have ${counted(all.length, 'fault')} on this data, so there is no verdict:`,
    all,
  );
}

async function runStatement({ view: viewName, ruleId, query }: StatementStep, scope: Scope): Promise<void> {
  const { dialect } = scope;
  const view = scope.view(viewName);
  const author = ruleAuthor(ruleId, query.place);
  const translated = await scope.faults.blaming(author, () => scope.translate(query, view, view.alias));
  if (translated === undefined) return;
  const name = scope.newName('returned');
  const select = (value: string): string =>
    `SELECT ${value} AS ${FAILED_VALUE} FROM (\n${translated.sql}\n) AS __row`;
  const statements = [
    ...dialect.defineTable(name, select(dialect.asJson(dialect.rowAsStruct('__row')))),
    `SELECT count(*) AS failed FROM ${name}`,
  ];
  if (view.rows === undefined) return;
  const row = await scope.faults.blaming(author, () => scope.rowOf(statements), translated);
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
  scope.results.push({ result, table: view.table, failures, column: undefined, keys: [] });
}
