import type { Diagnostic } from './diagnostic.js';
import { EdqCheckError } from './error.js';
import { STRUCTURE } from './finding.js';
import { didYouMean, nameKey, quote, quoteAll } from './names.js';
import type { Rule, RuleSet } from './rule-set.js';
import { LEVELS } from '../formats/dve/submission-rules.js';

export function selectRules(ruleSet: RuleSet, only: readonly string[] | undefined): readonly Rule[] {
  if (only === undefined) return ruleSet.rules;
  const namesOf = ({ id, binding }: Rule): string[] => (binding ? [id, binding.id, 'ALL'] : [id]);
  const ids = [...new Set(ruleSet.rules.map(({ id, binding }) => binding?.id ?? id))];
  const unknown = only.find((id) => !includesName(ruleSet.rules.flatMap(namesOf), id));
  if (unknown !== undefined) {
    const problem = includesName(ruleSet.disabledIds, unknown)
      ? 'which is disabled. Clear its Disable cell, or leave it out.'
      : `which ${ruleSet.name} does not have.${didYouMean(unknown, ids)} Its rules are ${quoteAll(ids)}.`;
    throw new EdqCheckError('unknown-rule', `--only names the rule ${quote(unknown)}, ${problem}`);
  }
  if (only.length === 0)
    throw new EdqCheckError('bad-option', '--only names no rule. Give it at least one rule id.');
  return ruleSet.rules.filter((rule) => namesOf(rule).some((name) => includesName(only, name)));
}

/** For what judges one record at a time. */
export function refusePipeline({ name, pipeline, submission }: RuleSet, user: string): void {
  if (pipeline === undefined && submission === undefined) return;
  const message = `${user} cannot be used with the rules of ${name}, which run as SQL over whole tables. Check a file with them instead.`;
  throw new EdqCheckError('needs-tables', message);
}

/** Tells whether failing a rule makes a record invalid. */
export function invalidates(
  ruleSet: RuleSet,
  failOn: readonly string[] | undefined,
): (rule: Rule) => boolean {
  if (failOn === undefined) return ({ informational }) => !informational;
  const severities: readonly string[] = ruleSet.submission
    ? LEVELS
    : [...new Set(ruleSet.rules.flatMap(({ severity }) => severity ?? []))];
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

function includesName(names: readonly string[], name: string): boolean {
  const key = nameKey(name);
  return names.some((other) => nameKey(other) === key);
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
