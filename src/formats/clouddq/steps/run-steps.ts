import { EdqCheckError } from '../../../model/error.js';
import { counted } from '../../../model/names.js';
import type { Step } from './steps.js';
import type { Connection } from '../../../backends/connection.js';
import { type CompiledStep, Execution, Faults } from '../../../engines/typed/execution.js';
import { compileRows } from './rows-step.js';
import { Scope, type Terms } from './scope.js';
import { compileStatement } from './statement-step.js';
import { compileView } from './view-step.js';

/** Runs the steps over tables that have been loaded. Throws `faulty-rules` with every step that cannot run. */
export async function runSteps(
  steps: readonly Step[],
  terms: Terms,
  connection: Connection,
): Promise<Execution> {
  const scope = new Scope(terms);
  const execution = new Execution(connection, new Faults());
  await connection.execute(scope.statements);
  for (const step of steps) await (await compileStep(step, scope, execution.faults))?.run(execution);
  refuse(execution.faults);
  return execution;
}

/** What `runSteps` would execute. */
export async function listStatements(steps: readonly Step[], terms: Terms): Promise<string[]> {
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
