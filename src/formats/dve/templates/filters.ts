import { addMonths, daysBetween } from './dates.js';
import { fixed, pad, percentFormat } from './format.js';
import { atPath, LIST_FILTERS } from './list-filters.js';
import { calculate, compare } from './operators.js';
import { printValue } from './print.js';
import { type Applied, table, takes } from './signature.js';
import { capitalize, join, replace, strip } from './text-methods.js';
import {
  DecimalValue,
  fail,
  isNumeric,
  isTruthy,
  isWhole,
  itemsOf,
  Missing,
  numberOf,
  metered,
  tuple,
  typeName,
  type Value,
  wholeOf,
} from './value.js';

const onText = (apply: (text: string) => Value): Applied => takes({}, (value) => apply(printValue(value)));

function parsed(value: Value): number | undefined {
  if (value instanceof Missing || isNumeric(value)) return numberOf(value);
  return typeof value === 'string' && /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(value.trim())
    ? Number(value)
    : undefined;
}

function toWhole(value: Value, other: Value): Value {
  if (isWhole(value) || (typeof value === 'string' && /^[-+]?\d{1,999}$/.test(value))) return BigInt(value);
  const number = parsed(value) ?? NaN;
  return Number.isFinite(number) ? BigInt(Math.trunc(number)) : other;
}

function round(value: Value, precision: Value, method: Value): Value {
  const [number, places] = [numberOf(value), wholeOf(precision)];
  if (method === 'ceil' || method === 'floor') return Math[method](number * 10 ** places) / 10 ** places;
  const text =
    places < 0 ? String(Number(fixed(number / 10 ** -places, 0)) * 10 ** -places) : fixed(number, places);
  if (value instanceof DecimalValue) return new DecimalValue(text);
  return isWhole(value) ? toWhole(places < 0 ? text : value, value) : Number(text);
}

function toJson(value: Value): string {
  if (Array.isArray(value)) return `[${join(value.map(toJson), ', ')}]`;
  if (value instanceof Map) {
    const pairs = [...value].sort(([left], [right]) => compare(left, right));
    const members = pairs.map(([key, item]) => `${toJson(printValue(key))}: ${toJson(item)}`);
    return `{${join(members, ', ')}}`;
  }
  if (typeof value === 'string')
    return JSON.stringify(value).replace(
      /[<>&'\u0080-\uffff]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  if (value === null || typeof value === 'boolean') return String(value);
  return isNumeric(value) ? printValue(value) : fail(`${typeName(value)} cannot be written as JSON`);
}

function truncate(value: Value, ...[length, killWords, ending, leeway]: Value[]): string {
  const [characters, end] = [[...printValue(value)], printValue(ending)];
  if (characters.length <= wholeOf(length) + wholeOf(leeway)) return characters.join('');
  const kept = characters.slice(0, wholeOf(length) - end.length).join('');
  return (isTruthy(killWords) || !kept.includes(' ') ? kept : kept.slice(0, kept.lastIndexOf(' '))) + end;
}

const map: Applied = (items, [name, ...rest], keywords) => {
  if (name !== undefined)
    return itemsOf(items).map((item) =>
      metered(filterNamed(printValue(name))(metered(item), rest, keywords)),
    );
  const found = itemsOf(items).map((item) => atPath(item, keywords.get('attribute') ?? null));
  return found.map((item) => (item instanceof Missing ? (keywords.get('default') ?? item) : item));
};

const withDefault = takes({ default_value: '', boolean: false }, (value, other, whenFalsy) =>
  value instanceof Missing || (isTruthy(whenFalsy) && !isTruthy(value)) ? other : value,
);

const ENTITIES = table({ '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&#34;', "'": '&#39;' });
const escape = onText((text) => text.replace(/[&<>"']/g, (character) => ENTITIES.get(character) ?? ''));

const FILTERS = table<Applied>({
  ...LIST_FILTERS,
  map,
  default: withDefault,
  d: withDefault,
  escape,
  e: escape,
  string: onText(String),
  safe: onText(String),
  upper: onText((text) => text.toUpperCase()),
  lower: onText((text) => text.toLowerCase()),
  capitalize: onText(capitalize),
  title: onText((text) => text.replace(/[^-\s({[<]+/g, capitalize)),
  wordcount: onText((text) => BigInt(text.match(/[\p{L}\p{N}_]+/gu)?.length ?? 0)),
  trim: takes({ chars: null }, (value, characters) => strip(printValue(value), characters)),
  center: takes({ width: 80n }, (value, width) => pad(printValue(value), wholeOf(width), '^')),
  truncate: takes({ length: 255n, killwords: false, end: '...', leeway: 5n }, truncate),
  replace: takes({ old: undefined, new: undefined, count: null }, (value, old, fresh, count) =>
    replace(printValue(value), printValue(old), printValue(fresh), wholeOf(count ?? -1n)),
  ),
  format: (value, positional, keywords) =>
    percentFormat(printValue(value), keywords.size > 0 ? new Map(keywords) : tuple(positional)),
  tojson: takes({}, toJson),
  int: takes({ default: 0n }, toWhole),
  float: takes({ default: 0 }, (value, other) => parsed(value) ?? other),
  abs: takes({}, (value) => calculate('*', value, numberOf(value) < 0 ? -1n : 1n)),
  round: takes({ precision: 0n, method: 'common' }, round),
  add_months: takes({ n_months: undefined }, (date, months) => addMonths(date, wholeOf(months))),
  add_years: takes({ n_years: undefined }, (date, years) => addMonths(date, 12 * wholeOf(years))),
  days_until: takes({ end_date: undefined, include_end: true }, (start, end, withEnd) =>
    BigInt(daysBetween(start, end) + wholeOf(withEnd)),
  ),
});

export const filterNamed = (name: string): Applied =>
  FILTERS.get(name) ?? fail(`there is no filter named ${name}`);
