import type { ShownFields } from '../submission-rules.js';
import type { SqlColumn, SqlValue } from '../../../backends/connection.js';
import type { Dialect } from '../../../model/dialect.js';
import { DecimalValue, Moment, printValue, type Value, valueFromJsonText } from '../templates/template.js';

const MOST_ITEMS = 10;
const SEPARATOR = ' -- ';

const NESTED = /^(STRUCT|MAP|ARRAY|UNION)|\]$/i;

/** What to select for `valueReader` to read. */
export function fetchedAs(value: string, { type }: SqlColumn, dialect: Dialect): string {
  return NESTED.test(type) ? dialect.asJson(value) : `CAST(${value} AS ${dialect.types.text})`;
}

const READERS: readonly (readonly [RegExp, (text: string) => Value])[] = [
  // JSON has no NaN or Infinity, which a list of floats may hold.
  [
    NESTED,
    (text) =>
      valueFromJsonText(
        text.replace(/"(?:[^"\\]|\\.)*"|-?Infinity|NaN/g, (found) =>
          found.startsWith('"') ? found : `"${found}"`,
        ),
      ),
  ],
  [/INT(EGER)?$/i, BigInt],
  [/^(FLOAT|DOUBLE)$/i, (text) => Number(text.replace(/inf$/, 'Infinity'))],
  [/^DECIMAL/i, (text) => new DecimalValue(text)],
  [/^BOOLEAN$/i, (text) => text === 'true'],
  [/^DATE$/i, (text) => new Moment('date', text)],
  [/^TIMESTAMP/i, (text) => new Moment('datetime', text.replace(/\+00$/, '+00:00'))],
  [/^TIME$/i, (text) => new Moment('time', text)],
];

export function valueReader({ type }: SqlColumn): (cell: SqlValue) => Value {
  const [, read = String] = READERS.find(([pattern]) => pattern.test(type)) ?? [];
  return (cell) => (cell === null ? null : read(String(cell)));
}

/** As Python prints it, but for a `T` in a time stamp and no zeros at the end of a decimal. */
export function shownText(value: Value): string {
  if (value instanceof DecimalValue) return value.text.replace(/\.0*$|(\.\d*[1-9])0+$/, '$1');
  return value instanceof Moment ? value.text.replace(' ', 'T') : printValue(value);
}

/** Names are matched in any case, as SQL matches them. */
function memberOf(holder: Value, name: string): Value {
  if (!(holder instanceof Map)) return holder;
  if (holder.has(name)) return holder.get(name) ?? null;
  return [...holder].find(([key]) => String(key).toLowerCase() === name.toLowerCase())?.[1] ?? null;
}

export function shownValue({ within, fields, named }: ShownFields, row: Map<string, Value>): string | null {
  if (fields.length === 0) return null;
  const holder = within === undefined ? row : memberOf(row, within);
  const pick = (item: Value): Value => {
    if (!named || item === null) return memberOf(item, fields[0]);
    const pairs = fields.map((field) => `${field}=${shownText(memberOf(item, field))}`);
    return (Array.isArray(holder) ? pairs : pairs.sort()).join(', ');
  };
  const value = Array.isArray(holder) ? holder.map(pick) : pick(holder);
  if (!Array.isArray(value)) return value === null ? null : shownText(value);
  const items = [...value].sort(ascending).slice(0, MOST_ITEMS).map(shownText).filter(Boolean);
  return [...items, ...(value.length > MOST_ITEMS ? [`only first ${MOST_ITEMS} shown`] : [])].join(SEPARATOR);
}

function ascending(one: Value, other: Value): number {
  const areNumbers = [one, other].every((value) => typeof value === 'number' || typeof value === 'bigint');
  const [first, second] = [one, other].map(
    areNumbers ? Number : (value): number | string => shownText(value),
  );
  return first < second ? -1 : Number(first > second);
}
