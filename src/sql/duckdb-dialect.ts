import type { Dialect } from './dialect.js';

const identifier = (name: string): string =>
  `"${name.replaceAll('\0', '\uFFFD').replaceAll('"', '""') || ' '}"`;

/** A statement ends at a NUL character, so that one cannot stand in a literal. */
function text(value: string): string {
  const parts = value.split('\0').map((part) => `'${part.replaceAll("'", "''")}'`);
  return parts.length === 1 ? parts[0] : `(${parts.join(' || chr(0) || ')})`;
}

export const DUCKDB: Dialect = {
  name: 'duckdb',
  textType: 'VARCHAR',
  identifier,
  text,
  finds: (value, pattern) => `regexp_matches(${value}, ${text(pattern)})`,
  removeMatches: (value, pattern) => `regexp_replace(${value}, ${text(pattern)}, '', 'g')`,
  matchesInLinearTime: true,
  // nfc_normalize stops at a NUL character.
  composed: (value) =>
    `CASE WHEN contains(${value}, chr(0)) THEN array_to_string(list_transform(string_split(${value}, chr(0)), ` +
    `lambda part: nfc_normalize(part)), chr(0)) ELSE nfc_normalize(${value}) END`,
  defineView: (name, query) => [`CREATE OR REPLACE VIEW ${identifier(name)} AS\n${query}`],
  defineTable: (name, query) => [`CREATE OR REPLACE TABLE ${identifier(name)} AS\n${query}`],
};
