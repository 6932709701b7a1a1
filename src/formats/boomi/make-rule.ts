import type { CheckLogic } from '../../model/check.js';
import type { Expression } from '../../model/expression.js';
import { plainRule, type Rule } from '../../model/rule-set.js';

export type Severity = 'quarantine' | 'tag' | 'approval';

interface RuleParts extends Pick<Rule, 'id' | 'place' | 'attribute' | 'message'> {
  readonly severity: Severity;
}

export function makeRule(parts: RuleParts, logic: CheckLogic): Rule {
  return plainRule(
    { name: parts.id, place: parts.place, logic },
    { ...parts, informational: parts.severity !== 'quarantine' },
  );
}

export function text(content: string): Expression {
  return { kind: 'text', text: content };
}

/** A call of one of Boomi's entries in the function table. */
export function call(name: string, ...parts: readonly Expression[]): Expression {
  return { kind: 'call', name: `boomi:${name}`, arguments: parts };
}
