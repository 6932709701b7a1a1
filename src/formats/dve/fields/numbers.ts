import type { NumberType } from '../contract/contract.js';
import { Decimal, parseDecimal } from '../../../language/values/decimal.js';
import { boundsTest } from './bounds.js';

const INTEGER = /^[+-]?\d+(\.0+)?$/;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const NOT_FINITE = /^[+-]?(inf|infinity|nan)$/i;

export function numberTest(type: NumberType): (text: string) => boolean {
  const test = type.kind === 'float' ? floatTest(type) : exactTest(type);
  return (text) => test(text.trim().replace(/(?<=\d)_(?=\d)/g, ''));
}

function floatTest({ bounds, multipleOf, finite }: NumberType): (text: string) => boolean {
  const inBounds = boundsTest(bounds, (bound) => (value: number) => value - Number(bound));
  const step = Number(multipleOf);
  return (text) => {
    if (!NUMBER.test(text) && !NOT_FINITE.test(text)) return false;
    const value = Number(text.replace(/inf.*/i, 'Infinity'));
    if (!inBounds(value) || (finite && !Number.isFinite(value))) return false;
    return multipleOf === undefined || Math.abs(value - Math.round(value / step) * step) <= 1e-9;
  };
}

function exactTest({
  kind,
  bounds,
  multipleOf,
  maxDigits,
  decimalPlaces,
}: NumberType): (text: string) => boolean {
  const inBounds = boundsTest(bounds, (bound) => {
    const limit = parseDecimal(bound) ?? Decimal.ZERO;
    return (value: Decimal) => value.compare(limit);
  });
  const step = parseDecimal(multipleOf ?? '');
  const fitsDigits = (value: Decimal): boolean => {
    const [whole, fraction = ''] = value.abs().toString().split('.');
    const places = fraction.replace(/0+$/, '').length;
    const wholeDigits = whole === '0' && places > 0 ? 0 : whole.length;
    if (wholeDigits + places > (maxDigits ?? Infinity) || places > (decimalPlaces ?? Infinity)) return false;
    return wholeDigits <= Math.max(0, (maxDigits ?? Infinity) - (decimalPlaces ?? 0));
  };
  return (text) => {
    if (!(kind === 'integer' ? INTEGER : NUMBER).test(text)) return false;
    const value = parseDecimal(text.replace(/\.(?!\d)/, ''));
    if (value === undefined || !inBounds(value) || (step && !value.modulo(step)?.isZero())) return false;
    return (maxDigits ?? decimalPlaces) === undefined || fitsDigits(value);
  };
}
