import { MILLISECONDS_A_DAY, MONTHS, weekday, WEEKDAYS } from '../../../language/values/dates.js';
import { partsOf, printValue } from './print.js';
import { fail, Moment, metered, type Value } from './value.js';

function dateOf(value: Value): Date {
  const text = printValue(value);
  const day = /^(\d{4})-?(\d\d)-?(\d\d)(?:$|[T ])/.exec(text)?.slice(1).join('-');
  const date = new Date(`${day}T00:00:00Z`);
  if (Number.isNaN(date.getTime()) || date.toISOString().slice(0, 10) !== day)
    fail(`${text.slice(0, 50)} is not a date such as 2024-01-31`);
  return date;
}

/** A day that the new month lacks becomes its last. */
export function addMonths(value: Value, months: number): Moment {
  const date = dateOf(value);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months + 1, 0);
  date.setUTCDate(Math.min(day, date.getUTCDate()));
  if (!(date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999))
    fail('a date falls outside the years 1 to 9999');
  return new Moment('date', date.toISOString().slice(0, 10));
}

export const daysBetween = (start: Value, end: Value): number =>
  (dateOf(end).getTime() - dateOf(start).getTime()) / MILLISECONDS_A_DAY;

export function fieldsOf(moment: Moment): Map<string, number> {
  const parts = [...(moment.kind === 'time' ? [1900, 1, 1] : []), ...partsOf(moment)];
  const names = ['year', 'month', 'day', 'hour', 'minute', 'second', 'microsecond'];
  return new Map(names.map((name, index) => [name, parts.at(index) ?? 0]));
}

export function formatMoment(moment: Moment, format: string): string {
  const [year, month, day, hour, minute, second, microsecond] = fieldsOf(moment).values();
  const numbers: Partial<Record<string, [number, number]>> = {
    Y: [year, 4],
    y: [year % 100, 2],
    m: [month, 2],
    d: [day, 2],
    H: [hour, 2],
    I: [hour % 12 || 12, 2],
    M: [minute, 2],
    S: [second, 2],
    f: [microsecond, 6],
  };
  return metered(format).replace(/%(-?)(.)/g, (all, bare: string, letter: string) => {
    const number = numbers[letter];
    if (number) return String(number[0]).padStart(bare ? 0 : number[1], '0');
    if (letter === '%') return '%';
    if (letter === 'p') return hour < 12 ? 'AM' : 'PM';
    if (!/[ab]/i.test(letter)) fail(`the date format ${all} is not known`);
    const name = /a/i.test(letter)
      ? WEEKDAYS[weekday(dateOf(moment).getTime() / MILLISECONDS_A_DAY)]
      : MONTHS[month - 1];
    return /[AB]/.test(letter) ? name : name.slice(0, 3);
  });
}
