import { itemOf, pairsOf } from './members.js';
import { calculate, compare, equals } from './operators.js';
import { printValue } from './print.js';
import { type Applied, takes } from './signature.js';
import { testNamed } from './tests.js';
import { join } from './text-methods.js';
import { isTruthy, itemsOf, Missing, metered, type Value, wholeOf } from './value.js';

export function atPath(item: Value, path: Value): Value {
  const keys = path === null ? [] : printValue(metered(path)).split('.');
  return keys.reduce((value, key) => itemOf(value, /^\d{1,9}$/.test(key) ? BigInt(key) : key), item);
}

function sortKey(item: Value, caseSensitive: Value, path: Value): Value {
  const key = atPath(item, path);
  return typeof key === 'string' && !isTruthy(caseSensitive) ? metered(key).toLowerCase() : key;
}

const sorted = (items: Value, reverse: Value, cased: Value, path: Value): Value[] =>
  itemsOf(items).sort(
    (left, right) =>
      (isTruthy(reverse) ? -1 : 1) * compare(sortKey(left, cased, path), sortKey(right, cased, path)),
  );

const firstOf = (items: Value[]): Value => (items.length > 0 ? items[0] : new Missing());

const selecting =
  (wanted: boolean, byAttribute: boolean): Applied =>
  (items, positional, keywords) => {
    const [path, name, ...rest] = byAttribute ? positional : [null, ...positional];
    const test = name === undefined ? isTruthy : testNamed(printValue(name));
    return itemsOf(items).filter(
      (item) => test(metered(atPath(item, path ?? null)), rest, keywords) === wanted,
    );
  };

const BY = { case_sensitive: false, attribute: null };
const length = takes({}, (items) => BigInt(itemsOf(items).length));

export const LIST_FILTERS: Record<string, Applied> = {
  length,
  count: length,
  list: takes({}, itemsOf),
  items: takes({}, (dict) => (dict instanceof Missing ? [] : pairsOf(dict))),
  first: takes({}, (items) => firstOf(itemsOf(items))),
  last: takes({}, (items) => firstOf(itemsOf(items).slice(-1))),
  reverse: takes({}, (items) =>
    typeof items === 'string' ? [...items].reverse().join('') : itemsOf(items).reverse(),
  ),
  join: takes({ d: '', attribute: null }, (items, separator, path) =>
    join(
      itemsOf(items).map((item) => printValue(atPath(item, path))),
      printValue(separator),
    ),
  ),
  sort: takes({ reverse: false, ...BY }, sorted),
  dictsort: takes({ case_sensitive: false, by: 'key', reverse: false }, (dict, cased, by, reverse) =>
    sorted(pairsOf(dict), reverse, cased, by === 'key' ? 0n : 1n),
  ),
  min: takes(BY, (items, cased, path) => firstOf(sorted(items, false, cased, path))),
  max: takes(BY, (items, cased, path) => firstOf(sorted(items, true, cased, path))),
  unique: takes(BY, (items, cased, path) => {
    const keys = itemsOf(items).map((item) => sortKey(item, cased, path));
    return itemsOf(items).filter((_, index) => keys.findIndex((key) => equals(key, keys[index])) === index);
  }),
  sum: takes({ attribute: null, start: 0n }, (items, path, start) =>
    itemsOf(items).reduce((total, item) => metered(calculate('+', total, atPath(item, path))), start),
  ),
  batch: takes({ linecount: undefined }, (items, count) => {
    const [all, size] = [itemsOf(items), Math.max(1, wholeOf(count))];
    return all.flatMap((_, index) => (index % size === 0 ? [all.slice(index, index + size)] : []));
  }),
  select: selecting(true, false),
  reject: selecting(false, false),
  selectattr: selecting(true, true),
  rejectattr: selecting(false, true),
};
