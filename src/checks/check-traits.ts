import type { CheckLogic } from '../model/check.js';
import { tagsOf } from '../model/expression.js';

/** Whether a rule with this check must name an attribute. */
export function needsValue(logic: CheckLogic): boolean {
  if (logic.kind === 'formula') return tagsOf(logic.expression).includes(null);
  return logic.kind !== 'fail' && logic.kind !== 'script';
}

/** Whether the check, in a rule, has a say on a blank value. */
export function judgesBlanks({ kind }: CheckLogic): boolean {
  return kind === 'population' || kind === 'fail' || kind === 'script' || kind === 'formula';
}

/** The attributes that the check reads besides the one it is applied to. */
export function otherTags(logic: CheckLogic): string[] {
  return logic.kind === 'formula' ? tagsOf(logic.expression).filter((tag) => tag !== null) : [];
}
