import { type MaskPart, type MaskSpelling, readMask } from './date-mask.js';
import { dateParser } from './date-parser.js';
import { dateParts, type DateTime, dayNumber, MONTHS, padded, weekday, WEEKDAYS } from './dates.js';

export type { DateTime } from './dates.js';

/** Names of months and days are English, and nothing depends on the machine's time zone. */
export interface DateFormat {
  /** False for a time of day alone. */
  readonly hasDate: boolean;
  /** Undefined unless all of the text is a real date and time. What the mask lacks is as at 1970-01-01 00:00. */
  parse(text: string): DateTime | undefined;
  /** A moment with no offset is taken to be in UTC. */
  print(moment: DateTime): string;
}

/** The format, or a sentence that says what is wrong with the mask. */
export function compileDateFormat(mask: string, spelling: MaskSpelling = 'either'): DateFormat | string {
  const parts = readMask(mask, spelling);
  if (typeof parts === 'string') return parts;
  return {
    hasDate: parts.some(({ field }) => ['year', 'month', 'day', 'dayOfYear'].includes(field)),
    parse: dateParser(parts, spelling),
    print: (moment) => parts.map((part) => printPart(part, moment)).join(''),
  };
}

function printPart({ field, text }: MaskPart, { day, time, offset }: DateTime): string {
  const width = text.length;
  const named = (name: string): string => (width > 3 ? name : name.slice(0, 3));
  const hour = Math.floor(time / 3_600_000);
  switch (field) {
    case 'text':
      return text;
    case 'year':
      return padded(dateParts(day).year % (width === 2 ? 100 : Infinity), width);
    case 'month':
      return width > 2 ? named(MONTHS[dateParts(day).month - 1]) : padded(dateParts(day).month, width);
    case 'day':
      return padded(dateParts(day).day, width);
    case 'dayOfYear':
      return padded(day - dayNumber(dateParts(day).year, 1, 0), width);
    case 'weekday':
      return named(WEEKDAYS[weekday(day)]);
    case 'amPm':
      return hour < 12 ? 'AM' : 'PM';
    case 'hour':
      return padded(hour, width);
    case 'hourFrom1':
      return padded(hour || 24, width);
    case 'hour12':
      return padded(hour % 12, width);
    case 'hour12From1':
      return padded(hour % 12 || 12, width);
    case 'minute':
      return padded(Math.floor(time / 60_000) % 60, width);
    case 'second':
      return padded(Math.floor(time / 1000) % 60, width);
    case 'fraction':
      return padded(time % 1000, width);
    case 'zoneName':
      return offset ? `GMT${printOffset(offset, ':')}` : 'UTC';
    case 'zone':
      return printOffset(offset ?? 0, '');
    case 'isoZone':
      return offset ? printOffset(offset, width > 2 ? ':' : '').slice(0, width === 1 ? 3 : 6) : 'Z';
  }
}

function printOffset(offset: number, separator: string): string {
  const minutes = Math.abs(offset);
  return `${offset < 0 ? '-' : '+'}${padded(Math.floor(minutes / 60), 2)}${separator}${padded(minutes % 60, 2)}`;
}
