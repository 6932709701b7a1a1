import type { BoundRules } from '../engines/bound-rules.js';
import { Interpreter } from '../engines/interpreter/interpreter.js';
import type { Evidence } from '../engines/verdicts.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import type { Records } from '../tables/table.js';

/** One record as a batch of its own, with the rules tied to its columns. */
export interface Subject {
  readonly bound: BoundRules;
  readonly batch: Records;
  readonly sandbox: Sandbox;
}

/** Where `explain` and `test` get their answers, which must be those of a run. */
export function evidenceOn({ bound, batch, sandbox }: Subject): Evidence {
  return new Interpreter(bound, batch, sandbox);
}
