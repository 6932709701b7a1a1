import { trimBlanks } from '../../../model/blank.js';
import { Decimal, parseDecimal } from '../../values/decimal.js';
import { DateValue } from '../date-value.js';
import { isNot } from '../value.js';
import { bounded, compare, DIVISION_BY_ZERO, HUNDREDTH } from './arithmetic.js';
import { eager, folding, type FormulaFunction } from './definition.js';
import { anything, measure, number, optional, readNumber, term, whole } from './parameters.js';

const NUMBER = number('number');
const PLACES = optional(whole('places'), Decimal.ZERO);

function extreme(name: string, direction: 1 | -1): FormulaFunction {
  return folding(name, measure('value'), (sofar, next, decimal) => {
    const order = compare(next, sofar, decimal);
    return typeof order !== 'number' ? order : order * direction > 0 ? next : sofar;
  });
}

export const NUMBER_FUNCTIONS: readonly FormulaFunction[] = [
  eager('VALUE', [anything('text')], (value, decimal) => {
    if (typeof value === 'boolean') return isNot(value, 'a number', decimal);
    const trimmed = typeof value === 'string' ? trimBlanks(value) : '';
    const percent = trimmed.endsWith('%') ? parseDecimal(trimmed.slice(0, -1), decimal) : undefined;
    return percent?.times(HUNDREDTH) ?? readNumber(value, decimal);
  }),
  eager('ABS', [NUMBER], (value) => value.abs()),
  eager('ROUND', [NUMBER, PLACES], (value, places) => value.round(places)),
  eager('ROUNDDOWN', [NUMBER, PLACES], (value, places) => value.truncate(places)),
  eager('ROUNDUP', [NUMBER, PLACES], (value, places) =>
    bounded(value.isNegative() ? value.floor(places) : value.ceiling(places)),
  ),
  eager('INT', [term('number')], (value) =>
    value instanceof Decimal ? value.floor() : new DateValue(value.day),
  ),
  eager('MOD', [NUMBER, number('divisor')], (value, divisor) => value.modulo(divisor) ?? DIVISION_BY_ZERO),
  extreme('MIN', -1),
  extreme('MAX', 1),
  folding('SUM', NUMBER, (sum, next) => sum.plus(next)),
];
