import { type Call, functionsOf, renamed, type Rules } from '../call.js';
import { keyOf, splitAt } from '../nodes.js';
import { ARRAY_FUNCTIONS } from './arrays.js';
import { CASTS } from './casts.js';
import { DATE_FUNCTIONS } from './dates.js';
import { NUMBER_FUNCTIONS } from './numbers.js';
import { TEXT_FUNCTIONS } from './text.js';

const AGGREGATES: Rules = {
  ...renamed(`COUNT SUM AVG MIN MAX STDDEV STDDEV_POP STDDEV_SAMP VARIANCE VAR_POP VAR_SAMP COVAR_POP COVAR_SAMP
    BIT_AND BIT_OR BIT_XOR STRING_AGG LOGICAL_AND=bool_and LOGICAL_OR=bool_or MAX_BY=arg_max MIN_BY=arg_min
    ROW_NUMBER RANK DENSE_RANK PERCENT_RANK CUME_DIST NTILE LAG LEAD FIRST_VALUE LAST_VALUE NTH_VALUE
    PERCENTILE_CONT=quantile_cont PERCENTILE_DISC=quantile_disc`),
  COUNTIF: 'count(CASE WHEN $1 THEN 1 END)$OVER',
  CORR: 'CASE WHEN regr_count($1, $2)$OVER > 1 THEN corr($1, $2)$OVER END',
  APPROX_COUNT_DISTINCT: 'count(DISTINCT $1)$OVER',
  APPROX_QUANTILES: quantiles,
  ANY_VALUE: anyValue,
  ARRAY_AGG: arrayAggregate,
  ARRAY_CONCAT_AGG: 'flatten(array_agg($1) FILTER (WHERE $1 IS NOT NULL)$OVER)',
};

const FUNCTIONS = functionsOf(
  AGGREGATES,
  ARRAY_FUNCTIONS,
  CASTS,
  DATE_FUNCTIONS,
  NUMBER_FUNCTIONS,
  TEXT_FUNCTIONS,
);

/** A function that is not listed is refused, since DuckDB may have the same name with another meaning. */
export function writeCall(name: string, call: Call): string {
  const rule = FUNCTIONS.get(name);
  if (rule === undefined)
    throw call.refuse(`${name} is not among the BigQuery functions that edq-check knows.`);
  if (Object.hasOwn(AGGREGATES, name) ? call.isSafe : call.over !== '') throw call.refuse();
  return call.apply(rule);
}

function arrayAggregate(call: Call): string {
  const [head = [], limit] = splitAt(call.items, 'LIMIT');
  const at = head.findIndex(
    (item, index) => ['IGNORE', 'RESPECT'].includes(keyOf(item)) && keyOf(head[index + 1]) === 'NULLS',
  );
  const items = at < 0 ? head : head.toSpliced(at, 2);
  const value = items.slice(keyOf(items[0]) === 'DISTINCT' ? 1 : 0, at);
  const filter =
    keyOf(head[at]) === 'IGNORE' ? ` FILTER (WHERE (${call.writer.all(value)}) IS NOT NULL)` : '';
  const list = `array_agg(${call.writer.all(items)})${filter}${call.over}`;
  return limit ? `list_slice(${list}, 1, ${call.writer.all(limit)})` : list;
}

function anyValue(call: Call): string {
  const [value = [], having] = splitAt(call.items, 'HAVING');
  if (!having) return call.apply('any_value($1)$OVER');
  const side = keyOf(having[0]);
  if (side !== 'MAX' && side !== 'MIN') throw call.refuse();
  return `arg_${side.toLowerCase()}(${call.writer.all(value)}, ${call.writer.all(having.slice(1))})${call.over}`;
}

function quantiles(call: Call): string {
  call.expect(2);
  const count = Number(call.value(1));
  if (!Number.isInteger(count) || count < 1 || count > 10_000)
    throw call.refuse('Ask for 1 to 10,000 quantiles.');
  const fractions = Array.from({ length: count + 1 }, (_, index) => index / count);
  return `quantile_disc(${call.value(0)}, CAST([${fractions.join(', ')}] AS DOUBLE[]))${call.over}`;
}
