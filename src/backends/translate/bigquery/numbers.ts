import { type Call, renamed, type Rules } from '../call.js';

export const dividing = (sql: string): string =>
  `CASE WHEN $2 = 0 AND $1 IS NOT NULL THEN FAIL('Division by zero. Use SAFE_DIVIDE where the divisor can be 0.') ELSE ${sql} END`;

/** The back ends' own functions pass over NULL, where BigQuery's give NULL. */
export function nullIfAnyNull(name: string, call: Call): string {
  const names = call.placeholders();
  const noneIsNull = names.map((each) => `${each} IS NOT NULL`).join(' AND ');
  return call.apply(`CASE WHEN ${noneIsNull} THEN ${name}(${names.join(', ')}) END`);
}

const safe = (template: string) => (call: Call) => call.safely().apply(template);
const wide = (operator: string): string => `($1 + CAST(0 AS BIGINT)) ${operator} $2`;
const POWER =
  "CASE WHEN isfinite($1) AND isfinite($2) AND NOT isfinite(pow($1, $2)) THEN FAIL('POW has no result') ELSE pow($1, $2) END";

export const NUMBER_FUNCTIONS: Rules = {
  ...renamed(`ABS SIGN CEIL CEILING FLOOR SQRT CBRT EXP LN LOG10 SIN COS TAN ASIN ACOS ATAN ATAN2 SINH COSH TANH
    RAND=random IS_NAN=isnan IS_INF=isinf COALESCE IFNULL NULLIF ERROR GROUPING`),
  IF: 'CASE WHEN $1 THEN $2 ELSE $3 END',
  ROUND: ['round($1)', 'round($1, CAST($2 AS INTEGER))'],
  TRUNC: ['trunc($1)', 'trunc($1, CAST($2 AS INTEGER))'],
  LOG: ['ln($1)', 'ln($1) / ln($2)'],
  POW: POWER,
  POWER,
  MOD: dividing('$1 % $2'),
  DIV: dividing('CAST(trunc($1 // $2) AS BIGINT)'),
  IEEE_DIVIDE: 'CAST($1 AS DOUBLE) / $2',
  SAFE_DIVIDE: '$1 / nullif($2, 0)',
  SAFE_ADD: safe(wide('+')),
  SAFE_SUBTRACT: safe(wide('-')),
  SAFE_MULTIPLY: safe(wide('*')),
  SAFE_NEGATE: safe('- $1'),
  BIT_COUNT: 'bit_count(CAST($1 AS BIGINT))',
  GREATEST: (call) => nullIfAnyNull('greatest', call.expect(1, Infinity)),
  LEAST: (call) => nullIfAnyNull('least', call.expect(1, Infinity)),
};
