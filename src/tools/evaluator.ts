import type { BoundRules } from '../engines/bound-rules.js';
import { Interpreter } from '../engines/interpreter/interpreter.js';
import { hasTableChecks, tableChecks, withTableFailures } from '../engines/table-checks.js';
import type { CheckEvaluator } from '../engines/verdicts.js';
import type { OpenSource } from '../run/open-source.js';
import type { Sandbox } from '../language/sandbox/sandbox.js';
import { connect } from '../backends/backends.js';
import type { Records } from '../sources/table.js';

/** One record as a batch of its own, with the rules tied to its columns. */
export interface Subject {
  /** As `judgeTableChecks` gave them. */
  readonly bound: BoundRules;
  readonly batch: Records;
  readonly recordsBefore: number;
  readonly sandbox: Sandbox;
}

/** Where `explain` and `test` get their answers, which must be those of a run. */
export function evaluatorFor({ bound, batch, recordsBefore, sandbox }: Subject): CheckEvaluator {
  const ofValues = new Interpreter(bound, batch, sandbox);
  return withTableFailures(ofValues, tableChecks(bound), bound.tableFailures ?? [], recordsBefore);
}

/** The rules with the verdicts of their whole-table checks. If they have any, the table is read to its end. */
export async function judgeTableChecks(input: Pick<OpenSource, 'table' | 'bound'>): Promise<BoundRules> {
  if (!hasTableChecks(input.bound.rules)) return input.bound;
  const { judgeTableTrials } = await import('../run/sql/load-input.js');
  const connection = await connect();
  try {
    return { ...input.bound, tableFailures: (await judgeTableTrials(connection, input)).failures };
  } finally {
    await connection.close();
  }
}
