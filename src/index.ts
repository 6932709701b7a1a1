import type { LoadOptions } from './formats/load-options.js';
import { readRules } from './formats/read-rules.js';
import type { Diagnostic } from './model/diagnostic.js';
import type { RuleSet } from './model/rule-set.js';
import type { Summary } from './model/summary.js';
import { type Checker, openChecker } from './run/checker.js';
import type { CheckerOptions, CheckOptions, Input } from './model/options.js';
import { runCheck } from './run/run-check.js';

export { EdqCheckError } from './model/error.js';
export type { Finding } from './model/finding.js';
export type { InputSummary, RuleSummary } from './model/summary.js';
export type { Checker, CheckerOptions, CheckOptions, Diagnostic, Input, LoadOptions, Summary };

/** Rules that have been loaded, to be used any number of times. What they hold is private. */
export interface Rules {
  /** What is doubtful in them but does not stop a run. */
  readonly warnings: readonly Diagnostic[];
}

const ruleSets = new WeakMap<Rules, RuleSet>();

/** Rejects with an `EdqCheckError` whose `diagnostics` list every fault. */
export async function loadRules(path: string, options: LoadOptions = {}): Promise<Rules> {
  const { refs, settings, params, environment, metadata } = options;
  const ruleSet = await readRules(path, { refs, settings, params, environment, metadata });
  const rules = { warnings: ruleSet.warnings };
  ruleSets.set(rules, ruleSet);
  return rules;
}

/** Resolves whether or not the data passes, and rejects with an `EdqCheckError` when the run cannot be made. */
export async function check(
  rules: Rules,
  inputs: Input | readonly Input[],
  options: CheckOptions = {},
): Promise<Summary> {
  return (await runCheck(ruleSetOf(rules), [inputs].flat(), checked(options))).summary;
}

export function createChecker(rules: Rules, options: CheckerOptions = {}): Promise<Checker> {
  return Promise.resolve().then(() => openChecker(ruleSetOf(rules), checked(options)));
}

function ruleSetOf(rules: Rules): RuleSet {
  const ruleSet = ruleSets.get(rules);
  if (ruleSet === undefined)
    throw new TypeError('The first argument must be the awaited result of loadRules.');
  return ruleSet;
}

/** A string where a list belongs would be taken letter by letter. */
function checked(options: CheckOptions): CheckOptions {
  for (const name of ['only', 'keys', 'nulls', 'failOn', 'reportFiles'] as const) {
    const list: unknown = options[name] ?? [];
    if (!Array.isArray(list) || list.some((item) => typeof item !== 'string')) {
      throw new TypeError(`The option ${name} must be an array of strings.`);
    }
  }
  return options;
}
