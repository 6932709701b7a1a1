import type { Call, Rules } from '../call.js';
import { clockLiteral } from '../clock.js';
import { keyOf, splitAt } from '../nodes.js';
import { castTemplate } from './casts.js';
import { formatTime, parseTime } from './date-formats.js';
import { extracted, readPart, truncated, zoned } from './date-parts.js';

const TYPES = { DATE: 'DATE', DATETIME: 'TIMESTAMP', TIMESTAMP: 'TIMESTAMPTZ', TIME: 'TIME' } as const;

type Family = keyof typeof TYPES;

const MICROSECONDS: Readonly<Record<string, number>> = {
  MICROSECOND: 1,
  MILLISECOND: 1e3,
  SECOND: 1e6,
  MINUTE: 6e7,
  HOUR: 36e8,
  DAY: 864e8,
};

/** A function follows the type of its argument, whatever its name says. Only a literal takes the type in the name. */
function typed(call: Call, position: number, family: Family): string {
  const sql = call.value(position);
  return call.literal(position) !== undefined || sql === 'NULL' ? `CAST(${sql} AS ${TYPES[family]})` : sql;
}

const plain = (time: string, family: Family): string =>
  family === 'TIME' ? `(DATE '1970-01-01' + ${time})` : `CAST(${time} AS TIMESTAMP)`;

const result = (time: string, family: Family): string =>
  family === 'DATE' ? `cast_to_type(${time}, $1)` : `CAST(${time} AS ${TYPES[family]})`;

function move(call: Call, family: Family, sign: string): string {
  call.expect(2);
  if (keyOf(call.parts[1][0]) !== 'INTERVAL') throw call.refuse('Write the amount as INTERVAL 1 DAY.');
  const time = family === 'DATE' ? '$1' : plain('$1', family);
  return call.fill(result(`${time} ${sign} $2`, family), [typed(call, 0, family), call.value(1)]);
}

function truncate(call: Call, family: Family): string {
  call.expect(2, family === 'TIME' ? 2 : 3);
  const [time, part] = [typed(call, 0, family), readPart(call, call.parts[1])];
  if (call.parts.length === 2) {
    const start =
      family === 'DATE' ? '$1' : plain(family === 'TIMESTAMP' ? 'CAST($1 AS TIMESTAMPTZ)' : '$1', family);
    return call.fill(result(truncated(call, start, part), family), [time]);
  }
  const zone = call.value(2);
  return call.fill(
    zoned('from local', truncated(call, zoned('to local', '$1', '$2', zone), part), '$2', zone),
    [time, zone],
  );
}

/** Between TIMESTAMPs, whole units that have passed are counted. Between other types, boundaries are. */
function difference(call: Call, family: Family): string {
  call.expect(3);
  const part = readPart(call, call.parts[2]);
  const [end, start] = ['$1', '$2'].map((time) => truncated(call, plain(time, family), part));
  let sql = `date_diff('${part.unit.toLowerCase()}', ${start}, ${end})`;
  if (part.unit.endsWith('WEEK')) sql = `date_diff('day', ${start}, ${end}) // 7`;
  if (part.unit === 'ISOYEAR') sql = `isoyear(${end}) - isoyear(${start})`;
  if (family !== 'TIME' && Object.hasOwn(MICROSECONDS, part.unit)) {
    const types = `'TIMESTAMP WITH TIME ZONE'${family === 'TIMESTAMP' ? ", 'VARCHAR'" : ''}`;
    const elapsed = `(epoch_us(CAST($1 AS TIMESTAMPTZ)) - epoch_us(CAST($2 AS TIMESTAMPTZ))) // ${MICROSECONDS[part.unit]}`;
    sql = `CASE WHEN typeof($1) IN (${types}) OR typeof($2) IN (${types}) THEN ${elapsed} ELSE ${sql} END`;
  }
  return call.fill(sql, [typed(call, 0, family), typed(call, 1, family)]);
}

function extract(call: Call): string {
  const [part = [], source, extra] = splitAt(call.items, 'FROM');
  if (!source?.length || extra) throw call.refuse('Write it as EXTRACT(YEAR FROM value).');
  const [time, zoneClause] = splitAt(source, 'AT');
  const values = [time, ...(zoneClause ? [zoneClause.slice(2)] : [])].map((items) => call.writer.all(items));
  if (time.length === 1 && time[0].kind === 'text') values[0] = `CAST(${values[0]} AS TIMESTAMPTZ)`;
  return call.fill(
    extracted(call, zoneClause ? zoned('to local', '$1', '$2', values[1]) : '$1', readPart(call, part)),
    values,
  );
}

