import { compilePatterns } from '../../../language/patterns/pattern.js';
import { isNhsNumber } from '../../../language/values/check-digits.js';
import { codePointCount } from '../../../language/values/code-points.js';
import { Decimal, parseDecimal } from '../../../language/values/decimal.js';
import type { NumberType, TextType, ValueType } from '../contract/contract.js';
import { boundsTest } from './bounds.js';
import { momentTest } from './moments.js';

const INTEGER = /^[+-]?\d+(\.0+)?$/;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const NOT_FINITE = /^[+-]?(inf|infinity|nan)$/i;

/** Text is a warning about a value that is accepted. */
type ValueTest = (text: string) => boolean | string;

export const BOOLEAN_WORDS = 'true false t f yes no y n on off 1 0'.split(' ');

const POSTCODE = /^[a-z]{1,2}\d[a-z\d]?\s\d[a-z]{2}$/i;
const NO_POSTCODE = /^(tba|tbc|n\/?a|)$/i;
const NO_MATCH = '0000000000';
const EXAMPLE = 'common example value given for patient-facing forms';
const SPECIAL_NHS_NUMBERS = new Map([
  [NO_MATCH, 'returned by MPS to indicate no match'],
  ['9999999999', 'returned by MPS to indicate multiple matches'],
  ['1111111111', EXAMPLE],
  ['0123456789', EXAMPLE],
]);

export function valueTest(type: ValueType): ValueTest {
  switch (type.kind) {
    case 'text':
      return textTest(type);
    case 'integer':
    case 'float':
    case 'decimal':
      return numberTest(type);
    case 'date':
    case 'datetime':
    case 'time':
      return momentTest(type);
    case 'boolean':
      return (text) => BOOLEAN_WORDS.includes(text.toLowerCase());
    case 'postcode':
      return type.normalise ? isLoosePostcode : (text) => text.trim() === '' || POSTCODE.test(text.trim());
    case 'nhs-number':
      return (text) => {
        const digits = text.replace(/[ -]/g, '');
        if (digits !== NO_MATCH && !isNhsNumber(digits)) return false;
        const doubt = type.warns ? doubtAbout(digits) : undefined;
        return doubt === undefined || `NHS number possibly invalid (${doubt})`;
      };
  }
}

function textTest({ trim, minLength = 0, maxLength = Infinity, pattern }: TextType): ValueTest {
  const matcher = pattern === undefined ? undefined : compilePatterns([pattern], true);
  return (value) => {
    const text = trim ? value.trim() : value;
    const length = codePointCount(text);
    return length >= minLength && length <= maxLength && (matcher?.test(text) ?? true);
  };
}

function isLoosePostcode(text: string): boolean {
  const packed = text.trim().replaceAll(' ', '');
  return NO_POSTCODE.test(packed) || POSTCODE.test(`${packed.slice(0, -3)} ${packed.slice(-3)}`);
}

function doubtAbout(digits: string): string | undefined {
  if (SPECIAL_NHS_NUMBERS.has(digits)) return SPECIAL_NHS_NUMBERS.get(digits);
  if (digits.startsWith('9')) return "NHS number starts with '9': this indicates a test number";
  for (let at = 0; at < 5; at++) if (digits[at] !== digits[9 - at]) return undefined;
  return 'NHS number is a palindrome: this indicates a test number';
}

function numberTest(type: NumberType): (text: string) => boolean {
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

function exactTest(type: NumberType): (text: string) => boolean {
  const { kind, bounds, multipleOf, maxDigits, decimalPlaces } = type;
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
