import { dateParts, dayNumber, parseIsoDate, printIsoDate } from '../../../language/values/dates.js';
import {
  type Moment,
  momentOf,
  momentParser,
  printMoment,
  printOffset,
} from '../../../language/values/strptime.js';
import type { MomentType } from '../contract/contract.js';
import { boundsTest } from './bounds.js';

type MomentReader = (text: string) => Moment | undefined;

const SECONDS_A_DAY = 86_400;
/** A greater count since 1970 is one of milliseconds. */
const MOST_EPOCH_SECONDS = 2e10;

const TIME = String.raw`(?<H>\d\d):(?<M>\d\d)(?::(?<S>\d\d)(?:[.,](?<f>\d+))?)?(?<z>[Zz]|[+-]\d\d:?\d\d)?`;
const ISO_TIME = new RegExp(`^${TIME}$`);
const ISO_DATE_TIME = new RegExp(String.raw`^(?<Y>\d{4})-(?<m>\d\d)-(?<d>\d\d)(?:[Tt _]${TIME})?$`);

const product = (...choices: string[][]): string[] =>
  choices.reduce((starts, ends) => starts.flatMap((start) => ends.map((end) => start + end)));
const FRACTION = ['', '.%f'];
const ZONE = ['%z', ''];
const CLOCK = ['%H:%M:%S', '%H%M%S'];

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

function momentReader({ kind, reading, format }: MomentType): MomentReader {
  if (reading === 'iso') return kind === 'time' ? isoTime : kind === 'date' ? isoDate : isoDateTime;
  if (format !== undefined) return momentParser(format);
  if (kind === 'time')
    return firstOf([
      ...product(CLOCK, FRACTION, ['%p', ''], ZONE),
      ...product(['%I:%M:%S', '%I%M%S'], FRACTION, ZONE, [' %p', '%p', '']),
    ]);
  const usual = firstOf(product(['%Y-%m-%d', '%Y%m%d'], ['T', ' ', ''], CLOCK, FRACTION, ZONE));
  // The NHS's own layout ends in the hours of the offset.
  return (text) => usual(text.replace(/^(\d{8})T?(\d{6})(\d\d)$/, '$1T$2+$3:00'));
}

function firstOf(formats: readonly string[]): MomentReader {
  const parsers = formats.map((format) => momentParser(format));
  return (text) => {
    for (const parse of parsers) {
      const moment = parse(text);
      if (moment !== undefined) return moment;
    }
    return undefined;
  };
}

function isoTime(text: string): Moment | undefined {
  const parts = ISO_TIME.exec(text)?.groups;
  return parts && momentOf(parts);
}

function isoDateTime(text: string): Moment | undefined {
  const parts = ISO_DATE_TIME.exec(text)?.groups;
  if (parts !== undefined) return momentOf(parts);
  if (!/^[+-]?(\d+(\.\d*)?|\.\d+)$/.test(text)) return undefined;
  const total = Number(text) / (Math.abs(Number(text)) > MOST_EPOCH_SECONDS ? 1000 : 1);
  const day = Math.floor(total / SECONDS_A_DAY);
  if (day < dayNumber(1, 1, 1) || day > dayNumber(9999, 12, 31)) return undefined;
  const seconds = total - day * SECONDS_A_DAY;
  return { day, seconds: Math.floor(seconds), microseconds: Math.round((seconds % 1) * 1e6), offset: 0 };
}

function isoDate(text: string): Moment | undefined {
  const moment = isoDateTime(text);
  return moment?.seconds === 0 && moment.microseconds === 0 ? moment : undefined;
}
