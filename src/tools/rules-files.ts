import { type Rules, rulesOf } from '../run/rules-handle.js';

export { locateRules } from '../formats/read-rules.js';

/** Every file that was read to load the rules. */
export const filesOf = (rules: Rules): readonly string[] => rulesOf(rules).files;
