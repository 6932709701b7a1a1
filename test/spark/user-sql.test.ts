import { afterAll, beforeAll, expect, test } from 'vitest';
import { SparkConnection } from '../../dist/backends/spark/client/spark-connection.js';
import { DuckdbConnection } from '../../dist/backends/duckdb/duckdb-connection.js';
import { allRows } from '../../dist/backends/connection.js';
import { SPARK } from '../../dist/backends/spark/spark-dialect.js';
import { translateSql } from '../../dist/backends/translate/user-sql.js';
import { ADDRESS } from './same.js';

const SCOPE = {
  now: new Date('2026-06-15T10:20:30Z'),
  table: ([name]) => (name === 'data' ? '(SELECT 1 AS a)' : undefined),
};
const lines = (text) => text.trim().split(/\s*\n\s*/);
const translate = (text, language, dialect = SPARK) =>
  translateSql({ text, language, place: 'A1' }, dialect, SCOPE);

/** Each is true in its own language. */
const TRUTHS = {
  duckdb: lines(String.raw`
    '1.5'::INT = 2 AND 2.5::DOUBLE::BIGINT = 2 AND 2.5::INTEGER = 3 AND '1.25'::DECIMAL(5, 1) = 1.3 AND 1_000::VARCHAR = '1000'
    try_cast('2024' AS DATE) IS NULL AND try_cast('1d' AS DOUBLE) IS NULL AND try_cast('2024/1/2' AS DATE) = DATE '2024-01-02'
    CAST('2024-01-02 03:04' AS TIMESTAMP) = TIMESTAMP '2024-01-02 03:04:00' AND try_cast('x' AS INT) IS NULL
    regexp_matches('a1', '^[[:alpha:]]\d$') AND NOT regexp_matches(E'a\n', 'a$') AND regexp_full_match('É', 'é|b', 'i')
    regexp_matches('&', '[a&&b]') AND regexp_matches('α', '\p{Greek}') AND regexp_matches('[', '[[a]')
    regexp_replace('abab', '(a)b', '\11$') = 'a1$ab' AND regexp_replace('abab', 'a', '0', 'g') = '0b0b' AND regexp_replace('ab', 'b', '0') = 'a0'
    regexp_extract('ab12', '([a-z])\d') = 'b1' AND regexp_extract('ab12', '([a-z])\d', 1) = 'b'
    len('abc') = 3 AND len([1, 2]) = 2 AND [5, 6][1] = 5 AND [5, 6][-1] = 6 AND [5][0] IS NULL AND 2 IN [1, 2]
    string_split('a.b', '.')[2] = 'b' AND split_part('a,b', ',', 2) = 'b' AND list_contains([1, NULL], 2) = FALSE
    concat('a', NULL, 1) = 'a1' AND substr('abc', 0, 2) = 'a' AND substr('abc', -2, 1) = 'b' AND left('abc', -1) = 'ab'
    trim(' a ') = 'a' AND ltrim('xxa', 'x') = 'a' AND 'a\b' LIKE 'a\b' AND 'a%' LIKE 'a!%' ESCAPE '!' AND 'A' ILIKE 'a' || '%'
    7 // 2 = 3 AND 7 / 2 = 3.5 AND log(100) = 2 AND greatest(1, NULL) = 1 AND trunc(-1.5) = -1
    strptime('2/1/2024', '%d/%m/%Y') = DATE '2024-01-02' AND try_strptime('20240230', '%Y%m%d') IS NULL AND strftime(current_date, '%d %b') = '15 Jun'
    date_diff('month', DATE '2024-01-31', DATE '2024-02-01') = 1 AND dayofweek(today()) = 1 AND extract(year FROM now()) = 2026
    current_date - INTERVAL 1 MONTH = DATE '2026-05-15' AND current_date + INTERVAL '2 days' = DATE '2026-06-17'
    (SELECT median(x) FROM unnest([1, 2, 6]) AS t(x)) = 2 AND (SELECT count(*) FILTER (x > 1) FROM (VALUES (1), (2)) t(x)) = 1
    (SELECT "x y" FROM (VALUES (NULL), (2)) AS t("x y") ORDER BY "x y" LIMIT 1) = 2
    (WITH d AS (SELECT a, FROM data) SELECT sum(a) OVER (PARTITION BY a ORDER BY a) FROM d) = 1
    list_aggregate([4, NULL, 1, 2, 9], 'median') = 3 AND list_sum([1, 2]) = 3 AND list_avg([1, 2]) = 1.5 AND list_max([1, 2]) = 2
    (SELECT count(*) FROM data LEFT JOIN unnest(regexp_extract_all(a::VARCHAR, 'x')) t(x) ON TRUE) = 1
    list_filter([1, 2], lambda x: x > 1)[1] = 2 AND (SELECT string_agg(x, '' ORDER BY x) FROM unnest(['b', 'a']) t(x)) = 'ab'`),
  bigquery: lines(String.raw`
    SAFE_CAST('1.5' AS INT64) IS NULL AND CAST(2.5 AS INT64) = 3 AND SAFE_CAST('2024' AS DATE) IS NULL AND SAFE_CAST('y' AS BOOL) IS NULL
    CAST(NUMERIC '1.50' AS STRING) = "1.5" AND CONCAT('a', 10) = 'a10' AND CONCAT('a', NULL) IS NULL AND GREATEST(1, NULL) IS NULL
    REGEXP_CONTAINS('a1', r'^\w\d$') AND REGEXP_EXTRACT('ab', r'a(b)') = 'b' AND REGEXP_EXTRACT('a', 'x') IS NULL AND REGEXP_REPLACE('ab', '(a)', r'\1\1') = 'aab'
    TRIM('\ta\n') = 'a' AND SUBSTR('abc', -9, 2) = 'ab' AND SPLIT('a|b', '|')[OFFSET(1)] = 'b' AND [1][SAFE_ORDINAL(2)] IS NULL
    DATE_SUB(CURRENT_DATE(), INTERVAL 1 DAY) = '2026-06-14' AND TIMESTAMP_ADD(CURRENT_TIMESTAMP(), INTERVAL -1 HOUR) = TIMESTAMP '2026-06-15 09:20:30+00'
    DATE_TRUNC(CURRENT_DATE, WEEK) = DATE(2026, 6, 14) AND DATE_DIFF('2026-06-14', '2026-06-13', WEEK) = 1 AND EXTRACT(DAYOFWEEK FROM CURRENT_DATE) = 2
    TIMESTAMP_DIFF('2026-01-02 01:00:00', '2026-01-01 23:00:00', DAY) = 0 AND DATETIME_DIFF('2026-01-02 01:00:00', '2026-01-01 23:00:00', DAY) = 1
    PARSE_DATE('%Y%m%d', '20240102') = DATE('2024-01-02 10:00:00') AND SAFE.PARSE_DATE('%F', 'x') IS NULL AND FORMAT_DATE('%Y/%m', CURRENT_DATE()) = '2026/06'
    PARSE_TIMESTAMP('%F %T %Z', '2024-01-02 03:04:05 UTC') = TIMESTAMP('2024-01-02T03:04:05Z')
    SAFE_DIVIDE(1, 0) IS NULL AND DIV(7, 2) = 3 AND LOG(8, 2) = 3 AND IF(TRUE, 1, 2) = 1 AND 1 IN UNNEST([1, 2]) AND 'a' IN UNNEST(SPLIT('a,b'))
    (SELECT COUNT(*) FROM data LEFT JOIN UNNEST(REGEXP_EXTRACT_ALL(CAST(a AS STRING), 'x')) x) = 1
    (SELECT COUNTIF(x > o) FROM UNNEST([1, 0]) x WITH OFFSET o) = 1 AND EXISTS(SELECT 1 FROM data, UNNEST([STRUCT(a AS b)]) s WHERE s.b = 1)`),
  spark: lines(String.raw`
    CAST('x' AS INT) IS NULL AND 1 / 0 IS NULL AND array(5, 6)[0] = 5 AND 'a1' RLIKE '^a\\d$' AND NULL <=> NULL
    current_date() = DATE '2026-06-15' AND exists(array(1), x -> x = 1) AND CAST(1.5 AS DECIMAL(3, 1)) = 1.5
    (SELECT max(e) FROM data LATERAL VIEW explode(array(a, 2)) t AS e) = 2`),
};

