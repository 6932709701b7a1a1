import type { Call } from '../call.js';
import { keyOf, type Node, splitAt } from '../nodes.js';

const TYPES = new Map(
  Object.entries({
    STRING: 'VARCHAR TEXT STRING CHAR BPCHAR',
    TINYINT: 'TINYINT INT1',
    SMALLINT: 'SMALLINT INT2 SHORT',
    INT: 'INT INTEGER INT4 SIGNED',
    BIGINT: 'BIGINT INT8 INT64 LONG',
    FLOAT: 'FLOAT FLOAT4 REAL',
    DOUBLE: 'DOUBLE FLOAT8',
    'DECIMAL(18,3)': 'DECIMAL NUMERIC',
    BOOLEAN: 'BOOLEAN BOOL',
    DATE: 'DATE',
    TIMESTAMP_NTZ: 'TIMESTAMP DATETIME',
    TIMESTAMP: 'TIMESTAMPTZ',
  }).flatMap(([type, names]) => names.split(' ').map((name) => [name, type] as const)),
);

/** Spark's name for a type as DuckDB writes it. */
export function sparkType(call: Call, written: string): string {
  const name = written.toUpperCase().replaceAll(' ', '');
  const type = /^(DECIMAL|NUMERIC)\(\d+(,\d+)?\)$/.test(name)
    ? name.replace('NUMERIC', 'DECIMAL')
    : TYPES.get(name.replace(/\(\d+\)$|PRECISION$/, '').replace('WITHTIMEZONE', 'TZ'));
  if (type === undefined)
    throw call.refuse('On Spark, cast to text, a number, a boolean, a date or a timestamp.');
  return type;
}

export function castParts(call: Call): [value: string, type: Node[]] {
  const [value, type, extra] = splitAt(call.items, 'AS');
  if (!type?.length || value.length === 0 || extra || type.some((node) => keyOf(node) === 'FORMAT'))
    throw call.refuse('Write it as CAST(value AS type).');
  return [call.writer.all(value), type];
}

interface Cast {
  readonly type: string;
  readonly isSafe: boolean;
  /** The text that may be cast. Spark alone would take `2024` for a date and `1d` for a number. */
  readonly form: string | undefined;
  /** The function that rounds a float to a whole number, where Spark would cut it short. */
  readonly rounding: 'round' | 'bround';
}

/** Every branch must suit every type of value, so all but the last start from its text. */
export function writeCast(call: Call, value: string, { type, isSafe, form, rounding }: Cast): string {
  const { dialect } = call.writer;
  const cast = (sql: string, to = type): string => `${isSafe ? 'TRY_CAST' : 'CAST'}(${sql} AS ${to})`;
  const [text, isText] = ['CAST($1 AS STRING)', "typeof($1) = 'string'"];
  const failure = isSafe ? 'NULL' : `raise_error(concat('Not a valid ${type}: ', ${text}))`;
  const branches =
    form === undefined ? [] : [`WHEN ${isText} AND NOT regexp_like(${text}, $2) THEN ${failure}`];
  if (type.endsWith('INT')) {
    const rounded = (name: string): string => cast(`${name}(${cast(text, 'DECIMAL(38, 18)')})`);
    branches.push(
      `WHEN typeof($1) IN ('double', 'float') THEN ${rounded(rounding)}`,
      `WHEN ${isText} OR startswith(typeof($1), 'decimal') THEN ${rounded('round')}`,
    );
  }
  const isTime = /^(DATE|TIME)/.test(type);
  if (isTime) branches.push(`WHEN ${isText} THEN coalesce(CAST($3 AS ${type}), ${cast(text)})`);
  if (branches.length === 0) return cast(value);
  return call.fill(`CASE ${branches.join(' ')} ELSE ${cast('$1')} END`, [
    value,
    dialect.text(`(?i)\\A(?:${form})\\z`),
    isTime ? dialect.fromText(`trim(CAST(${value} AS STRING))`, type === 'DATE' ? 'date' : 'timestamp') : '',
  ]);
}
