import { trimBlanks } from '../../model/blank.js';
import { quote } from '../../model/names.js';
import type { DecimalSign } from '../../model/check.js';
import { Decimal, parseDecimal } from '../values/decimal.js';
import { DateValue, parseIsoMoment } from './date-value.js';

/** An attribute is text until a function reads it for what it holds. */
export type Value = string | boolean | Decimal | DateValue;

export class ErrorValue {
  constructor(
    readonly code: '#VALUE!' | '#DIV/0!' | '#NUM!',
    /** What went wrong, as a clause. */
    readonly reason: string,
  ) {}
}

export function toText(value: Value, decimal: DecimalSign): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  return value instanceof Decimal ? value.toString().replace('.', decimal) : value.toString();
}

/** A value as a reason names it. */
export function shown(value: Value, decimal: DecimalSign): string {
  if (typeof value === 'string') return trimBlanks(value) === '' ? 'a blank' : quote(value);
  const text = toText(value, decimal);
  return text.length > 40 ? `${text.slice(0, 39)}…` : text;
}

export function isNot(value: Value, wanted: string, decimal: DecimalSign): ErrorValue {
  return new ErrorValue('#VALUE!', `${shown(value, decimal)} is not ${wanted}`);
}

/** The number or ISO date that text holds. Any other value stays as it is. */
export function coerce(value: Value, decimal: DecimalSign): Value {
  if (typeof value !== 'string' || value === '') return value;
  const first = value.charCodeAt(0);
  if (first > 0x39 && first < 0x7f) return value;
  return parseIsoMoment(value) ?? parseDecimal(value, decimal) ?? parseIsoMoment(trimBlanks(value)) ?? value;
}

/** A true or false cell reaches a formula as text. */
export function asBoolean(value: Value): boolean | undefined {
  if (typeof value === 'boolean') return value;
  const word = typeof value === 'string' ? trimBlanks(value).toLowerCase() : '';
  return word === 'true' ? true : word === 'false' ? false : undefined;
}