let spark, duckdb;
beforeAll(
  async () => ([spark, duckdb] = await Promise.all([SparkConnection.open(ADDRESS), DuckdbConnection.open()])),
);
afterAll(() => Promise.all([spark.close(), duckdb.close()]));

async function untrue(language, connection) {
  const truths = TRUTHS[language];
  const items = await Promise.all(truths.map((text) => translate(text, language, connection.dialect)));
  await connection.execute(connection.dialect.settingsFor(language));
  const [row] = await allRows(
    connection,
    `SELECT ${items.map((sql, at) => `(${sql}) AS c${at}`).join(',\n')}`,
  );
  return truths.filter((_, at) => row[at] !== true);
}

test.each(Object.keys(TRUTHS))('SQL written for %s keeps its meaning', async (language) => {
  if (language !== 'spark') expect(await untrue(language, duckdb)).toEqual([]);
  expect(await untrue(language, spark)).toEqual([]);
});

test.each([
  ['spark', "reflect('java.lang.Math', 'random')", 'not allowed'],
  ['spark', "SELECT * FROM IDENTIFIER('other')", 'not allowed'],
  ['spark', 'SELECT * FROM csv.`/other.csv`', 'not allowed'],
  ['spark', "SELECT TRANSFORM(a) USING 'cat' FROM data", 'not allowed'],
  ['spark', 'current_user', 'not allowed'],
  ['spark', 'own_function(a)', 'not among the functions'],
  ['spark', 'other.lower(a)', 'cannot be translated'],
  ['spark', 'SELECT * FROM other', 'does not have'],
  ['spark', 'SELECT * FROM data where, other', 'comma'],
  ['duckdb', '2 ^ 3', 'cannot be translated'],
  ['duckdb', 'a::UUID', 'cast to text'],
  ['duckdb', 'regexp_matches(a, a)', 'as text in quotes'],
  ['bigquery', 'SELECT a FROM data QUALIFY TRUE', 'QUALIFY'],
])('%s: %s is refused', async (language, text, words) => {
  await expect(translate(text, language)).rejects.toThrow(new RegExp(`^A1: .*${words}`));
});
