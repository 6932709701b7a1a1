import type { CheckLogic } from '../model/check.js';
import { tagsOf } from '../model/expression.js';
import { keyTags } from './whole-table.js';

/** The attributes that the check cannot do without. Null stands for the one that it is applied to. */
function tagsNeeded(logic: CheckLogic): (string | null)[] {
  switch (logic.kind) {
    case 'fail':
    case 'script':
      return [];
    case 'formula':
      return tagsOf(logic.expression);
    case 'pipeline':
      return logic.wholeSet ? [] : [null];
    case 'sql':
      return logic.readsValue ? [null] : [];
    case 'unique':
    case 'lookup':
      return keyTags(logic);
    default:
      return [null];
  }
}

/** Whether a rule with this check must name an attribute. */
export function needsValue(logic: CheckLogic): boolean {
  return tagsNeeded(logic).includes(null);
}

/** The attributes that the check reads besides the one it is applied to. */
export function otherTags(logic: CheckLogic): string[] {
  return tagsNeeded(logic).filter((tag) => tag !== null);
}

/** In a rule, the check has no say on a record in which all of these are blank. With none, it judges blanks too. */
export function sparingTags(logic: CheckLogic): (string | null)[] {
  return ['population', 'formula', 'sql'].includes(logic.kind) ? [] : tagsNeeded(logic);
}
