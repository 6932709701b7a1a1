import type { DecimalSign } from '../../../model/check.js';
import { Decimal, parseDecimal } from '../../values/decimal.js';
import { DateValue } from '../date-value.js';
import { asBoolean, coerce, ErrorValue, isNot, toText, type Value } from '../value.js';
import { identity, type Parameter } from './definition.js';

export type Measure = Decimal | DateValue;

export function optional<Read>(parameter: Parameter<Read>, fallback: Value): Parameter<Read> {
  return { ...parameter, fallback };
}

export function anything(name: string): Parameter<Value> {
  return { name, read: identity };
}

export function text(name: string): Parameter<string> {
  return { name, read: toText };
}

/** TRUE counts as 1, so that `(a > 0) + (b > 0) = 1` works as it does in Excel. */
export function readNumber(value: Value, decimal: DecimalSign): Decimal | ErrorValue {
  if (typeof value === 'boolean') return value ? Decimal.ONE : Decimal.ZERO;
  const read = typeof value === 'string' ? parseDecimal(value, decimal) : value;
  return read instanceof Decimal ? read : isNot(value, 'a number', decimal);
}

export function number(name: string): Parameter<Decimal> {
  return { name, read: readNumber };
}

/** Any fraction is dropped, as in Excel. */
export function whole(name: string, least = -Infinity): Parameter<number> {
  return {
    name,
    read(value, decimal) {
      const read = readNumber(value, decimal);
      if (read instanceof ErrorValue) return read;
      const count = Math.max(-1e15, Math.min(1e15, read.truncate().toNumber()));
      return count >= least ? count : isNot(read, `a ${name} of ${least} or more`, decimal);
    },
  };
}

export function date(name: string): Parameter<DateValue> {
  return {
    name,
    read(value, decimal) {
      const read = coerce(value, decimal);
      return read instanceof DateValue ? read : isNot(value, 'a date in the form yyyy-MM-dd', decimal);
    },
  };
}

function readMeasure(value: Value, decimal: DecimalSign): Measure | ErrorValue {
  const read = coerce(value, decimal);
  return typeof read === 'object' ? read : isNot(value, 'a number or a date in the form yyyy-MM-dd', decimal);
}

export function measure(name: string): Parameter<Measure> {
  return { name, read: readMeasure };
}

/** A number or a date, for arithmetic. */
export function term(name: string): Parameter<Measure> {
  return {
    name,
    read(value, decimal) {
      const read = coerce(value, decimal);
      return typeof read === 'object' ? read : readNumber(value, decimal);
    },
  };
}

export function logical(name: string): Parameter<boolean> {
  return {
    name,
    read(value, decimal) {
      if (typeof value === 'boolean') return value;
      const read = coerce(value, decimal);
      if (read instanceof Decimal) return !read.isZero();
      return asBoolean(value) ?? isNot(value, 'TRUE or FALSE', decimal);
    },
  };
}

/**
 * Text that is costly to prepare, such as a pattern, and most often the same as for the record before.
 * `prepare` gives a sentence when the text will not do, which for text typed into the formula is a fault of the rules.
 */
export function prepared<Read extends object>(
  name: string,
  prepare: (text: string) => Read | string,
): Parameter<Read> {
  let last: { source: string; result: Read | ErrorValue } | undefined;
  return {
    name,
    read(value, decimal) {
      const source = toText(value, decimal);
      if (last?.source === source) return last.result;
      const made = prepare(source);
      const result = typeof made === 'string' ? new ErrorValue('#VALUE!', made.replace(/\.$/, '')) : made;
      last = { source, result };
      return result;
    },
    fault(literal) {
      const made = prepare(literal);
      return typeof made === 'string' ? made : undefined;
    },
  };
}
