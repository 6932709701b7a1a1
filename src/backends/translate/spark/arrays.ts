import type { Call, Rules } from '../call.js';
import { isGroup, isName, isQuery, keyOf, type Node, splitAt } from '../nodes.js';

/** The parameters, quoted, and the body of the lambda that is an argument. */
function lambdaOf(call: Call, position: number): [string[], string] {
  const [head, arrow, ...body] = call.parts.at(position) ?? [];
  if (keyOf(arrow) !== '->') throw call.refuse('Write its function as x -> value.');
  const names = (isGroup(head, '(') ? head.items : [head]).filter(isName);
  return [names.map(({ value }) => call.writer.dialect.identifier(value)), call.writer.all(body)];
}

/** A second parameter is the position, which Spark counts from 0. */
function overItems(call: Call, name: string): string {
  call.expect(2);
  const [[item, position], body] = lambdaOf(call, 1);
  const lambda = position
    ? `${item}, __at: list_transform([__at - 1], lambda ${position}: ${body})[1]`
    : `${item}: ${body}`;
  return `${name}(${call.value(0)}, lambda ${lambda})`;
}

/** Three-valued: NULL if nothing decides and something is NULL. */
const holds = (list: string, value: string): string =>
  `CASE WHEN list_contains(${list}, ${value}) THEN TRUE WHEN ${value} IS NOT NULL AND len(${list}) = list_count(${list}) THEN FALSE END`;

function aggregate(call: Call): string {
  call.expect(3, 4);
  const [names, body] = lambdaOf(call, 2);
  const result = `list_reduce(${call.value(0)}, lambda ${names.join(', ')}: ${body}, ${call.value(1)})`;
  if (call.parts.length === 3) return result;
  const [[total], finish] = lambdaOf(call, 3);
  return `list_transform([${result}], lambda ${total}: ${finish})[1]`;
}

function packed(fields: [string, string][], { writer }: Call): string {
  return `struct_pack(${fields.map(([name, value]) => `${writer.dialect.identifier(name)} := ${value}`).join(', ')})`;
}

function struct(call: Call): string {
  const fields = call.parts.map((part, position): [string, string] => {
    const [last, hasAlias] = [part.at(-1), keyOf(part.at(-2)) === 'AS'];
    const isNamed = hasAlias || part.every((node) => isName(node) || keyOf(node) === '.');
    const name = isNamed && isName(last) ? last.value : `col${position + 1}`;
    return [name, call.writer.all(hasAlias ? part.slice(0, -2) : part)];
  });
  return packed(fields, call);
}

function namedStruct(call: Call): string {
  const fields = alternate(call, 0).map((_, index): [string, string] => [
    call.requiredLiteral(2 * index, 'field name'),
    call.value(2 * index + 1),
  ]);
  return packed(fields, call);
}

const alternate = (call: Call, start: number): string[] =>
  call.values().filter((_, index) => index % 2 === start);

/** Keeps the order and one NULL, which `list_distinct` does not. */
export const distinct = (list: string): string =>
  `list_transform([${list}], lambda __list: list_filter(__list, lambda __item, __at: list_position(__list, __item) = __at))[1]`;

const whereFound = (test: string): string =>
  `CASE WHEN $2 IS NOT NULL THEN ${distinct(`list_filter($1, lambda __each: list_position($2, __each) ${test})`)} END`;

const SIZE = 'coalesce(len($1), -1)';

export const ARRAY_FUNCTIONS: Rules = {
  ARRAY: (call) => `[${call.values().join(', ')}]`,
  STRUCT: struct,
  NAMED_STRUCT: namedStruct,
  MAP: (call) => `map([${alternate(call, 0).join(', ')}], [${alternate(call, 1).join(', ')}])`,
  MAP_KEYS: 'map_keys($1)',
  MAP_VALUES: 'map_values($1)',
  SIZE,
  CARDINALITY: SIZE,
  ARRAY_SIZE: 'len($1)',
  ELEMENT_AT: '$1[$2]',
  TRY_ELEMENT_AT: '$1[$2]',
  GET: '$1[CASE WHEN $2 >= 0 THEN $2 + 1 END]',
  EXPLODE: (call) => `unnest(${call.apply('$1')})`,
  EXPLODE_OUTER: (call) => `unnest(${call.apply('CASE WHEN len($1) > 0 THEN $1 ELSE [NULL] END')})`,
  ARRAY_CONTAINS: holds('$1', '$2'),
  ARRAYS_OVERLAP:
    'CASE WHEN list_has_any($1, $2) THEN TRUE WHEN len($1) * len($2) = 0 OR len($1) + len($2) = list_count($1) + list_count($2) THEN FALSE END',
  ARRAY_POSITION: 'CASE WHEN $1 IS NOT NULL AND $2 IS NOT NULL THEN coalesce(list_position($1, $2), 0) END',
  ARRAY_DISTINCT: distinct('$1'),
  ARRAY_UNION: distinct('$1 || $2'),
  ARRAY_INTERSECT: whereFound('IS NOT NULL'),
  ARRAY_EXCEPT: whereFound('IS NULL'),
  ARRAY_REMOVE:
    'CASE WHEN $2 IS NOT NULL THEN list_filter($1, lambda __item: __item IS DISTINCT FROM $2) END',
  ARRAY_COMPACT: 'list_filter($1, lambda __item: __item IS NOT NULL)',
  ARRAY_APPEND: '$1 || [$2]',
  ARRAY_PREPEND: '[$2] || $1',
  ARRAY_REPEAT: 'list_transform(range($2), lambda __item: $1)',
  ARRAY_MIN: 'list_min($1)',
  ARRAY_MAX: 'list_max($1)',
  ARRAY_JOIN: [
    'array_to_string($1, $2)',
    'array_to_string(list_transform($1, lambda __item: coalesce(__item, $3)), $2)',
  ],
  ARRAY_SORT: "list_sort($1, 'ASC', 'NULLS LAST')",
  SORT_ARRAY: [
    "list_sort($1, 'ASC', 'NULLS FIRST')",
    "CASE WHEN $2 THEN list_sort($1, 'ASC', 'NULLS FIRST') ELSE list_sort($1, 'DESC', 'NULLS LAST') END",
  ],
  FLATTEN: 'CASE WHEN len($1) = list_count($1) THEN flatten($1) END',
  SLICE: 'CASE WHEN -$2 > len($1) THEN [] ELSE $1[$2:][:$3] END',
  SEQUENCE: ['generate_series($1, $2, CASE WHEN $1 > $2 THEN -1 ELSE 1 END)', 'generate_series($1, $2, $3)'],
  TRANSFORM: (call) => overItems(call, 'list_transform'),
  FILTER: (call) => overItems(call, 'list_filter'),
  EXISTS: (call) =>
    isQuery(call.items)
      ? `EXISTS (${call.writer.all(call.items)})`
      : call.fill(holds('$1', 'TRUE'), [overItems(call, 'list_transform')]),
  FORALL: (call) => call.fill(`NOT ${holds('$1', 'FALSE')}`, [overItems(call, 'list_transform')]),
  AGGREGATE: aggregate,
  REDUCE: aggregate,
};

export function subscript(subject: string, index: readonly Node[], call: Call): string {
  if (splitAt(index, ',').length !== 1) throw call.refuse('Put one position in the brackets.');
  const isKey = index.length === 1 && index[0].kind === 'text';
  const template = isKey
    ? '$1[$2]'
    : "$1[CASE WHEN typeof($1) LIKE 'MAP%)' THEN $2 WHEN $2 >= 0 THEN $2 + 1 END]";
  return call.fill(template, [subject, call.writer.all(index)]);
}
