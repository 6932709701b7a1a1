const MOST_WORK = 10_000_000;
const STEP = 20;

// Rendering is synchronous and never nested, so one counter serves every template.
let work = 0;

/** Python's values: a `bigint` is an int, a `number` a float, a frozen array a tuple, and a `Map` a dict. */
export type Value = Key | Value[] | Map<Key, Value> | Missing | Moment | DecimalValue | Callable;
export type Key = null | boolean | bigint | number | string;

/** A name or field without a value. It prints as `{{name}}`, so that a later pass can fill it in. */
export class Missing {
  constructor(readonly name?: string) {}
}

/** `text` is as ISO 8601 has it, with a space or a T: `2024-01-31`, `2024-01-31 09:30:00.5`, `09:30:00`. */
export class Moment {
  readonly text: string;

  constructor(
    readonly kind: 'date' | 'datetime' | 'time',
    text: string,
  ) {
    this.text = text
      .replace('T', ' ')
      .replace(/\.(\d+)/, (_, digits: string) =>
        Number(digits) ? `.${digits.padEnd(6, '0').slice(0, 6)}` : '',
      );
  }
}

/** It prints with the digits that it was given. */
export class DecimalValue {
  constructor(readonly text: string) {}
}

export type Keywords = ReadonlyMap<string, Value>;

/** The only thing that a template can call. */
export class Callable {
  constructor(readonly call: (positional: Value[], keywords: Keywords) => Value) {}
}

export const tuple = (items: Value[]): Value[] => Object.freeze(items) as Value[];

export function typeName(value: Value): string {
  if (value === null) return 'None';
  if (typeof value === 'string') return 'text';
  if (value instanceof Missing) return `${value.name ?? 'something'} (which has no value)`;
  if (isNumeric(value)) return 'a number';
  if (value instanceof Moment) return `a ${value.kind}`;
  if (value instanceof Callable) return 'a function';
  return Array.isArray(value) ? 'a list' : 'a dict';
}

export const isWhole = (value: Value): value is bigint | boolean =>
  typeof value === 'bigint' || typeof value === 'boolean';

export const isNumeric = (value: Value): value is bigint | boolean | number | DecimalValue =>
  isWhole(value) || typeof value === 'number' || value instanceof DecimalValue;

export function numberOf(value: Value): number {
  if (!isNumeric(value)) fail(`it needs a number and has ${typeName(value)}`);
  return Number(value instanceof DecimalValue ? value.text : value);
}

export const wholeOf = (value: Value): number =>
  isWhole(value) ? Number(value) : fail(`it needs a whole number and has ${typeName(value)}`);

export const textOf = (value: Value): string =>
  typeof value === 'string' ? value : fail(`it needs text and has ${typeName(value)}`);

export const keyOf = (value: Value): Key =>
  value === null || typeof value !== 'object' ? value : fail(`${typeName(value)} cannot be a dict's key`);

export function isTruthy(value: Value): boolean {
  if (isNumeric(value)) return numberOf(value) !== 0;
  if (Array.isArray(value)) return value.length > 0;
  if (value instanceof Map) return value.size > 0;
  return !(value instanceof Missing) && Boolean(value);
}

export function itemsOf(value: Value): Value[] {
  if (value instanceof Missing) return [];
  if (typeof value !== 'string' && !Array.isArray(value) && !(value instanceof Map))
    fail(`it needs a list and has ${typeName(value)}`);
  const items = value instanceof Map ? [...value.keys()] : [...value];
  spend(items.length * 10);
  return items;
}

/** Counts a value that was just built, or is about to be read, toward the limit on work. */
export function metered<Result extends Value>(value: Result): Result {
  spend(20 + (typeof value === 'string' || Array.isArray(value) ? value.length : 0));
  if (typeof value === 'bigint' && BigInt.asIntN(4096, value) !== value) fail('a number grows too large');
  return value;
}

/** Why a template cannot be read or rendered, as a clause without the template's place. */
export class TemplateError extends Error {}

export function resetWork(): void {
  work = 0;
}

/** One unit is a character or an item. Counting before a value is built bounds memory as well as time. */
export function spend(units: number = STEP): void {
  work += Math.max(0, units);
  if (!(work <= MOST_WORK)) fail('it does too much work or makes too much text. Simplify it');
}

export function fail(reason: string): never {
  throw new TemplateError(reason);
}