function lastDay(call: Call): string {
  call.expect(1, 2);
  const part = call.parts.length > 1 ? readPart(call, call.parts[1]) : { unit: 'MONTH', firstDay: 0 };
  if (!/WEEK$|^(MONTH|QUARTER|YEAR)$/.test(part.unit)) throw call.refuse();
  const start = truncated(call, plain('$1', 'DATE'), part);
  return call.fill(`CAST(${start} + INTERVAL 1 ${part.unit.replace('ISO', '')} AS DATE) - 1`, [
    call.value(0),
  ]);
}

const local = (call: Call, type: string): string =>
  call.fill(`CAST(${zoned('to local', '$1', '$2', call.value(1))} AS ${type})`, call.values());

function current(call: Call, family: Family): string {
  call.expect(0, family === 'TIMESTAMP' ? 0 : 1);
  const now = (key: string): string => String(clockLiteral(key, call.writer.scope.now));
  if (call.parts.length === 0) return now(`CURRENT_${family}`);
  const zone = call.value(0);
  return call.fill(`CAST(${zoned('to local', '$1', '$2', zone)} AS ${TYPES[family]})`, [now('NOW'), zone]);
}

function ofFamily(family: Family): Rules {
  const instant = family === 'TIME' ? plain('CAST($1 AS TIME)', family) : 'CAST($1 AS TIMESTAMPTZ)';
  return {
    [`${family}_ADD`]: (call) => move(call, family, '+'),
    [`${family}_SUB`]: (call) => move(call, family, '-'),
    [`${family}_TRUNC`]: (call) => truncate(call, family),
    [`${family}_DIFF`]: (call) => difference(call, family),
    [`PARSE_${family}`]: (call) => parseTime(call, TYPES[family]),
    [`FORMAT_${family}`]: (call) => formatTime(call, instant),
    [`CURRENT_${family}`]: (call) => current(call, family),
  };
}

const sinceEpoch = (microseconds: number): string =>
  `CAST(make_timestamp(CAST($1 AS BIGINT) * ${microseconds}) AS TIMESTAMPTZ)`;
const unixTime = (unit: string, microseconds: number): string =>
  `epoch_us(date_trunc('${unit}', CAST(CAST($1 AS TIMESTAMPTZ) AS TIMESTAMP))) // ${microseconds}`;

export const DATE_FUNCTIONS: Rules = {
  ...ofFamily('DATE'),
  ...ofFamily('DATETIME'),
  ...ofFamily('TIMESTAMP'),
  ...ofFamily('TIME'),
  EXTRACT: extract,
  LAST_DAY: lastDay,
  DATE: (call) => {
    // Unlike a cast, it takes the text of a timestamp.
    const ofOne = `CAST(${castTemplate('TIMESTAMPTZ')} AS DATE)`;
    return call.parts.length === 2 ? local(call, 'DATE') : call.apply([ofOne, 'make_date($1, $2, $3)']);
  },
  TIME: (call) =>
    call.parts.length === 2
      ? local(call, 'TIME')
      : call.apply([castTemplate('TIME'), 'make_time($1, $2, $3)']),
  DATETIME: (call) => {
    if (call.parts.length !== 2)
      return call.apply([castTemplate('TIMESTAMP'), 'make_timestamp($1, $2, $3, $4, $5, $6)']);
    if (/^\D/.test(call.literal(1) ?? '')) return local(call, 'TIMESTAMP');
    return call.apply('CAST($1 AS DATE) + CAST($2 AS TIME)');
  },
  TIMESTAMP: (call) =>
    call.parts.length === 2
      ? call.fill(zoned('from local', '$1', '$2', call.value(1)), call.values())
      : call.apply(castTemplate('TIMESTAMPTZ')),
  STRING:
    "CASE WHEN typeof($1) = 'JSON' THEN json_extract_string(CAST($1 AS VARCHAR), '$') ELSE CAST($1 AS VARCHAR) END",
  UNIX_DATE: "CAST($1 AS DATE) - DATE '1970-01-01'",
  DATE_FROM_UNIX_DATE: "DATE '1970-01-01' + CAST($1 AS INTEGER)",
  UNIX_SECONDS: unixTime('second', 1e6),
  UNIX_MILLIS: unixTime('millisecond', 1e3),
  UNIX_MICROS: unixTime('microsecond', 1),
  TIMESTAMP_SECONDS: sinceEpoch(1e6),
  TIMESTAMP_MILLIS: sinceEpoch(1e3),
  TIMESTAMP_MICROS: sinceEpoch(1),
};
