import { trimBlanks } from '../../../model/blank.js';
import type { Clock } from '../../../model/clock.js';
import { quote } from '../../../model/names.js';
import { compileDateFormat } from '../../values/date-format.js';
import { addMonths, dateParts, type DateTime, dayNumber, parseIsoDate } from '../../values/dates.js';
import { Decimal } from '../../values/decimal.js';
import { DateValue, parseIsoMoment } from '../date-value.js';
import { ErrorValue, isNot, toText } from '../value.js';
import { dateOn } from './arithmetic.js';
import { eager, type Evaluate, type FormulaFunction, lazy } from './definition.js';
import { anything, date, optional, prepared, whole } from './parameters.js';

const ISO = 'yyyy-MM-dd';
const DATE = date('date');

interface DateReader {
  readonly mask: string;
  parse(text: string): DateTime | undefined;
}

function dateReader(mask: string): DateReader | string {
  if (mask.toLowerCase() === ISO.toLowerCase()) return { mask, parse: parseIsoMoment };
  const format = compileDateFormat(mask);
  return typeof format === 'string' ? format : { mask, parse: (text) => format.parse(text) };
}

function today(): Evaluate {
  let last: { clock: Clock; date: DateValue | ErrorValue } | undefined;
  return ({ clock }) => {
    if (last?.clock !== clock) last = { clock, date: dateOn(parseIsoDate(clock.today) ?? NaN) };
    return last.date;
  };
}

function wholeMonths(start: number, end: number): number {
  const [from, to] = [dateParts(start), dateParts(end)];
  return (to.year - from.year) * 12 + to.month - from.month - (to.day < from.day ? 1 : 0);
}

/** The days left over after these months. As in Excel, a day that the month lacks carries into the next. */
function daysAfterMonths(start: number, end: number, months: number): number {
  const { year, month, day } = dateParts(start);
  return end - dayNumber(year, month + months, day);
}

const UNITS = new Map<string, (start: number, end: number) => number>([
  ['Y', (start, end) => Math.floor(wholeMonths(start, end) / 12)],
  ['M', wholeMonths],
  ['D', (start, end) => end - start],
  ['YM', (start, end) => wholeMonths(start, end) % 12],
  ['MD', (start, end) => daysAfterMonths(start, end, wholeMonths(start, end))],
  ['YD', (start, end) => daysAfterMonths(start, end, Math.floor(wholeMonths(start, end) / 12) * 12)],
]);

const UNIT = prepared(
  'unit',
  (unit) =>
    UNITS.get(unit.toUpperCase()) ??
    `DATEDIF has no unit ${quote(unit)}. Use "Y", "M", "D", "YM", "MD" or "YD".`,
);

export const DATE_FUNCTIONS: readonly FormulaFunction[] = [
  eager('DATE', [whole('year', 0), whole('month'), whole('day')], (year, month, day) =>
    dateOn(dayNumber(year < 100 ? year + 1900 : year, month, day)),
  ),
  eager(
    'DATEVALUE',
    [anything('text'), optional(prepared('format', dateReader), ISO)],
    (value, format, decimal) => {
      const read = value instanceof DateValue ? value : format.parse(trimBlanks(toText(value, decimal)));
      return read ? new DateValue(read.day) : isNot(value, `a date in the form ${format.mask}`, decimal);
    },
  ),
  eager('YEAR', [DATE], ({ day }) => Decimal.of(dateParts(day).year)),
  eager('MONTH', [DATE], ({ day }) => Decimal.of(dateParts(day).month)),
  eager('DAY', [DATE], ({ day }) => Decimal.of(dateParts(day).day)),
  { ...lazy('TODAY', [], today), readsClock: true },
  eager('DATEDIF', [date('start'), date('end'), UNIT], (start, end, count) =>
    start.day <= end.day
      ? Decimal.of(count(start.day, end.day))
      : new ErrorValue('#NUM!', `the start, ${start.toString()}, is after the end, ${end.toString()}`),
  ),
  eager('EDATE', [DATE, whole('months')], ({ day }, months) => dateOn(addMonths(day, months))),
];
