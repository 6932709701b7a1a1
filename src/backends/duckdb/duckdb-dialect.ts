import type { Dialect, ScalarType, Shape } from '../../model/dialect.js';

const identifier = (name: string): string =>
  `"${name.replaceAll('\0', '\uFFFD').replaceAll('"', '""') || ' '}"`;

/** A statement ends at a NUL character, and other hidden ones could steer a terminal on which it is printed. */
function text(value: string): string {
  const parts = value
    .split(/([\p{Cc}\p{Cf}\p{Zl}\p{Zp}\u00A0])/u)
    .map((part, index) =>
      index % 2 === 1 ? `chr(${part.codePointAt(0)})` : `'${part.replaceAll("'", "''")}'`,
    );
  return parts.length === 1 ? parts[0] : `concat(${parts.join(', ')})`;
}

const TYPES: Dialect['types'] = {
  text: 'VARCHAR',
  integer: 'BIGINT',
  float: 'DOUBLE',
  decimal: 'DECIMAL(38, 9)',
  boolean: 'BOOLEAN',
  date: 'DATE',
  time: 'TIME',
  datetime: 'TIMESTAMP',
  timestamp: 'TIMESTAMPTZ',
};

function fromText(value: string, type: ScalarType): string {
  // Reading 38 digits takes a hundred times as long as reading 18.
  if (type === 'decimal')
    return `coalesce(CAST(TRY_CAST(${value} AS DECIMAL(18, 9)) AS ${TYPES.decimal}), TRY_CAST(${value} AS ${TYPES.decimal}))`;
  if (type !== 'timestamp' && type !== 'datetime') return `TRY_CAST(${value} AS ${TYPES[type]})`;
  // The cast wants seconds before a zone, and no space before an offset.
  const withSeconds = `regexp_replace(${value}, '([T ]\\d+:\\d+)([Z +-])', '\\1:00\\2')`;
  const regular = `regexp_replace(${withSeconds}, ' ([+-])', '\\1')`;
  const instant = `coalesce(TRY_CAST(${value} AS TIMESTAMPTZ), TRY_CAST(${regular} AS TIMESTAMPTZ))`;
  return type === 'timestamp' ? instant : `timezone('UTC', ${instant})`;
}

/** As `from_json` wants a type described. */
function structureOf(shape: Shape): string {
  if (typeof shape === 'string') return `"${shape === 'unknown' ? 'NULL' : TYPES[shape]}"`;
  if ('element' in shape) return `[${structureOf(shape.element)}]`;
  const fields = [...shape.fields].map(([name, inner]) => `${JSON.stringify(name)}: ${structureOf(inner)}`);
  return fields.length === 0 ? '"JSON"' : `{${fields.join(', ')}}`;
}

export const DUCKDB: Dialect = {
  name: 'duckdb',
  title: 'DuckDB',
  isRemote: false,
  types: TYPES,
  identifier,
  text,
  finds: (value, pattern) => `regexp_matches(${value}, ${text(pattern)})`,
  fromRe2: (pattern) => pattern,
  removeMatches: (value, pattern) => `regexp_replace(${value}, ${text(pattern)}, '', 'g')`,
  matchesInLinearTime: true,
  listsCharacters: false,
  codegenBarrier: (value) => value,
  allColumnsBehindBarrier: () => '*',
  // nfc_normalize stops at a NUL character.
  composed: (value) =>
    `CASE WHEN contains(${value}, chr(0)) THEN array_to_string(list_transform(string_split(${value}, chr(0)), ` +
    `lambda part: nfc_normalize(part)), chr(0)) ELSE nfc_normalize(${value}) END`,
  fromText,
  isJson: (value) => `json_valid(${value})`,
  fromJson: (value, shape) =>
    `from_json(CASE WHEN json_valid(${value}) THEN ${value} END, ${text(structureOf(shape))})`,
  asJson: (value) => `CAST(to_json(${value}) AS VARCHAR)`,
  rowAsStruct: (alias) => alias,
  allBut: (column) => `* EXCLUDE (${column})`,
  settingsFor: () => [],
  defineView: (name, query) => [`CREATE OR REPLACE VIEW ${identifier(name)} AS\n${query}`],
  defineTable: (name, query) => [`CREATE OR REPLACE TABLE ${identifier(name)} AS\n${query}`],
};
