import { Call, renamed, type Rules } from '../call.js';
import { type Elements, type Group, isGroup, isName, isPath, keyOf, type Node, splitAt } from '../nodes.js';
import type { Writer } from '../writer.js';
import { interval } from './date-parts.js';

const SUBSCRIPT = /^(SAFE_)?(OFFSET|ORDINAL)$/;

export function subscript(array: string, brackets: Group, writer: Writer): string {
  const [first, second, third] = brackets.items;
  const isNamed = SUBSCRIPT.test(keyOf(first)) && isGroup(second, '(') && !third;
  const key = isNamed ? keyOf(first) : 'OFFSET';
  const position = key.endsWith('OFFSET') ? '$2 + 1' : '$2';
  const outside = key.startsWith('SAFE_')
    ? 'NULL'
    : `FAIL('The array has no such element. Use SAFE_${key}.')`;
  return new Call(writer, [brackets]).fill(
    `CASE WHEN $1 IS NOT NULL AND ${position} NOT BETWEEN 1 AND array_length($1) THEN ${outside} ELSE list_extract($1, ${position}) END`,
    [array, writer.all(isNamed ? second.items : brackets.items)],
  );
}

export function elements(
  { items, alias, offsetAlias, lacksJoinCondition, start }: Elements,
  writer: Writer,
): string {
  const { dialect } = writer;
  const array = writer.all(items);
  // Without an alias, the fields of a struct are columns.
  const columns = [
    alias === undefined
      ? `unnest(${array}, max_depth := 2)`
      : `unnest(${array}) AS ${dialect.identifier(alias)}`,
  ];
  if (offsetAlias !== undefined)
    columns.push(`generate_subscripts(${array}, 1) - 1 AS ${dialect.identifier(offsetAlias)}`);
  return `(SELECT ${columns.join(', ')}) AS __array_${start}${lacksJoinCondition ? ' ON TRUE' : ''}`;
}

export function positionalStruct(parts: readonly (readonly Node[])[], writer: Writer): string {
  return `row(${parts.map((part) => writer.all(splitAt(part, 'AS').at(0) ?? [])).join(', ')})`;
}

function struct({ parts, writer }: Call): string {
  const taken = new Set<string>();
  const fields = parts.map((part, position): [string, Node[]] => {
    const [value = [], alias] = splitAt(part, 'AS');
    const last = alias?.[0] ?? (isPath(value) ? value.at(-1) : undefined);
    const name = isName(last) && !taken.has(last.value.toLowerCase()) ? last.value : `_field_${position + 1}`;
    taken.add(name.toLowerCase());
    return [name, value];
  });
  const isNamed = [...taken].some((name) => !name.startsWith('_field_'));
  if (!isNamed) return positionalStruct(parts, writer);
  return `struct_pack(${fields.map(([name, value]) => `${writer.dialect.identifier(name)} := ${writer.all(value)}`).join(', ')})`;
}

const end = (position: number): string =>
  `CASE WHEN array_length($1) = 0 THEN FAIL('The array is empty') ELSE list_extract($1, ${position}) END`;

export const ARRAY_FUNCTIONS: Rules = {
  ...renamed('ARRAY EXISTS ARRAY_LENGTH ARRAY_REVERSE=list_reverse'),
  STRUCT: struct,
  ARRAY_CONCAT: (call) => `(${call.values().join(' || ')})`,
  ARRAY_FIRST: end(1),
  ARRAY_LAST: end(-1),
  ARRAY_TO_STRING: ['$1', 'list_transform($1, lambda __e: coalesce(__e, $3))'].map(
    (list) =>
      `CASE WHEN $1 IS NOT NULL AND $2 IS NOT NULL THEN coalesce(array_to_string(${list}, $2), '') END`,
  ),
  GENERATE_ARRAY: ['generate_series($1, $2)', 'generate_series($1, $2, $3)'],
  GENERATE_DATE_ARRAY: (call) => {
    call.expect(2, 3);
    const step = call.parts.length > 2 ? call.value(2) : interval('1', 'DAY');
    const template = 'CAST(generate_series(CAST($1 AS DATE), CAST($2 AS DATE), $3) AS DATE[])';
    return call.fill(template, [call.value(0), call.value(1), step]);
  },
  GENERATE_TIMESTAMP_ARRAY: 'generate_series(CAST($1 AS TIMESTAMPTZ), CAST($2 AS TIMESTAMPTZ), $3)',
};
