import type { ScalarType } from '../../model/dialect.js';

const DATE = String.raw`\d{4}[-/]\d\d?[-/]\d\d?`;
const TIME = String.raw`\d\d?:\d\d(?::\d\d(?:\.\d+)?)?`;
const ZONE = String.raw`(?:Z| UTC| ?[+-]\d\d(?::?\d\d)?)`;
const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;
const MOMENT = `${DATE}(?:[T ]${TIME}${ZONE}?)?`;

/**
 * How a value of each type is written, as a pattern that JavaScript, RE2 and Java read alike.
 * A cast alone would take too much: it rounds `1.5` to an integer, and drops the time from a date.
 */
export const FORMS: Readonly<Record<Exclude<ScalarType, 'text'>, string>> = {
  integer: String.raw`[+-]?\d+(?:\.0*)?`,
  float: `${NUMBER}|[+-]?(?:inf|infinity|nan)`,
  decimal: NUMBER,
  boolean: 'true|false|t|f|yes|no|y|n|1|0',
  date: String.raw`${DATE}(?:[T ]00:00(?::00(?:\.0+)?Z?)?)?`,
  time: TIME,
  datetime: MOMENT,
  timestamp: MOMENT,
};

export const TYPE_WORDS: Readonly<Record<ScalarType, string>> = {
  text: 'text',
  integer: 'a whole number of 64 bits',
  float: 'a number',
  decimal: 'a decimal number',
  boolean: 'true or false',
  date: 'a date such as 2026-06-15',
  time: 'a time such as 14:30:00',
  datetime: 'a date and time such as 2026-06-15 14:30:00',
  timestamp: 'a date and time such as 2026-06-15T14:30:00Z',
};

const whole = (form: string): RegExp => new RegExp(`^(?:${form})$`);
const [IS_NUMBER, IS_TIME, IS_MOMENT] = [NUMBER, TIME, MOMENT].map(whole);

/**
 * The type that a value suggests for a column with none declared. What a type would alter stays text:
 * a code with leading zeros, digits too many for an integer, and flags such as `Y` and `N`.
 */
export function suggestedType(text: string): ScalarType {
  if (/^[+-]?\d+$/.test(text)) {
    const fits = text.length < 19 || (text.length < 21 && BigInt.asIntN(64, BigInt(text)) === BigInt(text));
    return fits && !/^[+-]?0\d|^\+/.test(text) ? 'integer' : 'text';
  }
  if (IS_NUMBER.test(text)) return Number.isFinite(Number(text)) ? 'float' : 'text';
  if (/^(true|false)$/i.test(text)) return 'boolean';
  const isTime = IS_TIME.test(text);
  if (!isTime && !IS_MOMENT.test(text)) return 'text';
  const [, hour = 0, minute = 0, second = 0] = /(\d+):(\d+)(?::(\d+))?/.exec(text)?.map(Number) ?? [];
  if (hour > 23 || minute > 59 || second > 59) return 'text';
  if (isTime) return 'time';
  const [year, month, day] = text.split(/\D/, 3).map(Number);
  // The calendar repeats every 400 years, and Date.UTC misreads a year below 100.
  if (new Date(Date.UTC(2000 + (year % 400), month - 1, day)).getUTCMonth() !== month - 1) return 'text';
  return text.length > 10 ? 'timestamp' : 'date';
}
