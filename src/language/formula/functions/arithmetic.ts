import type { DecimalSign } from '../../../model/check.js';
import { dayNumber, MILLISECONDS_A_DAY } from '../../values/dates.js';
import { Decimal } from '../../values/decimal.js';
import { DateValue } from '../date-value.js';
import { ErrorValue, isNot, shown } from '../value.js';
import type { Measure } from './parameters.js';

const ONE_DAY = Decimal.of(MILLISECONDS_A_DAY);
const FIRST_DAY = dayNumber(1, 1, 1);
const LAST_DAY = dayNumber(9999, 12, 31);
const NO_NUMBER = new ErrorValue('#NUM!', 'a result has too many digits, or is no real number');
const NO_DATE = new ErrorValue('#NUM!', 'a date falls outside the years 1 to 9999');

export const HUNDREDTH = Decimal.of(0.01);
export const DIVISION_BY_ZERO = new ErrorValue('#DIV/0!', 'a number is divided by zero');

/** Without a bound, each product could have twice the digits of the one before. */
export function bounded(result: Decimal | undefined): Decimal | ErrorValue {
  return result === undefined || result.isOversized() ? NO_NUMBER : result;
}

export function dateOn(day: number, time = 0, offset: number | null = null): DateValue | ErrorValue {
  return day >= FIRST_DAY && day <= LAST_DAY ? new DateValue(day, time, offset) : NO_DATE;
}

/** Below, at or above zero. */
export function compare(left: Measure, right: Measure, decimal: DecimalSign): number | ErrorValue {
  if (left instanceof Decimal && right instanceof Decimal) return left.compare(right);
  if (left instanceof DateValue && right instanceof DateValue) return left.millisecondsAfter(right);
  const reason = `${shown(left, decimal)} cannot be compared with ${shown(right, decimal)}, as only one is a date`;
  return new ErrorValue('#VALUE!', reason);
}

export function add(left: Measure, right: Measure, decimal: DecimalSign): Measure | ErrorValue {
  if (left instanceof Decimal) return right instanceof Decimal ? left.plus(right) : later(right, left);
  return right instanceof Decimal ? later(left, right) : isNot(right, 'a number of days', decimal);
}

export function subtract(left: Measure, right: Measure, decimal: DecimalSign): Measure | ErrorValue {
  if (right instanceof Decimal) return add(left, right.negated(), decimal);
  if (left instanceof Decimal) return isNot(left, 'a date', decimal);
  const span = left.millisecondsAfter(right);
  const wholeDays = span % MILLISECONDS_A_DAY === 0;
  return wholeDays ? Decimal.of(span / MILLISECONDS_A_DAY) : bounded(Decimal.of(span).dividedBy(ONE_DAY));
}

function later({ day, time, offset }: DateValue, days: Decimal): DateValue | ErrorValue {
  const span = time + Math.round(days.toNumber() * MILLISECONDS_A_DAY);
  const wholeDays = Math.floor(span / MILLISECONDS_A_DAY);
  return dateOn(day + wholeDays, span - wholeDays * MILLISECONDS_A_DAY, offset);
}
