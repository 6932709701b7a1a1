import type { CheckLogic } from '../../model/check.js';
import type { Rule } from '../../model/rule-set.js';

export type Severity = 'quarantine' | 'tag' | 'approval';

interface RuleParts extends Pick<Rule, 'id' | 'label' | 'place' | 'attribute' | 'message'> {
  readonly severity: Severity;
}

export function makeRule(parts: RuleParts, logic: CheckLogic): Rule {
  return {
    ...parts,
    condition: null,
    checks: [{ name: parts.id, place: parts.place, logic }],
    blanks: 'keep',
    code: null,
    dimension: null,
    maxFailed: null,
    informational: parts.severity !== 'quarantine',
  };
}
