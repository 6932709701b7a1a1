import { calculate, COMPARISONS, equals } from './operators.js';
import { printValue } from './print.js';
import { type Applied, table, takes } from './signature.js';
import { isLower, isUpper } from './text-methods.js';
import { Callable, fail, isNumeric, Missing, type Value } from './value.js';

const is = (test: (value: Value) => boolean): Applied => takes({}, test);
const leaves = (value: Value, divisor: Value, remainder: bigint): boolean =>
  equals(calculate('%', value, divisor), remainder);
const isSequence = (value: Value): boolean =>
  typeof value === 'string' || Array.isArray(value) || value instanceof Map || value instanceof Missing;

/** A comparison is a test under its symbol, and under these names. */
const ALIASES: Partial<Record<string, string[]>> = {
  '==': ['eq', 'equalto'],
  '!=': ['ne'],
  '<': ['lt', 'lessthan'],
  '<=': ['le'],
  '>': ['gt', 'greaterthan'],
  '>=': ['ge'],
};

const TESTS = table<Applied>({
  defined: is((value) => !(value instanceof Missing)),
  undefined: is((value) => value instanceof Missing),
  none: is((value) => value === null),
  boolean: is((value) => typeof value === 'boolean'),
  true: is((value) => value === true),
  false: is((value) => value === false),
  integer: is((value) => typeof value === 'bigint'),
  float: is((value) => typeof value === 'number'),
  number: is(isNumeric),
  string: is((value) => typeof value === 'string'),
  mapping: is((value) => value instanceof Map),
  sequence: is(isSequence),
  iterable: is(isSequence),
  callable: is((value) => value instanceof Callable),
  lower: is((value) => isLower(printValue(value))),
  upper: is((value) => isUpper(printValue(value))),
  odd: is((value) => leaves(value, 2n, 1n)),
  even: is((value) => leaves(value, 2n, 0n)),
  divisibleby: takes({ num: undefined }, (value, divisor) => leaves(value, divisor, 0n)),
  sameas: takes({ other: undefined }, (value, other) => value === other),
  ...Object.fromEntries(
    [...COMPARISONS].flatMap(([symbol, test]) =>
      [symbol, ...(ALIASES[symbol] ?? [])].map((name) => [name, takes({ other: undefined }, test)]),
    ),
  ),
});

export const testNamed = (name: string): Applied => TESTS.get(name) ?? fail(`there is no test named ${name}`);
