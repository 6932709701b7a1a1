import { metered, Callable, DecimalValue, Missing, Moment, type Value } from './value.js';

/** As Python's `str`. */
export function printValue(value: Value): string {
  if (typeof value === 'string') return value;
  if (value === null) return 'None';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number') return printFloat(value);
  if (value instanceof Missing) return value.name === undefined ? '' : `{{${value.name}}}`;
  if (value instanceof Moment || value instanceof DecimalValue) return value.text;
  if (value instanceof Callable) return '<function>';
  if (value instanceof Map) return `{${[...value].map((pair) => pair.map(part).join(': ')).join(', ')}}`;
  const items = value.map(part).join(', ');
  return Object.isFrozen(value) ? `(${items}${value.length === 1 ? ',' : ''})` : `[${items}]`;
}

const part = (value: Value): string => metered(represent(value));

export const withTwoDigitExponent = (text: string): string => text.replace(/e([+-])(\d)$/, 'e$10$2');

function printFloat(value: number): string {
  if (!Number.isFinite(value)) return String(value).replace('Infinity', 'inf').toLowerCase();
  const size = Math.abs(value);
  if (size >= 1e16 || (size > 0 && size < 1e-4)) return withTwoDigitExponent(value.toExponential());
  return Object.is(value, -0) ? '-0.0' : Number.isInteger(value) ? `${value}.0` : String(value);
}

const ESCAPES = new Map(Object.entries({ '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\', ' ': ' ' }));

function escape(character: string): string {
  const hex = (character.codePointAt(0) ?? 0).toString(16);
  const [letter, width] = hex.length <= 2 ? ['x', 2] : hex.length <= 4 ? ['u', 4] : ['U', 8];
  return ESCAPES.get(character) ?? `\\${letter}${hex.padStart(width, '0')}`;
}

/** Year, month, day, hour, minute, second and microsecond, as far as the value has them. */
export const partsOf = ({ text }: Moment): number[] =>
  (text.replace(/(:\d\d(?:\.\d+)?)[-+Z].*$/, '$1').match(/\d+/g) ?? []).map(Number);

/** As Python's `repr`. */
export function represent(value: Value): string {
  if (typeof value === 'string') {
    const text = value.replace(/[\\\p{C}\p{Z}]/gu, escape);
    return text.includes("'") && !text.includes('"') ? `"${text}"` : `'${text.replaceAll("'", "\\'")}'`;
  }
  if (value instanceof DecimalValue) return `Decimal('${value.text}')`;
  if (value instanceof Missing) return 'Undefined';
  if (!(value instanceof Moment)) return printValue(value);
  const parts = partsOf(value);
  if (parts.at(-1) === 0 && parts.length === (value.kind === 'time' ? 3 : 6)) parts.pop();
  return `datetime.${value.kind}(${parts.join(', ')})`;
}
