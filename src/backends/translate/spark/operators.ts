import { bracketed, type Call } from '../call.js';
import { asDate, asDouble, asTimestamp, isText, wholeText } from './casts.js';
import { readingAs, TEXT } from './declared-types.js';

/** A translated value, with its type where the tokens show it. A `literal` is text in quotes. */
export interface Operand {
  readonly sql: string;
  readonly type?: 'whole' | 'fraction' | 'date' | 'timestamp' | 'literal' | 'interval';
  /** That of a column or a part of one, where the scope knows it. */
  readonly declared?: string;
}

export const DIVIDE = `${asDouble('$1')} / nullif(${asDouble('$2')}, 0)`;
export const REMAINDER = '$1 % nullif($2, 0)';

const TEMPLATES = new Map(
  Object.entries({
    '/': DIVIDE,
    '%': REMAINDER,
    DIV: `CAST(($1 - ${REMAINDER}) // $2 AS BIGINT)`,
    '^': 'xor($1, $2)',
    '<=>': '$1 IS NOT DISTINCT FROM $2',
    '==': '$1 = $2',
  }),
);

const CONVERSIONS = new Map<Operand['type'], string>([
  [
    'whole',
    `CASE WHEN ${isText('$1')} THEN TRY_CAST(${wholeText('$1')} AS DOUBLE) ELSE CAST($1 AS DOUBLE) END`,
  ],
  ['fraction', asDouble('$1')],
  ['date', `CASE WHEN ${isText('$1')} THEN ${asDate('$1')} ELSE CAST($1 AS TIMESTAMP) END`],
  ['timestamp', asTimestamp('$1')],
  // A date minus a date is an interval to Spark, and a number of days to DuckDB.
  [
    'interval',
    "CASE WHEN typeof($1) = 'BIGINT' THEN to_days(TRY_CAST($1 AS INTEGER)) ELSE TRY_CAST($1 AS INTERVAL) END",
  ],
]);

const holdsText = ({ type, declared }: Operand): boolean => type === 'literal' || declared === TEXT;
const isMoment = ({ type, declared }: Operand): boolean =>
  /^(date|time|interval)/i.test(type ?? declared ?? '');

/** In arithmetic, Spark reads text as a double. */
export const numeric = (value: Operand, call: Call): Operand =>
  holdsText(value) ? { sql: call.fill(asDouble('$1'), [value.sql]), type: 'fraction' } : value;

/** Spark gives text the type of what it is compared with, and NULL if it does not fit. */
export function comparable(value: Operand, other: Operand, call: Call): string {
  const conversion =
    CONVERSIONS.get(other.type) ?? (holdsText(value) ? readingAs(other.declared) : undefined);
  // A double holds only 15 digits exactly.
  const keepsType =
    (value.type !== undefined && value.type !== 'literal') || /^-?[\d.]{16,}$/.test(other.sql);
  return conversion && !keepsType ? call.fill(conversion, [value.sql]) : bracketed(value.sql);
}

export function compare(left: Operand, operator: string, right: Operand, call: Call): Operand {
  const values = [comparable(left, right, call), comparable(right, left, call)];
  return { sql: call.fill(TEMPLATES.get(operator) ?? `$1 ${operator} $2`, values) };
}

export function operate(left: Operand, operator: string, right: Operand, call: Call): Operand {
  if (operator === 'AND' || operator === 'OR') return { sql: `${left.sql} ${operator} ${right.sql}` };
  const isSum = ['+', '-', '*', '%'].includes(operator) && !isMoment(left) && !isMoment(right);
  if (isSum && (holdsText(left) || holdsText(right)))
    return { ...operate(numeric(left, call), operator, numeric(right, call), call), type: 'fraction' };
  const sql = call.fill(TEMPLATES.get(operator) ?? `$1 ${operator} $2`, [left.sql, right.sql]);
  if (operator === '/') return { sql, type: 'fraction' };
  if (left.type === 'date' && right.type === 'interval' && !/hour|minute|second/i.test(right.sql))
    return { sql: `CAST(${sql} AS DATE)`, type: 'date' };
  const keepsType =
    operator !== '||' && (right.type === 'whole' || right.type === 'interval') && left.type !== 'literal';
  return { sql, type: keepsType ? left.type : undefined };
}
