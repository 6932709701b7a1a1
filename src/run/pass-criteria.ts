import type { LoadedRules } from '../engines/program.js';
import { type Diagnostic, EdqCheckError } from '../model/error.js';
import { STRUCTURE } from '../model/finding.js';
import { didYouMean, quote, quoteAll, splitAtSpaces } from '../model/names.js';
import type { CheckOptions } from '../model/options.js';
import { includesName, type Rule } from '../model/rule-set.js';
import { parseTolerance, type PassCriteria } from '../model/tolerance.js';

export function passCriteria(
  loaded: LoadedRules,
  selected: readonly Rule[],
  { failOn, maxFailed = 0 }: CheckOptions,
): PassCriteria {
  const tolerance = parseTolerance(String(maxFailed));
  if (tolerance === undefined) {
    const message = `--max-failed cannot be ${quote(String(maxFailed))}. Give a number of records such as 10, or a share such as 2.5%.`;
    throw new EdqCheckError('bad-option', message);
  }
  const invalidating = selected.map(invalidates(loaded, failOn));
  const towardLimit = selected.map((rule, index) => invalidating[index] && rule.maxFailed === null);
  return { invalidates: invalidating, towardLimit, tolerance };
}

/** The options, with one severity in each item of `failOn`. */
export function withSeveritiesApart(loaded: LoadedRules, options: CheckOptions): CheckOptions {
  const { failOn } = options;
  return { ...options, failOn: failOn && splitAtSpaces(failOn, [...severitiesOf(loaded), STRUCTURE]) };
}

function severitiesOf({ rules, program }: LoadedRules): readonly string[] {
  return program.severities ?? [...new Set(rules.flatMap(({ severity }) => severity ?? []))];
}

/** Tells whether failing a rule makes a record invalid. */
function invalidates(loaded: LoadedRules, failOn: readonly string[] | undefined): (rule: Rule) => boolean {
  if (failOn === undefined) return ({ informational }) => !informational;
  const severities = severitiesOf(loaded);
  const known =
    severities.length === 0 ? 'No rule has a severity.' : `The severities are ${quoteAll(severities)}.`;
  const unknown = failOn.find((severity) => !includesName([...severities, STRUCTURE], severity));
  if (unknown !== undefined) {
    const problem = `--fail-on names the severity ${quote(unknown)}, which no rule has.`;
    throw new EdqCheckError('unknown-severity', `${problem}${didYouMean(unknown, severities)} ${known}`);
  }
  if (failOn.length === 0) throw new EdqCheckError('bad-option', `--fail-on names no severity. ${known}`);
  return ({ severity }) => severity !== null && includesName(failOn, severity);
}

/** `--fail-on` can leave rules with no say in the verdict that nobody meant to leave out. */
export function warnOfUncountedRules(rules: readonly Rule[], counted: readonly boolean[]): Diagnostic[] {
  const warnings: Diagnostic[] = rules
    .filter(({ severity }, index) => severity === null && !counted[index])
    .map(({ id, place }) => ({
      code: 'no-severity',
      message: `The rule ${quote(id)} has no severity, so under --fail-on it makes no record invalid. Give it one.`,
      place,
    }));
  if (counted.includes(true)) return warnings;
  const message =
    'None of the rules that ran has a severity named by --fail-on, so none can make a record invalid.';
  return [...warnings, { code: 'no-rule-counts', message, place: null }];
}
