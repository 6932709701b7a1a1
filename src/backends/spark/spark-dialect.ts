import type { Dialect, ScalarType, Shape } from '../../model/dialect.js';

const POSIX: Readonly<Record<string, string>> = { ascii: 'ASCII', xdigit: 'XDigit' };
const PARTS =
  /\\Q[^]*?(?:\\E|$)|\\[pP]\{[^}]*\}|\\[^]|\[\^?\]?(?:\[:\^?\w+:\]|\\[^]|[^\]\\])*\]|\(\?P<\w+>|\$/g;
const CLASS_PARTS = /\[:(\^?)(\w+):\]|\\[pP]\{[^}]*\}|\\[^]|[[&]/g;

const identifier = (name: string): string => `\`${name.replaceAll('`', '``') || ' '}\``;

/** Hidden characters could steer a terminal on which the statement is printed. */
function text(value: string): string {
  const escaped = value
    .replace(/['\\]/g, '\\$&')
    .replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\u00A0]/gu, (hidden) =>
      hidden.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
    );
  return `'${escaped}'`;
}

/** Spark has no type for a time of day. Written in full, times compare rightly as text. */
const TYPES: Dialect['types'] = {
  text: 'STRING',
  integer: 'BIGINT',
  float: 'DOUBLE',
  decimal: 'DECIMAL(38, 9)',
  boolean: 'BOOLEAN',
  date: 'DATE',
  time: 'STRING',
  datetime: 'TIMESTAMP_NTZ',
  timestamp: 'TIMESTAMP',
};

function fromText(value: string, type: ScalarType): string {
  if (type === 'time')
    return `substr(CAST(TRY_CAST(concat('2000-01-01 ', ${value}) AS TIMESTAMP_NTZ) AS STRING), 12)`;
  if (type === 'integer') return `TRY_CAST(regexp_replace(${value}, ${text('\\.0*\\z')}, '') AS BIGINT)`;
  const dashed = `regexp_replace(${value}, ${text('\\A(\\d+)[-/](\\d+)[-/]')}, '$1-$2-')`;
  if (type === 'date') return `TRY_CAST(${dashed} AS DATE)`;
  if (type !== 'timestamp' && type !== 'datetime') return `TRY_CAST(${value} AS ${TYPES[type]})`;
  // The cast wants seconds before a zone.
  const withSeconds = `regexp_replace(${dashed}, ${text('([T ]\\d+:\\d+)([Z +-])')}, '$1:00$2')`;
  return `CAST(TRY_CAST(${withSeconds} AS TIMESTAMP) AS ${TYPES[type]})`;
}

function typeOf(shape: Shape): string {
  if (typeof shape === 'string') return TYPES[shape === 'unknown' ? 'text' : shape];
  if ('element' in shape) return `ARRAY<${typeOf(shape.element)}>`;
  const fields = [...shape.fields].map(([name, inner]) => `${identifier(name)}: ${typeOf(inner)}`);
  return fields.length === 0 ? 'STRING' : `STRUCT<${fields.join(', ')}>`;
}

/**
 * Spark writes a query as one Java method, and Java never compiles one of over 8,000 bytes. But an expression that
 * stands twice gets a method of its own, and so does a select list that names each of its inputs twice.
 */
const codegenBarrier = (value: string): string => `least(${value}, ${value})`;

/** Takes apart what `defineTable` wrote: the name in its quotes, and the query. */
export const TABLE_DEFINITION = /^CACHE TABLE (`(?:[^`]|``)+`) AS\n(.*)$/s;

export const SPARK: Dialect = {
  name: 'spark',
  title: 'Spark',
  isRemote: true,
  types: TYPES,
  identifier,
  text,
  finds: (value, pattern) => `regexp_like(${value}, ${text(pattern)})`,
  fromRe2: javaPattern,
  removeMatches: (value, pattern) => `regexp_replace(${value}, ${text(pattern)}, '')`,
  matchesInLinearTime: false,
  // Java looks single characters up in a table, but tries ranges one after another.
  listsCharacters: true,
  codegenBarrier,
  allColumnsBehindBarrier: (serial) =>
    `* EXCEPT (${serial}), ${codegenBarrier(`CASE WHEN ${serial} < 0 THEN hash(*) ELSE ${serial} END`)} AS ${serial}`,
  fromText,
  isJson: (value) => `(try_parse_json(${value}) IS NOT NULL)`,
  fromJson: (value, shape) => `try_variant_get(try_parse_json(${value}), '$', ${text(typeOf(shape))})`,
  rowAsStruct: (alias) => `struct(${alias}.*)`,
  asJson: (value) => `to_json(${value}, map('ignoreNullFields', 'false'))`,
  allBut: (column) => `* EXCEPT (${column})`,
  // Rules in Spark's SQL were written for Spark 3, where a cast that fails gives NULL.
  settingsFor: (language) => (language === 'spark' ? ['SET spark.sql.ansi.enabled = false'] : []),
  defineView: (name, query) => [`CREATE OR REPLACE TEMP VIEW ${identifier(name)} AS\n${query}`],
  defineTable: (name, query) => [`CACHE TABLE ${identifier(name)} AS\n${query}`],
};

function escape(part: string): string {
  if (part === '\\v') return '\\x0B';
  // Java wants `Is` before the name of a script.
  return part.replace(/^(\\[pP]\{)(?=\w{3})/, '$1Is');
}

function inClass(part: string, negated?: string, name?: string): string {
  if (name === undefined) return part.length === 1 ? `\\${part}` : escape(part);
  if (name === 'word') return negated ? '\\W' : '\\w';
  return `\\${negated ? 'P' : 'p'}{${POSIX[name] ?? name[0].toUpperCase() + name.slice(1)}}`;
}

/** A pattern in RE2's syntax, written so that Java finds the same matches. */
export function javaPattern(pattern: string): string {
  const isMultiline = /\(\?[a-zA-Z]*m/.test(pattern);
  const parts = pattern.replace(PARTS, (part) => {
    if (part === '$') return isMultiline ? part : '\\z';
    if (part.startsWith('(')) return '(';
    return part.startsWith('[') ? `[${part.slice(1).replace(CLASS_PARTS, inClass)}` : escape(part);
  });
  // Only a line feed ends a line, and letter case is that of Unicode.
  return `(?du)${parts}`;
}
