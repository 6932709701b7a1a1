import type { Call, Rules } from '../call.js';
import { isGroup, isName, keyOf, type Node } from '../nodes.js';

// With ANSI mode off, Spark converts an argument to the type that it needs, and gives NULL where it cannot.
// Types are not known here, so the SQL asks `typeof`, which DuckDB settles before it reads a row.

export const asText = (value: string): string => `CAST(${value} AS VARCHAR)`;
export const isText = (value: string): string => `typeof(${value}) = 'VARCHAR'`;
const trimmed = (value: string): string => `trim(${asText(value)}, ' ' || chr(9) || chr(10) || chr(13))`;

const fromText = (value: string, text: string, type: string, cast = 'TRY_CAST'): string =>
  `CASE WHEN ${isText(value)} THEN TRY_CAST(${text} AS ${type}) ELSE ${cast}(${value} AS ${type}) END`;

/** DuckDB would read `1_000`. */
const numberText = (value: string): string => `replace(${trimmed(value)}, '_', '?')`;
export const asDouble = (value: string): string => fromText(value, numberText(value), 'DOUBLE', 'CAST');

/** The digits before the point, since DuckDB would round and read exponents. */
export const wholeText = (value: string): string =>
  String.raw`regexp_extract(regexp_replace(${trimmed(value)}, '^([+-]?)\.', '\10.'), '^([+-]?\d+)(\.\d*)?$', 1)`;

export const asWhole = (value: string, type = 'INTEGER'): string =>
  `CASE WHEN ${isText(value)} OR typeof(${value}) LIKE 'DECIMAL%' THEN TRY_CAST(${wholeText(value)} AS ${type}) ` +
  `WHEN typeof(${value}) IN ('DOUBLE', 'FLOAT') THEN TRY_CAST(trunc(TRY_CAST(${value} AS DOUBLE)) AS ${type}) ` +
  `WHEN typeof(${value}) LIKE 'TIMESTAMP%' THEN TRY_CAST(floor(epoch(TRY_CAST(${value} AS TIMESTAMP))) AS ${type}) ` +
  `ELSE TRY_CAST(${value} AS ${type}) END`;

/** A year alone, or a year and a month, is its first day. */
const withDay = (value: string): string =>
  String.raw`regexp_replace(regexp_replace(${trimmed(value)}, '^\d{4}$', '\0-01'), '^\d{4}-\d\d?$', '\0-01')`;
const DAY = String.raw`^(\d{4}-\d\d?-\d\d?)([ T].*)?$`;

export const asDate = (value: string): string =>
  fromText(value, `regexp_extract(${withDay(value)}, '${DAY}', 1)`, 'DATE', 'CAST');

export const asTimestamp = (value: string): string =>
  `CASE WHEN ${isText(value)} THEN CAST(TRY_CAST(regexp_extract(${withDay(value)}, '${DAY}') AS TIMESTAMPTZ) AS TIMESTAMP) ` +
  `WHEN typeof(${value}) IN ('INTEGER', 'BIGINT', 'DOUBLE') THEN CAST(to_timestamp(TRY_CAST(${value} AS DOUBLE)) AS TIMESTAMP) ` +
  `ELSE CAST(${value} AS TIMESTAMP) END`;

const TYPES = new Map(
  Object.entries({
    VARCHAR: 'STRING VARCHAR CHAR',
    TINYINT: 'TINYINT BYTE',
    SMALLINT: 'SMALLINT SHORT',
    INTEGER: 'INT INTEGER',
    BIGINT: 'BIGINT LONG',
    FLOAT: 'FLOAT REAL',
    DOUBLE: 'DOUBLE',
    DECIMAL: 'DECIMAL DEC NUMERIC',
    BOOLEAN: 'BOOLEAN',
    DATE: 'DATE',
    TIMESTAMP: 'TIMESTAMP TIMESTAMP_NTZ TIMESTAMP_LTZ',
  }).flatMap(([type, names]) => names.split(' ').map((name) => [name, type])),
);

/** A template for `Call.fill` that converts `$1`. */
function conversion(nodes: readonly Node[], call: Call, depth = 0): string {
  const [first, size] = [nodes.at(0), nodes.at(1)];
  const name = isName(first) ? first.value.toUpperCase() : '';
  if (name === 'ARRAY' && keyOf(size) === '<' && keyOf(nodes.at(-1)) === '>' && depth === 0)
    return `list_transform($1, lambda __item: ${conversion(nodes.slice(2, -1), call, 1).replaceAll('$1', '__item')})`;
  const type = TYPES.get(name);
  if (!type || nodes.length > (isGroup(size, '(') ? 2 : 1))
    throw call.refuse('Cast to a plain type, or to an array of one.');
  if (type === 'VARCHAR') return asText('$1');
  if (type === 'DATE') return asDate('$1');
  if (type === 'TIMESTAMP') return asTimestamp('$1');
  if (type.includes('INT')) return asWhole('$1', type);
  if (type === 'BOOLEAN') return fromText('$1', trimmed('$1'), type);
  const digits = isGroup(size, '(')
    ? size.items.flatMap((node) => (node.kind === 'number' ? [node.value] : []))
    : [];
  const target = type === 'DECIMAL' ? `DECIMAL(${digits.at(0) ?? 10}, ${digits.at(1) ?? 0})` : type;
  return fromText('$1', numberText('$1'), target);
}

function cast(call: Call, isStrict: boolean): string {
  const at = call.items.findLastIndex((node) => keyOf(node) === 'AS');
  if (at < 1) throw call.refuse('Write it as CAST(value AS type).');
  const type = call.items.slice(at + 1);
  const template = conversion(type, call);
  const refusesPoint = isStrict && TYPES.get(keyOf(type[0]))?.includes('INT');
  const guarded = `CASE WHEN NOT (${isText('$1')} AND contains(${asText('$1')}, '.')) THEN ${template} END`;
  return call.fill(refusesPoint ? guarded : template, [call.writer.all(call.items.slice(0, at))]);
}

export const CASTS: Rules = {
  CAST: (call) => cast(call, false),
  TRY_CAST: (call) => cast(call, true),
  ...Object.fromEntries(
    'STRING TINYINT SMALLINT INT BIGINT FLOAT DOUBLE DECIMAL BOOLEAN DATE TIMESTAMP'
      .split(' ')
      .map((name) => [
        name,
        (call: Call) => call.apply(conversion([{ kind: 'word', value: name, start: 0, end: 0 }], call)),
      ]),
  ),
};
