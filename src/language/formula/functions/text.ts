import { LIMITS } from '../../../model/limits.js';
import { formatCount } from '../../../model/names.js';
import { codePointCount, offsetAfter } from '../../values/code-points.js';
import { Decimal } from '../../values/decimal.js';
import { ErrorValue } from '../value.js';
import { eager, folding, type FormulaFunction } from './definition.js';
import { optional, text, whole } from './parameters.js';

const TEXT = text('text');
const COUNT = whole('count', 0);

export const TEXT_TOO_LONG = new ErrorValue(
  '#VALUE!',
  `a text would grow beyond ${formatCount(LIMITS.formulaTextCharacters)} characters`,
);

export function join(left: string, right: string): string | ErrorValue {
  return left.length + right.length > LIMITS.formulaTextCharacters ? TEXT_TOO_LONG : left + right;
}

export const firstCharacters = (value: string, count: number): string =>
  value.slice(0, offsetAfter(value, 0, count));

export const lastCharacters = (value: string, count: number): string =>
  value.slice(offsetAfter(value, 0, codePointCount(value) - count));

export const TEXT_FUNCTIONS: readonly FormulaFunction[] = [
  eager('LEN', [TEXT], (value) => Decimal.of(codePointCount(value))),
  eager('LEFT', [TEXT, optional(COUNT, Decimal.ONE)], firstCharacters),
  eager('RIGHT', [TEXT, optional(COUNT, Decimal.ONE)], lastCharacters),
  eager('MID', [TEXT, whole('start', 1), COUNT], (value, start, count) => {
    const from = offsetAfter(value, 0, start - 1);
    return value.slice(from, offsetAfter(value, from, count));
  }),
  eager('TRIM', [TEXT], (value) => value.replace(/ {2,}/g, ' ').replace(/^ | $/g, '')),
  eager('UPPER', [TEXT], (value) => value.toUpperCase()),
  eager('LOWER', [TEXT], (value) => value.toLowerCase()),
  eager('EXACT', [TEXT, TEXT], (left, right) => left === right),
  folding('CONCAT', TEXT, join),
  folding('CONCATENATE', TEXT, join),
];
