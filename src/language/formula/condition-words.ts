import type { Check } from '../../model/check.js';
import type { Expression } from '../../model/expression.js';
import { quote } from '../../model/names.js';

const RELATIONS: Readonly<Record<string, string>> = {
  EQUAL: 'is',
  NOT_EQUAL: 'is not',
  LESS_THAN: 'is less than',
  GREATER_THAN: 'is greater than',
  LESS_OR_EQUAL: 'is at most',
  GREATER_OR_EQUAL: 'is at least',
  CONTAINS: 'contains',
  NOT_CONTAINS: 'does not contain',
  STARTS_WITH: 'starts with',
  IS_EMPTY: 'is empty',
  IS_NOT_EMPTY: 'is not empty',
};

/** Shared parts can unfold without bound. */
const MOST_PARTS = 1000;

/** Whether it is a formula that its format does not write as text, and so has only its name as its source. */
export function isUnwritten({ name, logic }: Check): boolean {
  return logic.kind === 'formula' && logic.source === name && !name.startsWith('=');
}

/** A clause: `age is at least "18" and (country is "UK" or email is empty)`. */
export function conditionWords(whole: Expression, columnFor: (tag: string) => string): string {
  let partsLeft = MOST_PARTS;
  const write = (expression: Expression, nested: boolean): string => {
    if (partsLeft-- < 0) return '…';
    if (expression.kind === 'text') return quote(expression.text);
    if (expression.kind === 'number') return expression.digits;
    if (expression.kind === 'boolean') return String(expression.value);
    if (expression.kind === 'attribute') return columnFor(expression.tag ?? 'value');
    const name = expression.name.replace(/^\w+:/, '');
    const parts = expression.arguments.map((part) => write(part, true));
    if (Object.hasOwn(RELATIONS, name)) return parts.toSpliced(1, 0, RELATIONS[name]).join(' ');
    if (name === 'default') return `${parts[0]} (or ${parts[1]} if empty)`;
    if (name !== 'AND' && name !== 'OR') return `${name}(${parts.join(', ')})`;
    const text = parts.join(` ${name.toLowerCase()} `);
    return nested ? `(${text})` : text;
  };
  return write(whole, false);
}
