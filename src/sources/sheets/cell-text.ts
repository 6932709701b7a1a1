import type { NumberFormat } from './number-format.js';
import type { Cell } from './sheet.js';

const DAY = 86_400_000;
const DAY_ZERO = Date.UTC(1899, 11, 30);
const DAYS_TO_1904 = 1462;
/** Excel counts a 29 February 1900 that never was. */
const FALSE_LEAP_DAY = 60;

export const UNSAVED: Cell = { text: '', kind: 'unsaved' };

export const CLOCK_CALL = /\b(?:TODAY|NOW)\(/i;

export function textCell(text: string): Cell | undefined {
  return text === '' ? undefined : { text, kind: 'text' };
}

export function booleanCell(value: boolean): Cell {
  return { text: value ? 'TRUE' : 'FALSE', kind: 'boolean' };
}

export function numberCell(value: number, format: NumberFormat, date1904: boolean): Cell {
  if (!Number.isFinite(value)) return { text: '#NUM!', kind: 'error' };
  if (format.kind === 'boolean') return booleanCell(value !== 0);
  if (format.kind === 'plain') return { text: decimalText(value), kind: 'number' };
  if (format.kind === 'percent')
    return { text: decimalText(value), kind: 'number', percentage: `${decimalText(value * 100)}%` };
  if (format.kind === 'zeros') return { text: padded(decimalText(value), format.mask), kind: 'number' };
  const text = serialText(value, format, date1904);
  return text === undefined ? { text: decimalText(value), kind: 'number' } : { text, kind: 'date' };
}

/** For a date stored as ISO 8601 text. Sheets show the clock time as written, so a zone is dropped. */
export function isoDateCell(iso: string, format: NumberFormat): Cell {
  const [, day, time = '00:00:00'] = /^(\d{4}-\d\d-\d\d)?T?(\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?/.exec(iso) ?? [];
  const clock = Date.parse(`1970-01-01T${time}Z`);
  const moment = Date.parse(`${day}T00:00:00Z`) + clock;
  if (day === undefined || Number.isNaN(moment)) {
    return { text: /^T?\d\d:/.test(iso) && clock >= 0 ? clockText(clock) : iso, kind: 'date' };
  }
  const timeAlone = format.kind === 'time' && day.startsWith('1899-12-3');
  return { text: timeAlone ? clockText(clock) : momentText(moment, format), kind: 'date' };
}

/** Spreadsheets keep 15 significant digits; what lies beyond is the noise of binary fractions. */
export function decimalText(value: number): string {
  if (Number.isSafeInteger(value)) return String(value);
  const text = String(Number(value.toPrecision(15)));
  const parts = /^(-?)(\d)\.?(\d*)e([+-]\d+)$/.exec(text);
  if (parts === null) return text;
  const [, sign, first, rest, exponent] = parts;
  const power = Number(exponent);
  return power < 0
    ? `${sign}0.${'0'.repeat(-power - 1)}${first}${rest}`
    : `${sign}${first}${rest.padEnd(power, '0')}`;
}

function padded(text: string, mask: string): string {
  return text.replace(/\d+/, (whole) => {
    const places = mask.replace(/[^0]/g, '').length;
    const digits = whole.padStart(places, '0');
    let next = digits.length - places;
    return digits.slice(0, next) + mask.replace(/0/g, () => digits[next++]);
  });
}

function serialText(serial: number, format: NumberFormat, date1904: boolean): string | undefined {
  if (Math.abs(serial) > 3_000_000) return undefined;
  const milliseconds = Math.round(serial * DAY);
  if (format.kind === 'duration' || (format.kind === 'time' && milliseconds <= DAY)) {
    return clockText(milliseconds);
  }
  const day = Math.floor(milliseconds / DAY);
  const shift = date1904 ? DAYS_TO_1904 : day >= 1 && day < FALSE_LEAP_DAY ? 1 : 0;
  const text = momentText(DAY_ZERO + milliseconds + shift * DAY, format);
  if (!/^\d{4}-/.test(text)) return undefined;
  return !date1904 && day === FALSE_LEAP_DAY ? text.replace('02-28', '02-29') : text;
}

/** Midnight is spelled out where the format shows a time, so that a column has one shape. */
function momentText(moment: number, format: NumberFormat): string {
  const iso = new Date(moment).toISOString().replace(/(\.000)?Z$/, '');
  return format.kind === 'datetime' ? iso : iso.replace(/T00:00:00$/, '');
}

function clockText(milliseconds: number): string {
  const length = Math.abs(milliseconds);
  const hours = String(Math.floor(length / 3_600_000)).padStart(2, '0');
  const rest = new Date(length % DAY).toISOString().slice(13, 23).replace('.000', '');
  return `${milliseconds < 0 ? '-' : ''}${hours}${rest}`;
}
