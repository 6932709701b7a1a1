import { numbered } from '../inputs/rule-parts.js';
import { USUAL_RULES } from '../inputs/usual-rules.js';

const characterClass = (characters) => `[${characters.replace(/[\\\]^[-]/g, '\\$&')}]`;

const CONSTRAINTS = {
  'Population Check': () => ({ required: true }),
  'No Data Check': () => ({ empty: true }),
  Fail: () => ({ fail: true }),
  'Character Check': (option) => ({ pattern: `^${characterClass(option)}+$` }),
  'Invalid Character Check': (option) => ({ barredPattern: characterClass(option) }),
  'Min Length Check': (minLength) => ({ minLength }),
  'Max Length Check': (maxLength) => ({ maxLength }),
  'List Check': (values) => ({ values }),
  'Invalid List Check': (barredValues) => ({ barredValues }),
  'Regex Check': (option) => ({ pattern: `^(?:${option})$` }),
  'Invalid Regex Check': (option) => ({ barredPattern: `^(?:${option})$` }),
};

const constraint = ({ type, option }) => CONSTRAINTS[type](option);

/**
 * The usual rules in the terms the peers share. Patterns are searched for, and carry their own anchors.
 * A condition has `values`, or else `empty`. No value breaks two constraints of one rule, so their failures add up.
 */
export const PEER_RULES = numbered(USUAL_RULES).map(({ id, column, checks, conditions }) => ({
  id,
  column,
  constraints: Object.assign({}, ...checks.map(constraint)),
  conditions: conditions.map(({ column, check, negated }) => ({ column, negated, ...constraint(check) })),
}));
