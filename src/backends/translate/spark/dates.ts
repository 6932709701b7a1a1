import type { Call, Rules } from '../call.js';
import { clockLiteral } from '../clock.js';
import { keyOf } from '../nodes.js';
import { asDate, asTimestamp, asWhole } from './casts.js';
import { formatting, parsing } from './date-patterns.js';

const [DATE, OTHER_DATE] = [asDate('$1'), asDate('$2')];
const [TIME, OTHER_TIME] = [asTimestamp('$1'), asTimestamp('$2')];

const FIELDS: Readonly<Record<string, string>> = {
  YEAR: `year(${DATE})`,
  QUARTER: `quarter(${DATE})`,
  MONTH: `month(${DATE})`,
  DAY: `day(${DATE})`,
  DAYOFMONTH: `day(${DATE})`,
  DAYOFYEAR: `dayofyear(${DATE})`,
  DAYOFWEEK: `dayofweek(${DATE}) + 1`,
  WEEKDAY: `isodow(${DATE}) - 1`,
  WEEKOFYEAR: `weekofyear(${DATE})`,
  HOUR: `hour(${TIME})`,
  MINUTE: `minute(${TIME})`,
  SECOND: `second(${TIME})`,
};

const SYNONYMS = new Map(
  Object.entries({
    YYYY: 'YEAR',
    YY: 'YEAR',
    MM: 'MONTH',
    MON: 'MONTH',
    DD: 'DAY',
    DOW: 'DAYOFWEEK',
    DOY: 'DAYOFYEAR',
  }),
);
const unitOf = (text: string): string =>
  SYNONYMS.get(text.toUpperCase()) ?? text.toUpperCase().replace(/S$/, '');

function extract(call: Call, unit: string, value: string): string {
  const field = unit === 'WEEK' ? 'WEEKOFYEAR' : unit;
  if (!Object.hasOwn(FIELDS, field)) throw call.refuse('Name a part such as YEAR, MONTH or DAY.');
  return call.fill(field === 'SECOND' ? `microsecond(${TIME}) / 1e6` : FIELDS[field], [value]);
}

function truncate(call: Call, unitAt: number, units: RegExp, type: string): string {
  call.expect(2);
  const unit = unitOf(call.requiredLiteral(unitAt, 'unit'));
  if (!units.test(unit)) throw call.refuse("Name a unit such as 'YEAR' or 'MONTH'.");
  return call.fill(`CAST(date_trunc('${unit}', ${TIME}) AS ${type})`, [call.value(1 - unitAt)]);
}

/** Whole where the days of the month are the same or both the last. Otherwise a month counts 31 days. */
function monthsBetween(call: Call): string {
  call.expect(2, 3);
  const [end, start] = ['__times[1]', '__times[2]'];
  const isLast = (time: string): string => `day(${time}) = day(last_day(${time}))`;
  const seconds = (time: string): string => `date_diff('second', date_trunc('month', ${time}), ${time})`;
  const months =
    `date_diff('month', ${start}, ${end}) + CASE WHEN day(${end}) = day(${start}) OR (${isLast(end)} AND ${isLast(start)}) ` +
    `THEN 0 ELSE (${seconds(end)} - ${seconds(start)}) / 2678400 END`;
  const result = keyOf(call.parts.at(2)?.[0]) === 'FALSE' ? months : `round(${months}, 8)`;
  return call.fill(`list_transform([[${TIME}, ${OTHER_TIME}]], lambda __times: ${result})[1]`, call.values());
}

const clock = (key: string) => (call: Call) => call.apply(clockLiteral(key, call.writer.scope.now) ?? '');
const addDays = `${DATE} + ${asWhole('$2')}`;
const daysBetween = `date_diff('day', ${OTHER_DATE}, ${DATE})`;

function datePart(call: Call): string {
  call.expect(2);
  return extract(call, unitOf(call.requiredLiteral(0, 'part')), call.value(1));
}

export const DATE_FUNCTIONS: Rules = {
  ...FIELDS,
  CURRENT_DATE: clock('CURRENT_DATE'),
  CURDATE: clock('CURRENT_DATE'),
  CURRENT_TIMESTAMP: clock('LOCALTIMESTAMP'),
  LOCALTIMESTAMP: clock('LOCALTIMESTAMP'),
  NOW: clock('LOCALTIMESTAMP'),
  TO_DATE: (call) =>
    call.parts.length === 1 ? call.apply(DATE) : parsing(call, (time) => `CAST(${time} AS DATE)`),
  TO_TIMESTAMP: (call) => parsing(call, String),
  TRY_TO_TIMESTAMP: (call) => parsing(call, String),
  UNIX_TIMESTAMP: (call) =>
    call.parts.length === 0
      ? String(Math.floor(call.writer.scope.now.getTime() / 1000))
      : parsing(call, (time) => `CAST(floor(epoch(${time})) AS BIGINT)`),
  DATE_FORMAT: formatting,
  FROM_UNIXTIME: formatting,
  DATEDIFF: daysBetween,
  DATE_DIFF: daysBetween,
  DATE_ADD: addDays,
  DATEADD: addDays,
  DATE_SUB: `${DATE} - ${asWhole('$2')}`,
  ADD_MONTHS: `CAST(${DATE} + to_months(${asWhole('$2')}) AS DATE)`,
  MONTHS_BETWEEN: monthsBetween,
  LAST_DAY: `last_day(${DATE})`,
  MAKE_DATE: `TRY_CAST(${['$1', '$2', '$3'].map((part) => asWhole(part)).join(" || '-' || ")} AS DATE)`,
  TRUNC: (call) => truncate(call, 1, /^(YEAR|QUARTER|MONTH|WEEK)$/, 'DATE'),
  DATE_TRUNC: (call) => truncate(call, 0, /^(YEAR|QUARTER|MONTH|WEEK|DAY|HOUR|MINUTE|SECOND)$/, 'TIMESTAMP'),
  DATE_PART: datePart,
  DATEPART: datePart,
  EXTRACT: (call) => {
    if (keyOf(call.items[1]) !== 'FROM') throw call.refuse('Write it as EXTRACT(YEAR FROM value).');
    return extract(call, unitOf(keyOf(call.items[0])), call.writer.all(call.items.slice(2)));
  },
};
