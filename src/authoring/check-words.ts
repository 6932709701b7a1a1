import type { Check } from '../model/check.js';
import { columnOfTag, type Expression } from '../model/expression.js';
import { quote } from '../model/names.js';
import { checkMeaning } from '../reports/meaning.js';
import { shorten } from '../reports/plain-text.js';

const LONGEST_FORMULA = 1000;

/** `checkMeaning`, with a formula in full, even one that its format does not write as text. */
export function checkInFull(check: Check): string {
  const { name, logic } = check;
  if (logic.kind !== 'formula') return checkMeaning(check);
  const text =
    logic.source === name && !name.startsWith('=') ? formulaText(logic.expression) : logic.source.trim();
  return `must satisfy the formula ${shorten(text, LONGEST_FORMULA)}`;
}

function formulaText(whole: Expression): string {
  // Shared parts can unfold without bound.
  let partsLeft = LONGEST_FORMULA;
  const write = (expression: Expression, nested: boolean): string => {
    if (partsLeft-- < 0) return '…';
    if (expression.kind === 'text') return quote(expression.text);
    if (expression.kind === 'number') return expression.digits;
    if (expression.kind === 'boolean') return String(expression.value).toUpperCase();
    if (expression.kind === 'attribute') return columnOfTag(expression.tag ?? 'value');
    const isOperator = /^\W+$/.test(expression.name) && expression.arguments.length === 2;
    const parts = expression.arguments.map((part) => write(part, isOperator));
    if (!isOperator) return `${expression.name}(${parts.join(', ')})`;
    const text = parts.join(` ${expression.name} `);
    return nested ? `(${text})` : text;
  };
  return write(whole, false);
}
