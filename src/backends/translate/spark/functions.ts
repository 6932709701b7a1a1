import { type Call, functionsOf, renamed, type Rules } from '../call.js';
import { keyOf } from '../nodes.js';
import { ARRAY_FUNCTIONS, distinct } from './arrays.js';
import { asDouble, CASTS } from './casts.js';
import { DATE_FUNCTIONS } from './dates.js';
import { DIVIDE, REMAINDER } from './operators.js';
import { TEXT_FUNCTIONS } from './text.js';

const collected = (call: Call): string =>
  `list_filter(coalesce(list(${call.writer.all(call.items)})${call.over}, []), lambda __item: __item IS NOT NULL)`;

/** A second argument of TRUE skips NULL. */
const picking =
  (name: 'first' | 'last') =>
  (call: Call): string => {
    call.expect(1, 2);
    const skipsNull = keyOf(call.parts.at(1)?.[0]) === 'TRUE';
    if (call.over.startsWith(' OVER'))
      return `${name}_value(${call.value(0)}${skipsNull ? ' IGNORE NULLS' : ''})${call.over}`;
    if (!skipsNull) return `${name}(${call.value(0)})${call.over}`;
    return `list_filter(list(${call.value(0)})${call.over}, lambda __item: __item IS NOT NULL)[${name === 'first' ? 1 : -1}]`;
  };

const AGGREGATES: Rules = {
  ...renamed(`SUM AVG MEAN=avg MIN MAX STDDEV STD=stddev STDDEV_SAMP STDDEV_POP VARIANCE VAR_SAMP VAR_POP CORR COVAR_POP
    COVAR_SAMP MODE BOOL_AND BOOL_OR EVERY=bool_and ANY=bool_or SOME=bool_or BIT_AND BIT_OR BIT_XOR MAX_BY=arg_max_null
    MIN_BY=arg_min_null ROW_NUMBER RANK DENSE_RANK PERCENT_RANK CUME_DIST NTILE LAG LEAD NTH_VALUE`),
  COUNT: count,
  COUNT_IF: 'count(CASE WHEN $1 THEN 1 END)$OVER',
  APPROX_COUNT_DISTINCT: 'count(DISTINCT $1)$OVER',
  COLLECT_LIST: collected,
  ARRAY_AGG: collected,
  COLLECT_SET: (call) => distinct(collected(call)),
  FIRST: picking('first'),
  FIRST_VALUE: picking('first'),
  ANY_VALUE: picking('first'),
  LAST: picking('last'),
  LAST_VALUE: picking('last'),
  MEDIAN: `quantile_cont(${asDouble('$1')}, 0.5)$OVER`,
  PERCENTILE: `quantile_cont(${asDouble('$1')}, $2)$OVER`,
  PERCENTILE_APPROX: approximatePercentile,
  APPROX_PERCENTILE: approximatePercentile,
};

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

const FUNCTIONS = functionsOf(AGGREGATES, ARRAY_FUNCTIONS, CASTS, DATE_FUNCTIONS, OTHERS, TEXT_FUNCTIONS);

export const isFunction = (name: string): boolean => FUNCTIONS.has(name);

/** DuckDB may have the same name with another meaning, so only what is listed passes. */
export function writeFunction(name: string, call: Call): string {
  const rule = FUNCTIONS.get(name);
  if (rule === undefined)
    throw call.refuse(`${name.toLowerCase()} is not among the Spark functions that edq-check knows.`);
  if (call.over && !Object.hasOwn(AGGREGATES, name))
    throw call.refuse('Only an aggregate takes OVER or FILTER.');
  return call.apply(rule);
}

/** With several values, only rows that have them all count. */
function count(call: Call): string {
  if (call.parts.length < 2) return `count(${call.writer.all(call.items)})${call.over}`;
  const isDistinct = keyOf(call.items[0]) === 'DISTINCT';
  const values = call.parts.map(
    (part, index) => `(${call.writer.all(isDistinct && index === 0 ? part.slice(1) : part)})`,
  );
  const complete = values.map((value) => `${value} IS NOT NULL`).join(' AND ');
  return `count(${isDistinct ? 'DISTINCT ' : ''}CASE WHEN ${complete} THEN row(${values.join(', ')}) END)${call.over}`;
}

function approximatePercentile(call: Call): string {
  return call.expect(2, 3).fill('quantile_disc($1, $2)$OVER', call.values());
}
