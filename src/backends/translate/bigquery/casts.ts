import type { Call, Rules } from '../call.js';
import { isGroup, isName, keyOf, type Node, splitAt } from '../nodes.js';
import type { Writer } from '../writer.js';

const TYPES: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    'INT64 INT SMALLINT INTEGER BIGINT TINYINT BYTEINT'.split(' ').map((name) => [name, 'BIGINT']),
  ),
  FLOAT64: 'DOUBLE',
  NUMERIC: 'DECIMAL(38,9)',
  DECIMAL: 'DECIMAL(38,9)',
  BIGNUMERIC: 'DECIMAL(38,9)',
  BIGDECIMAL: 'DECIMAL(38,9)',
  BOOL: 'BOOLEAN',
  BOOLEAN: 'BOOLEAN',
  STRING: 'VARCHAR',
  BYTES: 'BLOB',
  DATE: 'DATE',
  TIME: 'TIME',
  DATETIME: 'TIMESTAMP',
  TIMESTAMP: 'TIMESTAMPTZ',
  JSON: 'JSON',
};

const DAY = String.raw`\d{4}-\d\d?-\d\d?`;
const TIME = String.raw`([01]?\d|2[0-3]):\d\d?:\d\d?(\.\d{1,6})?`;
const NUMBER = String.raw`(\d+\.?\d*|\.\d+)(e[+-]?\d+)?`;

/** DuckDB reads more than BigQuery does: `1.5` as an integer, `yes` as true, `2024/1/2` as a date. */
export const TEXT_FORMS: Readonly<Record<string, string>> = {
  BIGINT: String.raw`\s*[+-]?(\d+|0x[\da-f]+)\s*`,
  DOUBLE: String.raw`\s*[+-]?(${NUMBER}|inf|infinity|nan)\s*`,
  'DECIMAL(38,9)': String.raw`\s*[+-]?${NUMBER}\s*`,
  BOOLEAN: 'true|false',
  DATE: DAY,
  TIME,
  TIMESTAMP: `${DAY}([ T]${TIME})?`,
  TIMESTAMPTZ: String.raw`${DAY}([ T]${TIME}( ?(Z|[+-]\d\d?(:?\d\d)?)| [a-z][\w/+-]*)?)?`,
};

export const scalarType = (key: string): string | undefined =>
  Object.hasOwn(TYPES, key) ? TYPES[key] : undefined;

/** Where the type that starts with `ARRAY<` or `STRUCT<` at this index ends. */
export function endOfType(items: readonly Node[], start: number): number {
  let depth = 0;
  for (let index = start + 1; index < items.length; index++) {
    depth += angleStep(items[index]);
    if (depth <= 0) return index + 1;
  }
  return items.length;
}

const angleStep = (node: Node): number => ({ '<': 1, '>': -1, '>>': -2 })[keyOf(node)] ?? 0;

export function writeType(nodes: readonly Node[], writer: Writer): string {
  const items = nodes.flatMap((node) =>
    node.kind === 'symbol' && node.value === '>>' ? [0, 1].map(() => ({ ...node, value: '>' })) : [node],
  );
  let index = 0;
  const read = (depth: number): string => {
    const key = keyOf(items[index++]);
    const scalar = scalarType(key);
    if (scalar !== undefined) return scalar;
    if (depth > 15 || !['ARRAY', 'STRUCT'].includes(key) || keyOf(items[index]) !== '<') throw unknown();
    const members: string[] = [];
    do {
      const name = items.at(++index);
      const isNamed = key === 'STRUCT' && isName(name) && isName(items[index + 1]);
      if (isNamed) index++;
      const label = writer.dialect.identifier(isNamed ? name.value : `_field_${members.length + 1}`);
      members.push(key === 'ARRAY' ? `${read(depth + 1)}[]` : `${label} ${read(depth + 1)}`);
    } while (key === 'STRUCT' && keyOf(items[index]) === ',');
    if (keyOf(items[index++]) !== '>') throw unknown();
    return key === 'ARRAY' ? members[0] : `STRUCT(${members.join(', ')})`;
  };
  const unknown = (): Error =>
    writer.untranslatable(nodes, 'Name a type such as STRING, INT64, NUMERIC or DATE.');
  const type = read(0);
  if (index < items.length) throw unknown();
  return type;
}

/** BigQuery writes no zeros at the end of a fraction. */
export const AS_TEXT =
  "CASE WHEN typeof($1) IN ('DOUBLE', 'FLOAT') OR starts_with(typeof($1), 'DECIMAL') " +
  String.raw`THEN regexp_replace(CAST($1 AS VARCHAR), '\.0*$|(\.\d*[1-9])0+$', '\1') ` +
  "WHEN typeof($1) = 'BLOB' THEN decode(CAST($1 AS BLOB)) ELSE CAST($1 AS VARCHAR) END";

/** Of `$1`. The type of a value is not known here, so the choice is left to `typeof`, which DuckDB settles once. */
export function castTemplate(type: string, isSafe = false): string {
  if (type === 'VARCHAR') return AS_TEXT;
  if (type === 'BLOB')
    return "CASE WHEN typeof($1) = 'VARCHAR' THEN encode(CAST($1 AS VARCHAR)) ELSE CAST($1 AS BLOB) END";
  const cast = (value: string): string => `${isSafe ? 'TRY_CAST' : 'CAST'}(${value} AS ${type})`;
  if (!Object.hasOwn(TEXT_FORMS, type)) return cast('$1');
  const name = Object.keys(TYPES).find((key) => TYPES[key] === type);
  const failure = isSafe ? 'NULL' : `FAIL('Not a valid ${name}: ' || CAST($1 AS VARCHAR))`;
  const branches = [
    `typeof($1) = 'VARCHAR' AND NOT regexp_full_match(CAST($1 AS VARCHAR), '(?i)${TEXT_FORMS[type]}') THEN ${failure}`,
  ];
  if (type === 'BIGINT')
    branches.push(`typeof($1) IN ('DOUBLE', 'FLOAT') THEN ${cast('round(CAST($1 AS DOUBLE))')}`);
  if (type === 'TIME')
    branches.push(`typeof($1) = 'TIMESTAMP WITH TIME ZONE' THEN ${cast('CAST($1 AS TIMESTAMP)')}`);
  if (type === 'TIMESTAMPTZ') {
    const tidy = String.raw`regexp_replace(regexp_replace(CAST($1 AS VARCHAR), ' ([+Z-](\d|$))', '\1'), '(:.*[+-])(\d(:\d\d)?)$', '\10\2')`;
    branches.push(`typeof($1) = 'VARCHAR' THEN ${cast(tidy)}`);
  }
  return `CASE WHEN ${branches.join(' WHEN ')} ELSE ${cast('$1')} END`;
}

function cast(call: Call, isSafe: boolean): string {
  const [value, type, extra] = splitAt(call.items, 'AS');
  if (!type?.length || value.length === 0 || extra) throw call.refuse('Write it as CAST(value AS type).');
  if (type.some((node) => keyOf(node) === 'FORMAT' || isGroup(node, '('))) {
    throw call.refuse('Use ROUND, or a FORMAT_ or PARSE_ function.');
  }
  const [sql, target] = [call.writer.all(value), writeType(type, call.writer)];
  return call.fill(sql === 'NULL' ? `CAST($1 AS ${target})` : castTemplate(target, isSafe), [sql]);
}

export const CASTS: Rules = {
  CAST: (call) => cast(call, false),
  SAFE_CAST: (call) => cast(call, true),
};
