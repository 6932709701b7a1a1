import type { Dialect } from './dialect.js';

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
