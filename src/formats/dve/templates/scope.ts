import { printValue, represent } from './print.js';
import { table } from './signature.js';
import { Callable, fail, type Key, Missing, spend, type Value, wholeOf } from './value.js';

/** A `Map` will do. `undefined` is a name without a value, and `null` is None. */
export interface Variables {
  get(name: string): Value | undefined;
}

function range(values: Value[]): Value {
  const [start = 0, stop = 0, step = 1] = (values.length === 1 ? [0n, ...values] : values).map(wholeOf);
  if (step === 0) fail('a range has a step of zero');
  const length = Math.ceil((stop - start) / step);
  spend(length * 20);
  return Array.from({ length }, (_, index) => BigInt(start + index * step));
}

/** The only dicts that a template may change, so that it cannot alter its variables. */
export const namespaces = new WeakSet<Map<Key, Value>>();

const GLOBALS = table<Callable>({
  repr: new Callable(([value = null]) => represent(value)),
  str: new Callable(([value = '']) => printValue(value)),
  raise: new Callable(([message = '']) => fail(printValue(message).slice(0, 1000))),
  range: new Callable(range),
  dict: new Callable(([base], keywords) => new Map([...(base instanceof Map ? base : []), ...keywords])),
  namespace: new Callable((_, keywords) => {
    const namespace = new Map<Key, Value>(keywords);
    namespaces.add(namespace);
    return namespace;
  }),
});

export class Scope implements Variables {
  private own: Map<string, Value> | undefined;

  constructor(private readonly outer: Variables) {}

  get(name: string): Value | undefined {
    return this.own?.has(name) ? this.own.get(name) : this.outer.get(name);
  }

  read(name: string): Value {
    const value = this.get(name);
    return value === undefined ? (GLOBALS.get(name) ?? new Missing(name)) : value;
  }

  set(name: string, value: Value): void {
    (this.own ??= new Map()).set(name, value);
  }
}
