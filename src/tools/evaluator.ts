import { duckdbBackend } from '../backends/duckdb/duckdb-backend.js';
import type { Binder } from '../engines/binder.js';
import type { BoundRules } from '../engines/bound-rules.js';
import { readTableChecks } from '../engines/check-batches.js';
import { Interpreter } from '../engines/interpreter/interpreter.js';
import { tableChecks, withTableFailures } from '../engines/table-checks.js';
import type { CheckEvaluator } from '../engines/verdicts.js';
import type { Sandbox } from '../language/sandbox/sandbox.js';
import type { Source } from '../sources/source.js';
import type { Records } from '../sources/table.js';
import type { ScratchFolder } from '../system/scratch-folder.js';

/** One record as a batch of its own, with the rules tied to its columns. */
export interface Subject {
  /** With the failures that `judgeWholeTable` found. */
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

/** Judges the whole-table checks, if there are any, and gives a source that can then be read again. */
export async function judgeWholeTable(
  source: Source,
  binder: Pick<Binder, 'rules' | 'request' | 'bind'>,
  scratch: ScratchFolder,
): ReturnType<typeof readTableChecks> {
  const backend = duckdbBackend();
  try {
    return await readTableChecks(source, { binder, backend }, scratch);
  } finally {
    await backend.close();
  }
}
