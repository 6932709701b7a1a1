import type { Key, Value } from './value.js';

/** For parsed JSON, which no longer tells 5.0 from 5: a whole number becomes an int. */
export function valueFromJson(json: unknown): Value {
  if (typeof json === 'number') return Number.isSafeInteger(json) ? BigInt(json) : json;
  if (typeof json === 'string' || typeof json === 'boolean' || typeof json === 'bigint') return json;
  if (Array.isArray(json)) return json.map(valueFromJson);
  if (typeof json !== 'object' || json === null) return null;
  return new Map<Key, Value>(Object.entries(json).map(([key, item]) => [key, valueFromJson(item)]));
}

/** Keeps 5.0 apart from 5, every digit of an int, and the order of keys. Throws as `JSON.parse` does. */
export function valueFromJsonText(text: string): Value {
  JSON.parse(text);
  const open: Value[][] = [[]];
  for (const [token] of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[-+.\w]+/g)) {
    if (token === '[' || token === '{') open.push([]);
    else {
      const items = token === ']' || token === '}' ? open.pop() : undefined;
      open[open.length - 1].push(items ? (token === ']' ? items : paired(items)) : scalar(token));
    }
  }
  return open[0][0];
}

const scalar = (token: string): Key => (/^-?\d+$/.test(token) ? BigInt(token) : (JSON.parse(token) as Key));

function paired(items: readonly Value[]): Value {
  const dict = new Map<Key, Value>();
  for (let index = 0; index < items.length; index += 2) dict.set(items[index] as string, items[index + 1]);
  return dict;
}
