import type { CheckLogic } from '../model/check.js';

/** Whether a rule with this check must name an attribute. */
export function needsValue({ kind }: CheckLogic): boolean {
  return kind !== 'fail' && kind !== 'script';
}

/** Whether the check, in a rule, has a say on a blank value. */
export function judgesBlanks({ kind }: CheckLogic): boolean {
  return kind === 'population' || kind === 'fail' || kind === 'script';
}
