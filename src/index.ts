import { readRules } from './formats/read-rules.js';
import type { LoadOptions } from './formats/format.js';
import type { Diagnostic } from './model/error.js';
import type { CheckerOptions, CheckOptions, Input, Progress } from './model/options.js';
import type { Summary } from './model/summary.js';
import { type Checker, openChecker } from './run/checker.js';
import { handleFor, type Rules, rulesOf } from './run/rules-handle.js';
import { runCheck } from './run/run-check.js';

export { EdqCheckError } from './model/error.js';
export type { Finding } from './model/finding.js';
export type { InputSummary, RuleSummary } from './model/summary.js';
export type {
  Checker,
  CheckerOptions,
  CheckOptions,
  Diagnostic,
  Input,
  LoadOptions,
  Progress,
  Rules,
  Summary,
};

/** Rejects with an `EdqCheckError` whose `diagnostics` list every fault. */
export async function loadRules(path: string, options: LoadOptions = {}): Promise<Rules> {
  return handleFor(await readRules(path, { ...checked(options), onWorkbook: undefined }));
}

/** Resolves whether or not the data passes, and rejects with an `EdqCheckError` when the run cannot be made. */
export async function check(
  rules: Rules,
  inputs: Input | readonly Input[],
  options: CheckOptions = {},
): Promise<Summary> {
  return runCheck(rulesOf(rules), [inputs].flat(), checked(options));
}

export function createChecker(rules: Rules, options: CheckerOptions = {}): Promise<Checker> {
  return Promise.resolve().then(() => openChecker(rulesOf(rules), checked(options)));
}

/** A string where a list belongs would be taken letter by letter. */
function checked<Options extends CheckOptions>(options: Options): Options {
  for (const name of ['only', 'keys', 'nulls', 'failOn', 'reportFiles'] as const) {
    const list: unknown = options[name] ?? [];
    if (!Array.isArray(list) || list.some((item) => typeof item !== 'string')) {
      throw new TypeError(`The option ${name} must be an array of strings.`);
    }
  }
  return options;
}
