import { type Call, renamed, type Rule, type Rules } from '../bigquery/call.js';
import { AGGREGATES } from './aggregates.js';
import { ARRAY_FUNCTIONS } from './arrays.js';
import { asDouble, CASTS } from './casts.js';
import { DATE_FUNCTIONS } from './dates.js';
import { DIVIDE, REMAINDER } from './operators.js';
import { TEXT_FUNCTIONS } from './text.js';

const logarithm = (name: string): string => `CASE WHEN $1 > 0 THEN ${name}($1) END`;

const OTHERS: Rules = {
  ...renamed(`COALESCE NVL=coalesce IFNULL=coalesce NULLIF GREATEST LEAST ABS SIGN SIGNUM=sign EXP POW POWER CBRT PI SIN COS
    TAN ATAN ATAN2 DEGREES RADIANS`),
  IF: 'CASE WHEN $1 THEN $2 ELSE $3 END',
  NVL2: 'CASE WHEN $1 IS NOT NULL THEN $2 ELSE $3 END',
  ISNULL: '$1 IS NULL',
  ISNOTNULL: '$1 IS NOT NULL',
  EQUAL_NULL: '$1 IS NOT DISTINCT FROM $2',
  ISNAN: `coalesce(isnan(${asDouble('$1')}), FALSE)`,
  NANVL: 'CASE WHEN isnan($1) THEN $2 ELSE $1 END',
  ROUND: ['round($1)', 'round($1, $2)'],
  BROUND: ['round_even($1, 0)', 'round_even($1, $2)'],
  FLOOR: 'CAST(floor($1) AS BIGINT)',
  CEIL: 'CAST(ceil($1) AS BIGINT)',
  CEILING: 'CAST(ceil($1) AS BIGINT)',
  SQRT: "CASE WHEN $1 < 0 THEN CAST('NaN' AS DOUBLE) ELSE sqrt($1) END",
  LN: logarithm('ln'),
  LOG: [logarithm('ln'), 'CASE WHEN $1 > 0 AND $2 > 0 THEN ln($2) / ln($1) END'],
  LOG2: logarithm('log2'),
  LOG10: logarithm('log10'),
  MOD: REMAINDER,
  PMOD: `CASE WHEN ${REMAINDER} < 0 THEN (${REMAINDER} + $2) % $2 ELSE ${REMAINDER} END`,
  TRY_DIVIDE: DIVIDE,
  NEGATIVE: '-$1',
};

const FUNCTIONS = new Map<string, Rule>(
  [AGGREGATES, ARRAY_FUNCTIONS, CASTS, DATE_FUNCTIONS, OTHERS, TEXT_FUNCTIONS].flatMap((rules) =>
    Object.entries(rules),
  ),
);

export const isFunction = (name: string): boolean => FUNCTIONS.has(name);

/** DuckDB may have the same name with another meaning, so only what is listed passes. */
export function writeFunction(name: string, call: Call): string {
  if (!isFunction(name))
    throw call.refuse(`${name.toLowerCase()} is not among the Spark functions that edq-check knows.`);
  if (call.over && !Object.hasOwn(AGGREGATES, name))
    throw call.refuse('Only an aggregate takes OVER or FILTER.');
  return call.apply(FUNCTIONS.get(name) ?? []);
}
