import { trimBlanks } from '../../model/blank.js';
import type { Clock } from '../../model/clock.js';
import { nameKey, quote, shorten } from '../../model/names.js';
import { compileDateFormat } from '../values/date-format.js';
import { parseIsoDate } from '../values/dates.js';
import { type CheckDefinition, type NamedCheck, rangeWords, type ValueCheckType } from './check-type.js';
import { ISO_DAY, unsure, when } from './sql/sure-sql.js';

declare module '../../model/check.js' {
  interface CheckLogics {
    date: {
      format: string;
      /** As `yyyy-MM-dd`, or `today`. */
      earliest: string | null;
      latest: string | null;
    };
  }
}

const ISO_FORMAT = 'yyyy-MM-dd';
const TODAY = 'today';
const TIME_OF_DAY = /^(?:[01]\d|2[0-3]):/;

export const DATE_CHECK: NamedCheck = {
  name: 'Date Check',
  options: [1, 2, 3],
  read(options) {
    const { text, place } = options.option(1);
    const format = text.trim() || ISO_FORMAT;
    const compiled = compileDateFormat(format);
    if (typeof compiled === 'string') options.fault('bad-date-format', place, compiled);
    const earliest = readBound(options, 2, 'earliest');
    const latest = readBound(options, 3, 'latest');
    if (earliest !== null && latest !== null && earliest !== TODAY && latest !== TODAY && earliest > latest) {
      options.fault(
        'empty-range',
        options.option(2).place,
        `The earliest date, ${earliest}, is after the latest, ${latest}, so nothing could pass. Put the earliest in Option 2 and the latest in Option 3.`,
      );
    }
    return { kind: 'date', format, earliest, latest };
  },
};

function readBound(options: CheckDefinition, number: 2 | 3, role: string): string | null {
  const { text, place } = options.option(number);
  const bound = nameKey(text);
  if (bound === '') return null;
  if (/^=?today(\(\))?$/.test(bound)) return TODAY;
  // A date cell whose format shows a time spells out midnight.
  const date = bound.replace(/t00:00:00$/, '');
  if (parseIsoDate(date) !== undefined) return date;
  options.fault(
    'bad-date',
    place,
    `Option ${number} is ${quote(text)}. Type the ${role} date allowed as year-month-day, such as 2024-12-31, or the word today, or leave it empty.`,
  );
  return null;
}

function boundDay(bound: string | null, otherwise: number): (clock: Clock) => number {
  if (bound === TODAY) return (clock) => parseIsoDate(clock.today) ?? otherwise;
  const day = parseIsoDate(bound ?? '') ?? otherwise;
  return () => day;
}

export const DATE: ValueCheckType<'date'> = {
  names: [DATE_CHECK],
  test(logic) {
    const format = compileDateFormat(logic.format);
    if (typeof format === 'string') return () => false;
    const isIso = logic.format.toLowerCase() === ISO_FORMAT.toLowerCase();
    const parse = isIso ? parseIsoDate : (text: string): number | undefined => format.parse(text)?.day;
    const earliest = boundDay(logic.earliest, -Infinity);
    const latest = boundDay(logic.latest, Infinity);
    return (value, kind, clock) => {
      if (kind === 'date' && !format.hasDate && TIME_OF_DAY.test(value)) return true;
      const day =
        (kind === 'date' ? parseIsoDate(value.slice(0, 10)) : undefined) ?? parse(trimBlanks(value));
      return day !== undefined && day >= earliest(clock) && day <= latest(clock);
    };
  },
  describe({ format, earliest, latest }) {
    const bounds = rangeWords(earliest, latest, ' no earlier than', ' no later than');
    return { verb: 'be', rest: `a date${bounds} written as ${shorten(format, 80)}` };
  },
  sql({ format, earliest, latest }, { value, dialect, clock }) {
    if (format.toLowerCase() !== 'yyyy-mm-dd') return unsure();
    const bound = (sign: string, day: string | null): string[] =>
      day === null ? [] : [`${value} ${sign} ${dialect.text(day === 'today' ? clock.today : day)}`];
    const tests = [
      `TRY_CAST(${value} AS DATE) IS NOT NULL`,
      ...bound('>=', earliest),
      ...bound('<=', latest),
    ];
    return unsure(when(dialect.finds(value, `\\A${ISO_DAY}\\z`), tests.join(' AND ')));
  },
};
