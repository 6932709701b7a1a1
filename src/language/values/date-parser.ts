import type { DateField, MaskPart, MaskSpelling } from './date-mask.js';
import { type DateTime, dayNumber, digitsAt, MONTHS, realDay, weekday, WEEKDAYS } from './dates.js';

/** Two digits stand for a year from 1950 to 2049. */
const FIRST_SHORT_YEAR = 1950;
const ZONE = /(?:GMT|UTC)?([+-])([01]\d)(?::?([0-5]\d))?|[A-Z]{1,4}/y;
const ZONE_HOURS = new Map(
  Object.entries({ Z: 0, UTC: 0, GMT: 0, BST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, JST: 9 }).concat(
    Object.entries({ EDT: -4, EST: -5, CDT: -5, CST: -6, MDT: -6, MST: -7, PDT: -7, PST: -8 }),
  ),
);

/** What has been read of one value. */
class Reading {
  year = 1970;
  month = 1;
  day = 1;
  dayOfYear = -1;
  weekday = -1;
  hour = 0;
  /** Hours to add, unless the hour is on a 24-hour clock. */
  half = 0;
  time = 0;
  offset: number | null = null;
}

/** Reads one part, and returns where the next begins, or -1. */
type Step = (text: string, at: number, reading: Reading) => number;

export function dateParser(
  parts: readonly MaskPart[],
  spelling: MaskSpelling,
): (text: string) => DateTime | undefined {
  const steps = parts.map((part, at) => stepFor(part, parts.at(at + 1), spelling));
  const hasFullHour = parts.some(({ field }) => field === 'hour' || field === 'hourFrom1');
  const has = (wanted: DateField): boolean => parts.some(({ field }) => field === wanted);
  const checksWeekday = has('year') && has('month') && has('day');
  // Without a year, 29 February is a real date.
  const leapYear = has('year') || spelling === 'java' ? undefined : 1972;
  return (text) => {
    const reading = new Reading();
    let at = 0;
    for (let step = 0; step < steps.length && at >= 0; step++) at = steps[step](text, at, reading);
    if (at !== text.length) return undefined;
    const day = dayOf(reading, leapYear ?? reading.year);
    if (day === undefined || (checksWeekday && reading.weekday >= 0 && reading.weekday !== weekday(day)))
      return undefined;
    const hour = reading.hour + (hasFullHour ? 0 : reading.half);
    return { day, time: hour * 3_600_000 + reading.time, offset: reading.offset };
  };
}

function dayOf({ month, day, dayOfYear }: Reading, year: number): number | undefined {
  if (dayOfYear < 0) return realDay(year, month, day);
  const counted = dayNumber(year, 1, dayOfYear);
  return counted < dayNumber(year + 1, 1, 1) ? counted : undefined;
}

function stepFor({ field, text }: MaskPart, next: MaskPart | undefined, spelling: MaskSpelling): Step {
  const width = text.length;
  const isJava = spelling === 'java';
  const abuts =
    next !== undefined && /^(?:[yYdDHkKhmsS]+|[ML]{1,2})$/.test(next.text) && next.field !== 'text';
  // Java does not insist on leading zeros, except to tell one number from the next.
  const fewest = isJava && !abuts ? 1 : width;
  const number = (least: number, greatest: number, keep: Keep): Step =>
    numberStep(
      fewest,
      isJava && abuts ? width : Math.max(width, String(greatest).length),
      least,
      greatest,
      keep,
    );
  const named = (names: readonly string[], keep: Keep): Step =>
    nameStep(names, isJava ? [Infinity, 3] : [width > 3 ? Infinity : 3], keep);
  switch (field) {
    case 'text':
      return (value, at) => (value.startsWith(text, at) ? at + width : -1);
    case 'year': {
      const full = numberStep(4, 4, 1, 9999, (reading, year) => (reading.year = year));
      if (width !== 2) return full;
      const short = numberStep(2, 2, 0, 99, (reading, year) => {
        reading.year = FIRST_SHORT_YEAR + ((year + 100 - (FIRST_SHORT_YEAR % 100)) % 100);
      });
      if (!isJava || abuts) return short;
      return (value, at, reading) => (digitsAt(value, at, 4) < 0 ? short : full)(value, at, reading);
    }
    case 'month':
      return width > 2
        ? named(MONTHS, (reading, index) => (reading.month = index + 1))
        : number(1, 12, (reading, month) => (reading.month = month));
    case 'day':
      return number(1, 31, (reading, day) => (reading.day = day));
    case 'dayOfYear':
      return number(1, 366, (reading, day) => (reading.dayOfYear = day));
    case 'weekday':
      return named(WEEKDAYS, (reading, index) => (reading.weekday = index));
    case 'amPm':
      return nameStep(['AM', 'PM'], [2], (reading, index) => (reading.half = index * 12));
    case 'hour':
      return number(0, 23, (reading, hour) => (reading.hour = hour));
    case 'hourFrom1':
      return number(1, 24, (reading, hour) => (reading.hour = hour % 24));
    case 'hour12':
      return number(0, 11, (reading, hour) => (reading.hour = hour));
    case 'hour12From1':
      return number(1, 12, (reading, hour) => (reading.hour = hour % 12));
    case 'minute':
      return number(0, 59, (reading, minute) => (reading.time += minute * 60_000));
    case 'second':
      return number(0, 59, (reading, second) => (reading.time += second * 1000));
    case 'fraction':
      // To Java these digits count milliseconds; to everyone else they are decimal places.
      if (isJava) return number(0, 999, (reading, count) => (reading.time += count));
      return numberStep(width, width, 0, Infinity, (reading, digits) => {
        reading.time += Math.floor((digits * 1000) / 10 ** width);
      });
    case 'zone':
    case 'zoneName':
    case 'isoZone':
      return zoneStep;
  }
}

type Keep = (reading: Reading, found: number) => void;

function numberStep(fewest: number, most: number, least: number, greatest: number, keep: Keep): Step {
  return (text, at, reading) => {
    let count = most;
    let number = digitsAt(text, at, count);
    while (number < 0 && count > fewest) number = digitsAt(text, at, --count);
    if (number < least || number > greatest) return -1;
    keep(reading, number);
    return at + count;
  };
}

function nameStep(names: readonly string[], lengths: readonly number[], keep: Keep): Step {
  const spellings = lengths.flatMap((length) => names.map((name) => name.slice(0, length).toLowerCase()));
  return (text, at, reading) => {
    const rest = text.slice(at, at + 'September'.length).toLowerCase();
    const found = spellings.findIndex((name) => rest.startsWith(name));
    if (found < 0) return -1;
    keep(reading, found % names.length);
    return at + spellings[found].length;
  };
}

function zoneStep(text: string, at: number, reading: Reading): number {
  ZONE.lastIndex = at;
  const match = ZONE.exec(text);
  if (match === null) return -1;
  const [name, sign = '', hours, minutes = '0'] = match;
  const offset =
    sign === ''
      ? (ZONE_HOURS.get(name) ?? NaN) * 60
      : (Number(hours) * 60 + Number(minutes)) * Number(`${sign}1`);
  if (Number.isNaN(offset)) return -1;
  reading.offset = offset + 0;
  return at + name.length;
}
