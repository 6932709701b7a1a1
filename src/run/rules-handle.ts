import type { LoadedRules } from '../engines/program.js';
import type { Diagnostic } from '../model/error.js';

/** Rules that have been loaded, to be used any number of times. What they hold is private. */
export interface Rules {
  /** What is doubtful in them but does not stop a run. */
  readonly warnings: readonly Diagnostic[];
}

const loaded = new WeakMap<Rules, LoadedRules>();

export function handleFor(rules: LoadedRules): Rules {
  const handle = { warnings: rules.warnings };
  loaded.set(handle, rules);
  return handle;
}

export function rulesOf(handle: Rules): LoadedRules {
  const rules = loaded.get(handle);
  if (rules === undefined) throw new TypeError('The first argument must be the awaited result of loadRules.');
  return rules;
}
