import type { MomentType } from '../contract/contract.js';
import { dateParts, parseIsoDate, printIsoDate } from '../../../language/values/dates.js';
import { type Moment, momentParser, printMoment, printOffset } from '../../../language/values/strptime.js';
import { boundsTest } from './bounds.js';
import { momentReader, SECONDS_A_DAY } from './moment-readers.js';

const STORED_FORMATS = { date: '%Y-%m-%d', datetime: '%Y-%m-%dT%H:%M:%S', time: '%H:%M:%S' };

export function momentTest(type: MomentType): (text: string) => boolean {
  const { kind, format, strict, zone, dayOfMonth } = type;
  const read = momentReader(type);
  const inBounds = boundsTest(type.bounds, (bound) => {
    const limit = parseIsoDate(bound) ?? 0;
    return (day: number) => day - limit;
  });
  return (value) => {
    const text = type.reading === 'formatted' ? value.trim() : value;
    const moment = read(text);
    if (moment === undefined || !inBounds(moment.day)) return false;
    if (zone === (moment.offset === undefined ? 'require' : 'forbid')) return false;
    if (dayOfMonth !== undefined) return dateParts(moment.day + (dayOfMonth === 'last' ? 1 : 0)).day === 1;
    if (format === undefined) return true;
    if (kind === 'time') return text === printTime(moment) + printOffset(moment.offset, ':');
    const midnight = { day: moment.day, seconds: 0, microseconds: 0, offset: undefined };
    return !strict || text === printMoment(midnight, format);
  };
}

/** The value as SQL reads it, or null unless the text fits the format with every digit written. */
export function momentStore({ kind, format }: MomentType): (text: string) => string | null {
  const parse = momentParser(format ?? STORED_FORMATS[kind], true);
  return (text) => {
    const local = parse(text);
    if (local === undefined) return null;
    if (kind === 'date') return printIsoDate(local.day);
    const seconds = local.seconds - (local.offset ?? 0);
    const days = Math.floor(seconds / SECONDS_A_DAY);
    const time = printTime({ ...local, seconds: seconds - days * SECONDS_A_DAY });
    return kind === 'time' ? time : `${printIsoDate(local.day + days)} ${time}`;
  };
}

function printTime(moment: Moment): string {
  return printMoment(moment, moment.microseconds === 0 ? '%H:%M:%S' : '%H:%M:%S.%f');
}
