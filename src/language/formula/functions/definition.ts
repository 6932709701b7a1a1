import type { Clock } from '../../../model/clock.js';
import type { DecimalSign, ValueKind } from '../../../model/check.js';
import { ErrorValue, type Value } from '../value.js';

/** One record as a formula sees it. The arrays are in the order of the formula's `tags`. */
export interface Inputs {
  readonly texts: readonly string[];
  readonly kinds: readonly ValueKind[];
  readonly clock: Clock;
}

/** An error is a result and is never thrown: bad data is common, and throwing is slow. */
export type Evaluate<Result = Value> = (inputs: Inputs) => Result | ErrorValue;

export interface Operand {
  readonly evaluate: Evaluate;
  /** Whether it is the same for every record and run. */
  readonly constant: boolean;
}

export interface Parameter<Read = unknown> {
  readonly name: string;
  readonly read: (value: Value, decimal: DecimalSign) => Read | ErrorValue;
  /** Stands in when the argument is left out. */
  readonly fallback?: Value;
  /** Why this text, typed into the formula, can never work. */
  readonly fault?: (literal: string) => string | undefined;
}

export interface FormulaFunction {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  /** Whether the last parameter may be given any number of times. */
  readonly repeats?: boolean;
  readonly readsClock?: boolean;
  compile(operands: readonly Operand[], decimal: DecimalSign): Evaluate;
}

type Parameters<Reads> = { readonly [Index in keyof Reads]: Parameter<Reads[Index]> };
type Evaluates<Reads> = { readonly [Index in keyof Reads]: Evaluate<Reads[Index]> };

/** Waits for the first record, so that a branch that is never taken costs nothing. */
export function once<Result>(evaluate: Evaluate<Result>): Evaluate<Result> {
  let result: Result | ErrorValue | undefined;
  return (inputs) => (result ??= evaluate(inputs));
}

export function identity(value: Value): Value {
  return value;
}

/** The argument as its parameter reads it. */
export function argument<Read>(
  { read, fallback = '' }: Parameter<Read>,
  operand: Operand | undefined,
  decimal: DecimalSign,
): Evaluate<Read> {
  const { evaluate, constant } = operand ?? { evaluate: () => fallback, constant: true };
  if (Object.is(read, identity)) return evaluate as Evaluate<Read>;
  const evaluateAndRead: Evaluate<Read> = (inputs) => {
    const value = evaluate(inputs);
    return value instanceof ErrorValue ? value : read(value, decimal);
  };
  return constant ? once(evaluateAndRead) : evaluateAndRead;
}

/** A function that decides for itself which arguments to evaluate, and what their errors mean. */
export function lazy<Reads extends unknown[]>(
  name: string,
  parameters: Parameters<Reads>,
  build: (evaluates: Evaluates<Reads>, decimal: DecimalSign) => Evaluate,
): FormulaFunction {
  return {
    name,
    parameters,
    compile: (operands, decimal) => {
      const evaluates = parameters.map((parameter, index) => argument(parameter, operands[index], decimal));
      return build(evaluates as unknown as Evaluates<Reads>, decimal);
    },
  };
}

/** A function of all its arguments, which gives the first error among them. `run` gets the decimal sign last. */
export function eager<Reads extends unknown[]>(
  name: string,
  parameters: Parameters<Reads>,
  run: NoInfer<(...reads: [...Reads, DecimalSign]) => Value | ErrorValue>,
): FormulaFunction {
  const call = run as (...reads: unknown[]) => Value | ErrorValue;
  return lazy<unknown[]>(name, parameters, (evaluates, decimal) => {
    const [first, second] = evaluates;
    if (evaluates.length > 2 || evaluates.length === 0) return callWithAll(evaluates, call, decimal);
    // Nearly every call has one or two arguments, and is quicker without an array.
    return (inputs) => {
      const left = first(inputs);
      if (left instanceof ErrorValue) return left;
      if (second === undefined) return call(left, decimal);
      const right = second(inputs);
      return right instanceof ErrorValue ? right : call(left, right, decimal);
    };
  });
}

function callWithAll(
  evaluates: readonly Evaluate<unknown>[],
  call: (...reads: unknown[]) => Value | ErrorValue,
  decimal: DecimalSign,
): Evaluate {
  return (inputs) => {
    const reads: unknown[] = [];
    for (const evaluate of evaluates) {
      const read = evaluate(inputs);
      if (read instanceof ErrorValue) return read;
      reads.push(read);
    }
    return call(...reads, decimal);
  };
}

/** A function of one or more arguments, combined from the left until a result is `decided`. */
export function folding<Read extends Value>(
  name: string,
  parameter: Parameter<Read>,
  combine: (sofar: Read, next: Read, decimal: DecimalSign) => Read | ErrorValue,
  decided?: Read,
): FormulaFunction {
  return {
    name,
    parameters: [parameter],
    repeats: true,
    compile: (operands, decimal) => {
      const evaluates = operands.map((operand) => argument(parameter, operand, decimal));
      return (inputs) => {
        let sofar = evaluates[0](inputs);
        for (let index = 1; index < evaluates.length; index++) {
          if (sofar === decided || sofar instanceof ErrorValue) break;
          const next = evaluates[index](inputs);
          sofar = next instanceof ErrorValue ? next : combine(sofar, next, decimal);
        }
        return sofar;
      };
    },
  };
}
