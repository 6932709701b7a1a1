import type { MomentType } from '../contract/contract.js';
import { dayNumber } from '../../../language/values/dates.js';
import { type Moment, momentOf, momentParser } from '../../../language/values/strptime.js';

type MomentReader = (text: string) => Moment | undefined;

export const SECONDS_A_DAY = 86_400;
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

export function momentReader({ kind, reading, format }: MomentType): MomentReader {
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
