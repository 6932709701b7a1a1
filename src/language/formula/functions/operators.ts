import type { DecimalSign } from '../../../model/check.js';
import { coerce, ErrorValue, toText, type Value } from '../value.js';
import { add, bounded, compare, DIVISION_BY_ZERO, HUNDREDTH, subtract } from './arithmetic.js';
import { eager, type FormulaFunction, lazy, type Parameter } from './definition.js';
import { measure, number, term, text } from './parameters.js';
import { join } from './text.js';

const CONTENT: Parameter<Value> = { name: 'side', read: coerce };
const SIDE = measure('side');
const TERM = term('term');
const NUMBER = number('number');

function isEqual(left: Value, right: Value, decimal: DecimalSign): boolean {
  if (left === right) return true;
  if (typeof left === 'object' || typeof right === 'object')
    return typeof left === 'object' && typeof right === 'object' && compare(left, right, decimal) === 0;
  return toText(left, decimal).toLowerCase() === toText(right, decimal).toLowerCase();
}

function ordering(sign: '<' | '<=' | '>' | '>='): FormulaFunction {
  const [below, level, above] = ['<', '=', '>'].map((part) => sign.includes(part));
  // Not `eager`, whose one call site for all functions is slower, and this is in nearly every formula.
  return lazy(sign, [SIDE, SIDE], ([first, second], decimal) => (inputs) => {
    const left = first(inputs);
    if (left instanceof ErrorValue) return left;
    const right = second(inputs);
    const order = right instanceof ErrorValue ? right : compare(left, right, decimal);
    return typeof order !== 'number' ? order : order < 0 ? below : order > 0 ? above : level;
  });
}

export const OPERATORS: readonly FormulaFunction[] = [
  eager('=', [CONTENT, CONTENT], isEqual),
  eager('<>', [CONTENT, CONTENT], (left, right, decimal) => !isEqual(left, right, decimal)),
  ordering('<'),
  ordering('<='),
  ordering('>'),
  ordering('>='),
  eager('&', [text('text'), text('text')], join),
  eager('+', [TERM, TERM], add),
  eager('-', [TERM, TERM], subtract),
  eager('*', [NUMBER, NUMBER], (left, right) => bounded(left.times(right))),
  eager('/', [NUMBER, NUMBER], (left, right) =>
    right.isZero() ? DIVISION_BY_ZERO : bounded(left.dividedBy(right)),
  ),
  eager('^', [NUMBER, NUMBER], (base, exponent) => {
    if (base.isZero() && exponent.isZero()) return bounded(undefined);
    return base.isZero() && exponent.isNegative() ? DIVISION_BY_ZERO : bounded(base.power(exponent));
  }),
  eager('unary -', [NUMBER], (operand) => operand.negated()),
  eager('%', [NUMBER], (operand) => operand.times(HUNDREDTH)),
];
