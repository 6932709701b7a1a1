import { afterAll, beforeAll } from 'vitest';
import { allRows } from '../../dist/backends/connection.js';
import { DuckdbConnection } from '../../dist/backends/duckdb/duckdb-connection.js';
import { DUCKDB } from '../../dist/backends/duckdb/duckdb-dialect.js';
import { translateSql } from '../../dist/backends/translate/user-sql.js';

const RELATIONS = new Map([
  ['data', '__data'],
  ['codes', '__codes'],
]);

export const translate = (language, text, variables = {}, extras = {}) =>
  translateSql({ text, language, place: 'rules.yml:7', ...extras }, DUCKDB, {
    now: new Date('2024-03-10T23:30:00Z'),
    variables,
    table: (parts) => RELATIONS.get(parts.at(-1)),
  });

/** Gives a function from a query to its rows as text. The table `secret` must stay out of reach. */
export function useDatabase(language, extras = {}) {
  let connection;
  beforeAll(async () => {
    connection = await DuckdbConnection.open();
    await connection.execute([
      `CREATE TABLE __data AS FROM (VALUES
        (1::BIGINT, 'a', 2::BIGINT, [{sku: 'x', qty: 1}, {sku: 'y', qty: 5}], ['p', 'q'], 'k', 'd'),
        (2, NULL, 0, [], [], 'l', 'e'),
        (3, 'c', NULL, NULL, NULL, 'm', 'f')) AS t(id, name, n, items, tags, "table", data)`,
      "CREATE TABLE __codes AS SELECT 'a' AS code UNION ALL SELECT 'x'",
      "CREATE TABLE secret AS SELECT 'hidden' AS word",
    ]);
  });
  afterAll(() => connection.close());
  return async (text, variables = {}) => {
    const query = await translate(language, text, variables, extras);
    const rows = await allRows(connection, `SELECT CAST(COLUMNS(*) AS VARCHAR) FROM (${query})`);
    return rows.map((row) => row.map((value) => value ?? 'NULL').join(',')).join(';');
  };
}

/** One case a line, with ` → ` before the expected text. An acute accent stands for a backtick. */
export const cases = (strings) =>
  strings.raw[0]
    .replaceAll('´', '`')
    .trim()
    .split(/\s*\n\s*/)
    .map((line) => line.split(' → '));
