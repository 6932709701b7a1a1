import type { Call } from '../call.js';
import { zoned } from './date-parts.js';

const ELEMENT = /%(?:E(?:[*\d]S|4Y|z)|[^]?)|[^%]+/g;
const SHARED = /^(%[aAbBdHIjmMpSyY%]|[^%]+)$/;
const SHORTHANDS: Readonly<Record<string, string>> = {
  '%F': '%Y-%m-%d',
  '%T': '%H:%M:%S',
  '%X': '%H:%M:%S',
  '%R': '%H:%M',
  '%D': '%m/%d/%y',
  '%x': '%m/%d/%y',
  '%h': '%b',
  '%E4Y': '%Y',
  '%n': '\n',
  '%t': '\t',
};

/** Each form that an element may take in text. */
const READ_AS: Readonly<Record<string, readonly string[]>> = {
  '%e': ['%d'],
  '%k': ['%H'],
  '%l': ['%I'],
  '%b': ['%b', '%B'],
  '%B': ['%B', '%b'],
  '%z': ['%z', 'Z'],
  '%Ez': ['%z', 'Z'],
  '%Z': ['%Z'],
};

function elementsOf(call: Call): string[] {
  return call.requiredLiteral(0, 'format').match(ELEMENT) ?? [];
}

function shared(call: Call, element: string): string {
  if (SHARED.test(element)) return element;
  if (element.startsWith('%') && Object.hasOwn(SHORTHANDS, element)) return SHORTHANDS[element];
  throw call.refuse(`Do without ${element}.`);
}

export function parseTime(call: Call, type: string): string {
  call.expect(2, type === 'TIMESTAMPTZ' ? 3 : 2);
  const elements = elementsOf(call);
  if (elements.join() === '%s')
    return call.fill(`CAST(make_timestamp(CAST($1 AS BIGINT) * 1000000) AS ${type})`, [call.value(1)]);
  let formats = [''];
  for (const element of elements) {
    let forms = Object.hasOwn(READ_AS, element) ? READ_AS[element] : undefined;
    forms ??= /^%E.S$/.test(element) ? ['%S.%f', '%S'] : [shared(call, element)];
    formats = formats.flatMap((format) => forms.map((form) => format + form));
    if (formats.length > 16) throw call.refuse();
  }
  // Where the format has no year, BigQuery takes 1970 and DuckDB 1900.
  const hasYear = /%y/i.test(formats[0].replaceAll('%%', ''));
  const texts = formats.map((format) => call.writer.dialect.text(hasYear ? format : `%Y ${format}`));
  const list = texts.map((_, index) => `$${index + 3}`).join(', ');
  let time = `strptime(${hasYear ? '$1' : "'1970 ' || $1"}, [${list}])`;
  const zone = call.parts.length > 2 ? call.value(2) : 'NULL';
  if (call.parts.length > 2 && !elements.some((element) => /^%E?z$/i.test(element)))
    time = zoned('from local', time, '$2', zone);
  else if (type === 'TIME') time = `CAST(${time} AS TIMESTAMP)`;
  // DuckDB reads these words whatever the format.
  const isWord = "regexp_matches($1, '(?i)infinity|epoch')";
  return call.fill(
    `CASE WHEN ${isWord} THEN FAIL('Not a valid date: ' || $1) ELSE CAST(${time} AS ${type}) END`,
    [call.value(1), zone, ...texts],
  );
}

export function formatTime(call: Call, instant: string): string {
  call.expect(2, 3);
  const zone = call.parts.length > 2 ? call.value(2) : undefined;
  const time = zone === undefined ? `CAST(${instant} AS TIMESTAMP)` : zoned('to local', instant, '$2', zone);
  const values = [call.value(1), zone ?? 'NULL'];
  const print = (format: string): string =>
    `strftime(${time}, $${values.push(call.writer.dialect.text(format))})`;
  const special = (element: string): string | undefined => {
    const digits = /^%E([1-6])S$/.exec(element)?.[1];
    if (digits) return `left(${print('%S.%f')}, ${3 + Number(digits)})`;
    if (element === '%E*S') return `rtrim(rtrim(${print('%S.%f')}, '0'), '.')`;
    if (element === '%e') return `lpad(${print('%-d')}, 2, ' ')`;
    if (element === '%Q') return `CAST(quarter(${time}) AS VARCHAR)`;
    if (element === '%s') return `CAST(CAST(floor(epoch(${instant})) AS BIGINT) AS VARCHAR)`;
    if (/^%[GUVWuw]$/.test(element)) return print(element);
    const utc = new Map([
      ['%z', "'+0000'"],
      ['%Ez', "'+00:00'"],
      ['%Z', "'UTC'"],
    ]);
    return zone === undefined ? utc.get(element) : undefined;
  };
  const parts: string[] = [];
  let pending = '';
  for (const element of elementsOf(call)) {
    const sql = special(element);
    if (sql === undefined) pending += shared(call, element);
    else {
      parts.push(...(pending ? [print(pending)] : []), sql);
      pending = '';
    }
  }
  if (pending || parts.length === 0) parts.push(print(pending));
  return call.fill(parts.join(' || '), values);
}
