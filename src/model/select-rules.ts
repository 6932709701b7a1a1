import { EdqCheckError } from './error.js';
import { didYouMean, nameKey, quote, quoteAll } from './names.js';
import type { Rule, RuleSet } from './rule-set.js';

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

export function includesName(names: readonly string[], name: string): boolean {
  const key = nameKey(name);
  return names.some((other) => nameKey(other) === key);
}
