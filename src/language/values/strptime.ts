import { dateParts, dayNumber, MONTHS, padded, realDay, weekday, WEEKDAYS } from './dates.js';

export interface Moment {
  /** Days since 1970. */
  readonly day: number;
  /** Since midnight. */
  readonly seconds: number;
  readonly microseconds: number;
  /** Seconds ahead of UTC, if the text names a zone. */
  readonly offset: number | undefined;
}

const short = (name: string): string => name.slice(0, 3);
const hourOf = ({ seconds }: Moment): number => Math.floor(seconds / 3600);

interface Directive {
  readonly pattern: string;
  /** What it also takes, unless every digit must be written. */
  readonly shortened?: string;
  write(moment: Moment): string;
}

const DIRECTIVES: Readonly<Record<string, Directive>> = {
  Y: { pattern: '\\d{4}', write: ({ day }) => padded(dateParts(day).year, 4) },
  y: { pattern: '\\d\\d', write: ({ day }) => padded(dateParts(day).year % 100, 2) },
  m: { pattern: '1[0-2]|0[1-9]', shortened: '[1-9]', write: ({ day }) => padded(dateParts(day).month, 2) },
  b: { pattern: MONTHS.map(short).join('|'), write: ({ day }) => short(MONTHS[dateParts(day).month - 1]) },
  B: { pattern: MONTHS.join('|'), write: ({ day }) => MONTHS[dateParts(day).month - 1] },
  d: {
    pattern: '3[01]|[12]\\d|0[1-9]',
    shortened: ' ?[1-9]',
    write: ({ day }) => padded(dateParts(day).day, 2),
  },
  j: {
    pattern: '36[0-6]|3[0-5]\\d|[12]\\d\\d|0[1-9]\\d|00[1-9]',
    shortened: '[1-9]\\d|0?[1-9]',
    write: ({ day }) => padded(day - dayNumber(dateParts(day).year, 1, 0), 3),
  },
  a: { pattern: WEEKDAYS.map(short).join('|'), write: ({ day }) => short(WEEKDAYS[weekday(day)]) },
  A: { pattern: WEEKDAYS.join('|'), write: ({ day }) => WEEKDAYS[weekday(day)] },
  H: { pattern: '2[0-3]|[01]\\d', shortened: '\\d', write: (moment) => padded(hourOf(moment), 2) },
  I: {
    pattern: '1[0-2]|0[1-9]',
    shortened: '[1-9]',
    write: (moment) => padded(hourOf(moment) % 12 || 12, 2),
  },
  p: { pattern: 'AM|PM', write: (moment) => (hourOf(moment) < 12 ? 'AM' : 'PM') },
  M: {
    pattern: '[0-5]\\d',
    shortened: '\\d',
    write: ({ seconds }) => padded(Math.floor(seconds / 60) % 60, 2),
  },
  S: { pattern: '6[01]|[0-5]\\d', shortened: '\\d', write: ({ seconds }) => padded(seconds % 60, 2) },
  f: { pattern: '\\d{1,6}', write: ({ microseconds }) => padded(microseconds, 6) },
  z: { pattern: '[+-]\\d\\d:?[0-5]\\d(?::?[0-5]\\d)?|Z', write: ({ offset }) => printOffset(offset, '') },
  Z: { pattern: 'UTC|GMT', write: () => '' },
};

const TOKEN = /%(.?)|\s+|[^%\s]/gsu;

/** Why a format in the manner of Python's `strptime` cannot be used; undefined if it can. */
export function formatFault(format: string): string | undefined {
  const letters = [...format.matchAll(TOKEN)]
    .map((token) => token.at(1))
    .filter((letter) => letter !== undefined && letter !== '%');
  const unknown = letters.find((letter) => !Object.hasOwn(DIRECTIVES, letter ?? ''));
  const known = Object.keys(DIRECTIVES).map((letter) => `%${letter}`);
  if (unknown !== undefined) return `%${unknown} is not known in a format. Use ${known.join(' ')}.`;
  if (letters.length === 0) return 'The format has no part of a date or time. Write it like %d/%m/%Y.';
  return new Set(letters).size < letters.length
    ? 'The format has a part twice. Months are %m, and minutes %M.'
    : undefined;
}

/** The format must have no fault. With `fullWidth`, no leading zero may be left out. */
export function momentParser(format: string, fullWidth = false): (text: string) => Moment | undefined {
  const source = format.replace(TOKEN, (token, letter: string | undefined) => {
    if (letter === '%') return '%';
    if (letter === undefined) return /\s/.test(token) ? '\\s+' : token.replace(/[\\^$.*+?()[\]{}|]/, '\\$&');
    const { pattern, shortened } = DIRECTIVES[letter];
    return `(?<${letter}>${pattern}${fullWidth || shortened === undefined ? '' : `|${shortened}`})`;
  });
  const pattern = new RegExp(`^${source}`, 'i');
  return (text) => {
    // Like Python, it takes the first reading, and tries no other if that leaves text over.
    const match = pattern.exec(text);
    return match?.[0].length === text.length ? momentOf(match.groups ?? {}) : undefined;
  };
}

/** The parts are named by their directives. */
export function momentOf(parts: Partial<Record<string, string>>): Moment | undefined {
  const { Y, y, m = 1, b, B, d = 1, j, H = 0, I, p, M = 0, S = 0, f = '', z } = parts;
  const year = y === undefined ? Number(Y ?? 1900) : Number(y) + (Number(y) < 69 ? 2000 : 1900);
  const monthName = (b ?? B)?.toLowerCase();
  const month = monthName
    ? MONTHS.findIndex((name) => name.toLowerCase().startsWith(monthName)) + 1
    : Number(m);
  const day = j === undefined ? realDay(year, month, Number(d)) : dayNumber(year, 1, Number(j));
  const hour = I === undefined ? Number(H) : (Number(I) % 12) + (p?.toUpperCase() === 'PM' ? 12 : 0);
  const [hours = 0, minutes = 0, seconds = 0] = z?.match(/\d\d/g)?.map(Number) ?? [];
  if (day === undefined || hour > 23 || Number(M) > 59 || Number(S) > 59 || hours > 23 || minutes > 59)
    return undefined;
  return {
    day,
    seconds: hour * 3600 + Number(M) * 60 + Number(S),
    microseconds: Number(f.slice(0, 6).padEnd(6, '0')),
    offset:
      z === undefined ? undefined : (z.startsWith('-') ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds),
  };
}

export function printMoment(moment: Moment, format: string): string {
  return format.replace(/%(.)/g, (_, letter: string) =>
    letter === '%' ? '%' : DIRECTIVES[letter].write(moment),
  );
}

export function printOffset(offset: number | undefined, separator: string): string {
  if (offset === undefined) return '';
  const minutes = Math.floor(Math.abs(offset) / 60);
  return `${offset < 0 ? '-' : '+'}${padded(Math.floor(minutes / 60), 2)}${separator}${padded(minutes % 60, 2)}`;
}
