import { isBlank } from '../model/blank.js';
import type { CheckLogic } from '../model/check.js';
import { CHARACTER_CHECKS, characterTest } from './characters.js';
import type { CheckType, ValueTest } from './check-type.js';
import { LENGTH_CHECKS, lengthTest } from './length.js';
import { LIST_CHECKS, listTest } from './list.js';
import { PRESENCE_CHECKS } from './presence.js';
import { REGEX_CHECKS, regexTest } from './regex.js';
import { SCRIPT_CHECK } from './script.js';

export const CHECK_TYPES: readonly CheckType[] = [
  ...PRESENCE_CHECKS,
  ...CHARACTER_CHECKS,
  ...LENGTH_CHECKS,
  ...LIST_CHECKS,
  ...REGEX_CHECKS,
  SCRIPT_CHECK,
];

/** The checks whose verdict follows from the value alone. */
export type ValueLogic = Exclude<CheckLogic, { kind: 'script' }>;

export function valueTest(logic: ValueLogic): ValueTest {
  switch (logic.kind) {
    case 'population':
      return (value) => isBlank(value) !== logic.populated;
    case 'fail':
      return () => false;
    case 'characters':
      return characterTest(logic);
    case 'length':
      return lengthTest(logic);
    case 'list':
      return listTest(logic);
    case 'regex':
      return regexTest(logic);
  }
}
