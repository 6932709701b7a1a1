/** A date and time as written, not moved to any zone. */
export interface DateTime {
  /** Since 1970-01-01. */
  readonly day: number;
  /** Milliseconds since midnight. */
  readonly time: number;
  /** Minutes ahead of UTC, if a zone was written. */
  readonly offset: number | null;
}

export const MONTHS =
  'January February March April May June July August September October November December'.split(' ');

export const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

// A day is a count of days since 1970-01-01, in the Gregorian calendar carried back to the year 1.

interface DateParts {
  readonly year: number;
  /** From 1. */
  readonly month: number;
  readonly day: number;
}

export const MILLISECONDS_A_DAY = 86_400_000;
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const DAYS_BEFORE_1970 = 719_162;

function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

function daysInMonth(year: number, month: number): number {
  return DAYS_BEFORE_MONTH[month] - DAYS_BEFORE_MONTH[month - 1] + (month === 2 && isLeapYear(year) ? 1 : 0);
}

/** Months and days out of range carry over, as in Excel's DATE. */
export function dayNumber(year: number, month: number, day: number): number {
  if (month < 1 || month > 12) {
    const years = Math.floor((month - 1) / 12);
    year += years;
    month -= years * 12;
  }
  const past = year - 1;
  const leapDays = Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400);
  const dayOfYear = DAYS_BEFORE_MONTH[month - 1] + (month > 2 && isLeapYear(year) ? 1 : 0) + day - 1;
  return past * 365 + leapDays + dayOfYear - DAYS_BEFORE_1970;
}

/** Undefined unless the calendar has that day, in the years 1 to 9999. */
export function realDay(year: number, month: number, day: number): number | undefined {
  const isReal =
    year >= 1 && year <= 9999 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
  return isReal ? dayNumber(year, month, day) : undefined;
}

export function dateParts(day: number): DateParts {
  const date = new Date(day * MILLISECONDS_A_DAY);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

/** From 0 for Monday to 6 for Sunday. */
export function weekday(day: number): number {
  return (((day + 3) % 7) + 7) % 7;
}

/** A day that the new month lacks becomes its last, as in Excel's EDATE. */
export function addMonths(day: number, months: number): number {
  const parts = dateParts(day);
  return Math.min(
    dayNumber(parts.year, parts.month + months, parts.day),
    dayNumber(parts.year, parts.month + months + 1, 0),
  );
}

/** The number that `count` digits spell, or -1. */
export function digitsAt(text: string, start: number, count: number): number {
  if (start + count > text.length) return -1;
  let number = 0;
  for (let at = start; at < start + count; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9) return -1;
    number = number * 10 + digit;
  }
  return number;
}

/** Exactly `yyyy-MM-dd`. */
export function parseIsoDate(text: string): number | undefined {
  if (text.length !== 10 || text.charCodeAt(4) !== 0x2d || text.charCodeAt(7) !== 0x2d) return undefined;
  return realDay(digitsAt(text, 0, 4), digitsAt(text, 5, 2), digitsAt(text, 8, 2));
}

export function padded(number: number, width: number): string {
  return String(number).padStart(width, '0');
}

export function printIsoDate(day: number): string {
  const parts = dateParts(day);
  return `${padded(parts.year, 4)}-${padded(parts.month, 2)}-${padded(parts.day, 2)}`;
}
