import { type Call, renamed, type Rules } from '../call.js';

export const ELEMENT = 'try_element_at($1, nullif(CAST($2 AS INT), 0))';

const VALUES = 'array_compact($1)';
const COUNT = `array_size(${VALUES})`;
const SUM = `CASE WHEN ${COUNT} > 0 THEN aggregate(${VALUES}, 0D, (__sum, __item) -> __sum + __item) END`;
const middle = (before: number): string =>
  `get(array_sort(${VALUES}), CAST((${COUNT} - ${before}) DIV 2 AS INT))`;

const AGGREGATES = new Map(
  Object.entries({
    MIN: 'array_min($1)',
    MAX: 'array_max($1)',
    COUNT,
    SUM,
    AVG: `${SUM} / ${COUNT}`,
    MEDIAN: `(CAST(${middle(1)} AS DOUBLE) + ${middle(0)}) / 2`,
  }),
);

function aggregate(call: Call): string {
  call.expect(2);
  const template = AGGREGATES.get(call.requiredLiteral(1, 'function').toUpperCase());
  if (template === undefined) throw call.refuse('On Spark, use min, max, count, sum, avg or median.');
  return call.fill(template, [call.value(0)]);
}

export const LIST_FUNCTIONS: Rules = {
  ...renamed('UNNEST=explode FLATTEN LIST_VALUE=array LIST_TRANSFORM=transform LIST_FILTER=filter'),
  ...Object.fromEntries([...AGGREGATES].map(([name, template]) => [`LIST_${name}`, template])),
  LIST_AGGREGATE: aggregate,
  LIST_EXTRACT: ELEMENT,
  LIST_CONTAINS: `array_contains(${VALUES}, $2)`,
  ARRAY_CONTAINS: `array_contains(${VALUES}, $2)`,
  LIST_DISTINCT: `array_distinct(${VALUES})`,
  LIST_UNIQUE: `array_size(array_distinct(${VALUES}))`,
};
