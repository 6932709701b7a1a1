import type { Check } from './check.js';
import type { Condition, Rule } from './rule-set.js';

export interface CheckUse {
  readonly check: Check;
  readonly attribute: string | null;
}

/** Every place where these rules apply a check. A shared condition is visited once. */
export function checkUses(rules: readonly Rule[]): CheckUse[] {
  const uses: CheckUse[] = [];
  const seen = new Set<Condition>();
  const visit = (condition: Condition): void => {
    if (seen.has(condition)) return;
    seen.add(condition);
    if (condition.kind === 'check') uses.push(condition);
    else if (condition.kind === 'not') visit(condition.part);
    else condition.parts.forEach(visit);
  };
  for (const { condition, checks, attribute } of rules) {
    if (condition !== null) visit(condition);
    for (const check of checks) uses.push({ check, attribute });
  }
  return uses;
}

export function judgesWholeSet({ checks }: Rule): boolean {
  return checks.some(({ logic }) => logic.kind === 'external' && logic.wholeSet);
}
