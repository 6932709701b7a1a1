import { fieldsOf, formatMoment } from './dates.js';
import { equals } from './operators.js';
import { printValue } from './print.js';
import { type Applied, table, takes } from './signature.js';
import { TEXT_METHODS } from './text-methods.js';
import {
  Callable,
  fail,
  isWhole,
  itemsOf,
  type Key,
  keyOf,
  Missing,
  Moment,
  metered,
  textOf,
  tuple,
  typeName,
  type Value,
  wholeOf,
} from './value.js';

export const pairsOf = (dict: Value): Value[] =>
  dict instanceof Map ? itemsOf([...dict].map(tuple)) : fail(`it needs a dict and has ${typeName(dict)}`);

const DICT_METHODS = table<Applied<Map<Key, Value>>>({
  items: takes({}, pairsOf),
  keys: takes({}, itemsOf),
  values: takes({}, (dict) => [...dict.values()]),
  get: takes({ key: undefined, default: null }, (dict, key, other) =>
    dict.has(keyOf(key)) ? (dict.get(keyOf(key)) ?? null) : other,
  ),
});

const LIST_METHODS = table<Applied<Value[]>>({
  count: takes({ value: undefined }, (list, value) =>
    BigInt(list.filter((item) => equals(item, value)).length),
  ),
  index: takes({ value: undefined }, (list, value) => {
    const index = list.findIndex((item) => equals(item, value));
    return index < 0 ? fail('index finds nothing') : BigInt(index);
  }),
});

const MOMENT_METHODS = table<Applied<Moment>>({
  isoformat: takes({}, ({ text }) => text.replace(' ', 'T')),
  strftime: takes({ format: undefined }, (moment, format) => formatMoment(moment, textOf(format))),
  date: takes({}, ({ text }) => new Moment('date', text.slice(0, 10))),
});

function bound<Subject extends Value>(
  subject: Subject,
  method: Applied<Subject> | undefined,
): Value | undefined {
  return method && new Callable((positional, keywords) => method(metered(subject), positional, keywords));
}

function builtIn(subject: Value, name: string): Value | undefined {
  if (typeof subject === 'string') return bound(subject, TEXT_METHODS.get(name));
  if (subject instanceof Map) return bound(subject, DICT_METHODS.get(name));
  if (Array.isArray(subject)) return bound(subject, LIST_METHODS.get(name));
  if (!(subject instanceof Moment)) return undefined;
  const field = fieldsOf(subject).get(name);
  return field === undefined ? bound(subject, MOMENT_METHODS.get(name)) : BigInt(field);
}

function stored(subject: Value, key: Value): Value | undefined {
  if (subject instanceof Missing) fail(`it reads a part of ${typeName(subject)}`);
  if (subject instanceof Map) return subject.get(keyOf(key));
  if (!isWhole(key)) return undefined;
  if (typeof subject === 'string') return itemsOf(subject).at(Number(key));
  return Array.isArray(subject) ? subject.at(Number(key)) : undefined;
}

/** `subject[key]`, which falls back on a method. */
export function itemOf(subject: Value, key: Value): Value {
  const item = stored(subject, key);
  if (item !== undefined) return item;
  return (typeof key === 'string' ? builtIn(subject, key) : undefined) ?? new Missing(printValue(key));
}

/** `subject.name`, which falls back on an item. */
export const attributeOf = (subject: Value, name: string): Value =>
  builtIn(subject, name) ?? itemOf(subject, name);

export function sliceOf(subject: Value, [start, stop, step = null]: Value[]): Value {
  if (typeof subject !== 'string' && !Array.isArray(subject)) fail(`it slices ${typeName(subject)}`);
  const [items, stride] = [itemsOf(subject), wholeOf(step ?? 1n)];
  if (stride === 0) fail('a slice has a step of zero');
  const place = (end: Value): number | undefined =>
    end === null ? undefined : stride > 0 ? wholeOf(end) : -wholeOf(end) - 1;
  const picked = (stride > 0 ? items : items.reverse())
    .slice(place(start), place(stop))
    .filter((_, index) => index % stride === 0);
  if (typeof subject === 'string') return picked.map(textOf).join('');
  return Object.isFrozen(subject) ? tuple(picked) : picked;
}
