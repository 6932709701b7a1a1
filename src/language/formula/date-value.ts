import { type DateTime, MILLISECONDS_A_DAY, parseIsoDate, printIsoDate } from '../values/dates.js';

const TIME =
  /^[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,9}))?)?(?:(Z)|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)?$/;

export class DateValue implements DateTime {
  declare readonly day: number;
  declare readonly time: number;
  declare readonly offset: number | null;
  /** As the data has it, unless a function made the date. */
  declare readonly written: string | null;

  constructor(day: number, time = 0, offset: number | null = null, written: string | null = null) {
    this.day = day;
    this.time = time;
    this.offset = offset;
    this.written = written;
  }

  /** Zones count only when both have one. Otherwise the two are taken to be in the same. */
  millisecondsAfter(other: DateValue): number {
    const minutes = this.offset === null || other.offset === null ? 0 : this.offset - other.offset;
    return (this.day - other.day) * MILLISECONDS_A_DAY + this.time - other.time - minutes * 60_000;
  }

  toString(): string {
    const time = this.time === 0 ? '' : new Date(this.time).toISOString().slice(10, 23).replace('.000', '');
    return this.written ?? printIsoDate(this.day) + time;
  }
}

/** `yyyy-MM-dd`, with or without a time and a zone. */
export function parseIsoMoment(text: string): DateValue | undefined {
  if (text.length < 10 || text.charCodeAt(4) !== 0x2d) return undefined;
  const day = parseIsoDate(text.length === 10 ? text : text.slice(0, 10));
  if (day === undefined) return undefined;
  if (text.length === 10) return new DateValue(day, 0, null, text);
  const match = TIME.exec(text.slice(10));
  if (match === null) return undefined;
  const [, hours, minutes, seconds = '0', fraction = '', utc, sign, zoneHours, zoneMinutes = '0'] = match;
  const whole = (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds);
  const zone = sign ? Number(`${sign}1`) * (Number(zoneHours) * 60 + Number(zoneMinutes)) : null;
  return new DateValue(day, whole * 1000 + Number(fraction.padEnd(3, '0').slice(0, 3)), utc ? 0 : zone, text);
}
