import { type Call, renamed, type Rules } from '../bigquery/call.js';
import { keyOf } from '../nodes.js';
import { distinct } from './arrays.js';
import { asDouble } from './casts.js';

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
  call.expect(2, 3);
  return call.fill('quantile_disc($1, $2)$OVER', call.values());
}

export const AGGREGATES: Rules = {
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
