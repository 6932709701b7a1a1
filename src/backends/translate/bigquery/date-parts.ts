import type { Call } from '../call.js';
import { isGroup, keyOf, type Node, wordSet } from '../nodes.js';

export const INTERVAL_UNITS = wordSet(
  'MICROSECOND MILLISECOND SECOND MINUTE HOUR DAY WEEK MONTH QUARTER YEAR',
);

const WEEKDAYS = ['SUNDAY', 'MONDAY', 'TUESDAY', 'WEDNESDAY', 'THURSDAY', 'FRIDAY', 'SATURDAY'];

interface DatePart {
  readonly unit: string;
  /** For a week, the day it starts on. Sunday is 0. */
  readonly firstDay: number;
}

export const interval = (count: string, unit: string): string =>
  `to_${unit.toLowerCase()}s(CAST(${count} AS BIGINT))`;

export function readPart(call: Call, [name, day, extra]: readonly Node[]): DatePart {
  const unit = keyOf(name);
  const firstDay =
    unit === 'WEEK' && isGroup(day, '(') ? WEEKDAYS.indexOf(keyOf(day.items[0])) : day ? -1 : 0;
  if (extra || firstDay < 0 || unit === '') throw unknownPart(call);
  return { unit, firstDay };
}

const unknownPart = (call: Call): Error =>
  call.refuse('Name a part such as DAY, WEEK, MONTH or YEAR, without quotes.');

/** Takes and gives a time without a zone. */
export function truncated(call: Call, time: string, { unit, firstDay }: DatePart): string {
  if (unit === 'WEEK') {
    const shift = `to_days(${(8 - firstDay) % 7})`;
    return `(date_trunc('week', ${time} + ${shift}) - ${shift})`;
  }
  if (unit === 'ISOWEEK') return `date_trunc('week', ${time})`;
  if (unit === 'ISOYEAR') return `date_trunc('week', make_date(isoyear(${time}), 1, 4))`;
  if (!INTERVAL_UNITS.has(unit)) throw unknownPart(call);
  return `date_trunc('${unit.toLowerCase()}', ${time})`;
}

export function extracted(call: Call, time: string, { unit, firstDay }: DatePart): string {
  switch (unit) {
    case 'DAYOFWEEK':
      return `dayofweek(${time}) + 1`;
    case 'WEEK':
      return `(dayofyear(${time}) + 6 - (dayofweek(${time}) + ${7 - firstDay}) % 7) // 7`;
    case 'ISOWEEK':
      return `week(${time})`;
    case 'MILLISECOND':
      return `millisecond(${time}) % 1000`;
    case 'MICROSECOND':
      return `microsecond(${time}) % 1000000`;
    case 'DATE':
      return `CAST(${time} AS DATE)`;
    case 'TIME':
      return `CAST(CAST(${time} AS TIMESTAMP) AS TIME)`;
    case 'DATETIME':
      return `CAST(${time} AS TIMESTAMP)`;
    default:
      if (!INTERVAL_UNITS.has(unit) && unit !== 'DAYOFYEAR' && unit !== 'ISOYEAR') throw unknownPart(call);
      return `${unit.toLowerCase()}(${time})`;
  }
}

/**
 * Moves a time between UTC and the zone in the template's argument `zone`, whose SQL is `zoneSql`.
 * DuckDB knows a zone by its name only, so an offset is added by hand.
 */
export function zoned(way: 'to local' | 'from local', time: string, zone: string, zoneSql: string): string {
  const offset = /^'(?:UTC)?([+-])(\d\d?)(?::?(\d\d))?'$/.exec(zoneSql);
  if (!offset)
    return `timezone(${zone}, CAST(${time} AS ${way === 'to local' ? 'TIMESTAMPTZ' : 'TIMESTAMP'}))`;
  const shift = `to_minutes(${offset[1]}${Number(offset[2]) * 60 + Number(offset[3] ?? 0)})`;
  return way === 'to local'
    ? `CAST(CAST(${time} AS TIMESTAMPTZ) + ${shift} AS TIMESTAMP)`
    : `CAST(CAST(${time} AS TIMESTAMP) - ${shift} AS TIMESTAMPTZ)`;
}
