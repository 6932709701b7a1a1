import { percentFormat } from './format.js';
import { printValue } from './print.js';
import {
  DecimalValue,
  fail,
  isNumeric,
  isWhole,
  itemsOf,
  Missing,
  Moment,
  numberOf,
  metered,
  spend,
  textOf,
  tuple,
  typeName,
  type Value,
} from './value.js';

export function equals(left: Value, right: Value): boolean {
  metered(left);
  if (isNumeric(left) && isNumeric(right)) return compare(left, right) === 0;
  if (left instanceof Moment && right instanceof Moment) return left.text === right.text;
  if (Array.isArray(left) && Array.isArray(right)) {
    const alike = left.length === right.length && Object.isFrozen(left) === Object.isFrozen(right);
    return alike && left.every((item, index) => equals(item, right[index]));
  }
  if (left instanceof Map && right instanceof Map)
    return (
      left.size === right.size &&
      [...left].every(([key, item]) => right.has(key) && equals(item, right.get(key) ?? null))
    );
  return left === right || (left instanceof Missing && right instanceof Missing);
}

const order = <Kind>(left: Kind, right: Kind): number =>
  left < right ? -1 : left > right ? 1 : left === right ? 0 : NaN;

export function compare(left: Value, right: Value): number {
  metered(left);
  if (isWhole(left) && isWhole(right)) return order(BigInt(left), BigInt(right));
  if (isNumeric(left) && isNumeric(right)) return order(numberOf(left), numberOf(right));
  if (typeof left === 'string' && typeof right === 'string') return order(left, right);
  if (left instanceof Moment && right instanceof Moment && left.kind === right.kind)
    return order(left.text, right.text);
  if (!Array.isArray(left) || !Array.isArray(right))
    fail(`it compares ${typeName(left)} with ${typeName(right)}`);
  const index = left.findIndex((item, at) => at >= right.length || !equals(item, right[at]));
  return index < 0 || index >= right.length ? left.length - right.length : compare(left[index], right[index]);
}

const isIn = (item: Value, whole: Value): boolean =>
  typeof whole === 'string'
    ? metered(whole).includes(textOf(item))
    : itemsOf(whole).some((other) => equals(item, other));

export const COMPARISONS = new Map<string, (left: Value, right: Value) => boolean>([
  ['==', equals],
  ['!=', (left, right) => !equals(left, right)],
  ['<', (left, right) => compare(left, right) < 0],
  ['<=', (left, right) => compare(left, right) <= 0],
  ['>', (left, right) => compare(left, right) > 0],
  ['>=', (left, right) => compare(left, right) >= 0],
  ['in', isIn],
  ['not in', (left, right) => !isIn(left, right)],
]);

function wholeArithmetic(operator: string, left: bigint, right: bigint): bigint {
  if (operator === '+') return left + right;
  if (operator === '-') return left - right;
  if (operator === '*') return left * right;
  if (operator === '**') {
    spend(String(left).length * Number(right) * 10);
    return left ** right;
  }
  const remainder = ((left % right) + right) % right;
  return operator === '%' ? remainder : (left - remainder) / right;
}

function floatArithmetic(operator: string, left: number, right: number): number {
  if (operator === '+') return left + right;
  if (operator === '-') return left - right;
  if (operator === '*') return left * right;
  if (operator === '/') return left / right;
  if (operator === '**') return left ** right;
  const rest = left % right;
  const remainder = rest !== 0 && rest < 0 !== right < 0 ? rest + right : rest;
  return operator === '%' ? remainder : Math.round((left - remainder) / right);
}

const scaleOf = (value: Value): number => printValue(value).split('.').at(1)?.length ?? 0;

function repeat(sequence: string | Value[], times: number): Value {
  const count = sequence.length === 0 ? 0 : Math.max(0, times);
  spend(sequence.length * count * (typeof sequence === 'string' ? 1 : 10));
  return typeof sequence === 'string'
    ? sequence.repeat(count)
    : Array.from({ length: count }, () => sequence).flat();
}

export function calculate(operator: string, left: Value, right: Value): Value {
  if (operator === '~') return printValue(left) + printValue(right);
  if (isNumeric(left) && isNumeric(right)) {
    if (['/', '//', '%'].includes(operator) && numberOf(right) === 0) fail('it divides by zero');
    if (isWhole(left) && isWhole(right) && operator !== '/' && !(operator === '**' && Number(right) < 0))
      return wholeArithmetic(operator, BigInt(left), BigInt(right));
    const result = floatArithmetic(operator, numberOf(left), numberOf(right));
    if (!(left instanceof DecimalValue || right instanceof DecimalValue)) return result;
    const scale = operator === '*' ? scaleOf(left) + scaleOf(right) : Math.max(scaleOf(left), scaleOf(right));
    return new DecimalValue(
      ['/', '**'].includes(operator) ? String(result) : result.toFixed(Math.min(scale, 100)),
    );
  }
  if (operator === '%' && typeof left === 'string') return percentFormat(left, right);
  if (operator === '+' && typeof left === 'string' && typeof right === 'string') return left + right;
  if (operator === '+' && Array.isArray(left) && Array.isArray(right))
    return Object.isFrozen(left) ? tuple([...left, ...right]) : [...left, ...right];
  const [sequence, times] = isWhole(left) ? [right, left] : [left, right];
  if (operator === '*' && isWhole(times) && (typeof sequence === 'string' || Array.isArray(sequence)))
    return repeat(sequence, Number(times));
  return fail(`it uses ${operator} on ${typeName(left)} and ${typeName(right)}`);
}
