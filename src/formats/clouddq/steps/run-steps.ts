import type { Connection } from '../../../backends/connection.js';
import { Execution, Faults } from '../../../engines/typed/execution.js';
import type { StepResult } from '../../../engines/typed/table-findings.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import { EdqCheckError } from '../../../model/error.js';
import { counted } from '../../../model/names.js';
import { compileRows } from './rows-step.js';
import { type CompiledStep, Scope, type Terms } from './scope.js';
import { compileStatement } from './statement-step.js';
import type { Step } from './steps.js';
import { compileView } from './view-step.js';

/** Runs the steps over tables that have been loaded. Throws `faulty-rules` with every step that cannot run. */
export async function runSteps(
  steps: readonly Step[],
  terms: Terms,
  connection: Connection,
): Promise<{ results: StepResult[]; warnings: Diagnostic[] }> {
  const scope = new Scope(terms);
  const execution = new Execution(connection, new Faults());
  const results: StepResult[] = [];
  await connection.execute(scope.statements);
  for (const step of steps) await (await compileStep(step, scope, execution.faults))?.run(execution, results);
  refuse(execution.faults);
  return { results, warnings: execution.warnings };
}

/** What `runSteps` would execute. */
export async function stepStatements(steps: readonly Step[], terms: Terms): Promise<string[]> {
  const scope = new Scope(terms);
  const faults = new Faults();
  const { statements } = scope;
  for (const step of steps) statements.push(...((await compileStep(step, scope, faults))?.statements ?? []));
  refuse(faults);
  return statements;
}

/** Undefined when the step is faulty, or rests on one that is. */
async function compileStep(step: Step, scope: Scope, faults: Faults): Promise<CompiledStep | undefined> {
  if (step.kind !== 'view' && !scope.views.has(step.view)) return undefined;
  switch (step.kind) {
    case 'view':
      return compileView(step, scope, faults);
    case 'rows':
      return compileRows(step, scope, faults);
    case 'statement':
      return compileStatement(step, scope, faults);
  }
}

function refuse({ all }: Faults): void {
  if (all.length === 0) return;
  throw new EdqCheckError(
    'faulty-rules',
    `The rules have ${counted(all.length, 'fault')} on this data, so there is no verdict:`,
    all,
  );
}
