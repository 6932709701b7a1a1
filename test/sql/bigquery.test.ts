import { describe, expect, test } from 'vitest';
import { cases, translate, useDatabase } from './support.js';

const run = useDatabase('bigquery');

describe('an expression has the value that BigQuery gives it', () => {
  test.each(cases`
    "it's" || 'a\x41\u00e9\'' → it'saAé'
    r'\d\n' || """a"b""" || '\w' → \d\na"b\w
    TO_HEX(b'\xff\x00a') → ff0061
    0x1F + 1 # comment → 32
    1000 * 60 * 60 * 24 * 365 → 31536000000
    7 / 2 * 2 → 7.0
    1 + 6 / (1 + 2) - -1 → 4.0
    NULL / 0 → NULL
    1 | 2 & 4, 5 ^ 1, 1 << 2 + 1, 8 >> 1 → 1,4,8,4
    SAFE_DIVIDE(1, 0), IEEE_DIVIDE(1, 0), DIV(-7, 2), MOD(-7, 2) → NULL,inf,-3,-1
    SAFE_ADD(9223372036854775807, 1), SAFE_MULTIPLY(100000, 100000), SAFE_NEGATE(1), SAFE_SUBTRACT(1, 2) → NULL,10000000000,-1,-1
    ROUND(LOG(100), 2), LOG(8, 2), POW(2, 3), TRUNC(1.59, 1), SAFE.SQRT(-1), SAFE.LN(0), BIT_COUNT(-1) → 4.61,3.0,8.0,1.5,NULL,NULL,64
    GREATEST(1, NULL), LEAST(2, 1), IF(NULL, 1, 2), IFNULL(NULL, 3) → NULL,1,2,3
    SAFE_CAST('1.5' AS INT64), SAFE_CAST('1_0' AS INT64), SAFE_CAST(' 12 ' AS INT), SAFE_CAST('1e3' AS INT64) → NULL,NULL,12,NULL
    CAST(CAST(2.5 AS FLOAT64) AS INT64), CAST('inf' AS FLOAT64), CAST(TRUE AS INT64) → 3,inf,1
    SAFE_CAST('yes' AS BOOL), CAST('TRUE' AS BOOL), SAFE_CAST('x' AS NUMERIC) → NULL,true,NULL
    SAFE_CAST('2024/01/02' AS DATE), SAFE_CAST('2024-02-30' AS DATE), SAFE_CAST('2024-1-2' AS DATE) → NULL,NULL,2024-01-02
    SAFE_CAST('epoch' AS TIMESTAMP), CAST('2024-01-02T03:04:05Z' AS TIMESTAMP) → NULL,2024-01-02 03:04:05+00
    TIMESTAMP '2024-01-02 03:00:00 -8', TIMESTAMP('2024-01-02 03:00:00 Europe/Paris') → 2024-01-02 11:00:00+00,2024-01-02 02:00:00+00
    CAST(CAST(10 AS FLOAT64) AS STRING), CAST(NUMERIC '1.50' AS STRING), CAST(100 AS STRING), CAST(b'a' AS STRING) → 10,1.5,100,a
    CAST(CAST(CAST(CAST(CAST(CAST('7' AS INT64) AS STRING) AS FLOAT64) AS STRING) AS INT64) AS STRING) → 7
    CONCAT('a', NULL), CONCAT('a', 1, 'b') → NULL,a1b
    TRIM('\t a\n\u00a0'), LTRIM('xxa', 'x'), RTRIM('a\r\n'), UPPER('ß'), BYTE_LENGTH('é') → a,a,a,SS,2
    SUBSTR('apple', 0, 2), SUBSTR('apple', -2), SUBSTR('apple', -9, 2), SAFE.SUBSTR('a', 1, -1) → ap,le,ap,NULL
    LEFT('abc', 2), RIGHT('abc', 1), LPAD('7', 3, '0'), RPAD('a', 2) || '.', REVERSE('abc'), STRPOS('abc', 'c') → ab,c,007,a .,cba,3
    INITCAP('hello wORLD-x'), UNICODE(''), CHR(65), REPEAT('a', 2), NORMALIZE('e\u0301', NFC) → Hello World-X,0,A,aa,é
    REVERSE(''), INITCAP(''), REVERSE(CAST(NULL AS STRING)) → ,,NULL
    SPLIT('a,b')[OFFSET(1)], SPLIT('a b', ' ')[ORDINAL(1)], SPLIT('a')[SAFE_OFFSET(-1)], [4, 5][0] → b,a,NULL,4
    FORMAT('%05d|%.2f|%s|%t|%%', 42, 1, 'a', NULL) → 00042|1.00|a|NULL|%
    REGEXP_CONTAINS('abc', 'b'), REGEXP_REPLACE('aba', r'(a)', r'<\1>') → true,<a>b<a>
    REGEXP_EXTRACT('ab', 'x'), REGEXP_EXTRACT('a12', r'a(\d)'), REGEXP_EXTRACT('(a', r'[(](?:a)'), REGEXP_EXTRACT('1 2', r'\d', 1, 2) → NULL,1,(a,2
    REGEXP_EXTRACT_ALL('a1b2', r'\d') → [1, 2]
    'a_' LIKE r'a\_', 'ab' LIKE r'a\_', 'ab' NOT LIKE 'a' || '%', 'ab' LIKE ANY ('x', 'a%'), 'ab' LIKE ALL ('x', 'a%') → true,false,false,true,false
    TO_HEX(MD5('')), TO_BASE64(b'a') → d41d8cd98f00b204e9800998ecf8427e,YQ==
    JSON_VALUE('{"a":{"b":1}}', '$.a.b'), JSON_VALUE('{"a":{}}', '$.a'), JSON_VALUE('x', '$.a'), JSON_QUERY('{"a":[1]}', '$.a') → 1,NULL,NULL,[1]
    TO_JSON_STRING(STRUCT(1 AS a, 'x' AS b)), SAFE.PARSE_JSON('{') → {"a":1,"b":"x"},NULL
    CURRENT_DATE, CURRENT_DATE('Asia/Tokyo'), CURRENT_TIMESTAMP(), CURRENT_DATETIME('-01:30') → 2024-03-10,2024-03-11,2024-03-10 23:30:00+00,2024-03-10 22:00:00
    DATE_ADD('2024-01-31', INTERVAL 1 MONTH), DATE_SUB(CURRENT_DATE(), INTERVAL 1 + 1 WEEK), CURRENT_DATE() - 1 → 2024-02-29,2024-02-25,2024-03-09
    DATE_SUB(CURRENT_TIMESTAMP(), INTERVAL 1 DAY), TIMESTAMP_ADD(CURRENT_TIMESTAMP, INTERVAL -90 MINUTE) → 2024-03-09 23:30:00+00,2024-03-10 22:00:00+00
    TIME_ADD(TIME '23:30:00', INTERVAL 1 HOUR), TIME_DIFF('10:00:00', '08:59:00', HOUR), TIME_TRUNC(TIME(1, 2, 3), HOUR) → 00:30:00,2,01:00:00
    DATE_TRUNC(DATE '2024-03-13', WEEK), DATE_TRUNC('2024-03-10', WEEK(MONDAY)), DATE_TRUNC('2015-06-15', ISOYEAR) → 2024-03-10,2024-03-04,2014-12-29
    TIMESTAMP_TRUNC('2024-03-10 23:30:00', DAY), TIMESTAMP_TRUNC(CURRENT_TIMESTAMP(), DAY, 'Asia/Tokyo') → 2024-03-10 00:00:00+00,2024-03-10 15:00:00+00
    DATE_DIFF('2017-10-15', '2017-10-14', WEEK), DATE_DIFF('2017-10-15', '2017-10-14', ISOWEEK), DATE_DIFF('2024-01-01', '2023-12-31', YEAR) → 1,0,1
    TIMESTAMP_DIFF('2024-01-02 00:10:00', '2024-01-01 23:50:00', DAY), DATETIME_DIFF('2024-01-02 00:10:00', '2024-01-01 23:50:00', DAY) → 0,1
    EXTRACT(DAYOFWEEK FROM CURRENT_DATE), EXTRACT(WEEK FROM DATE '2024-01-06'), EXTRACT(WEEK FROM DATE '2024-01-07'), EXTRACT(ISOWEEK FROM DATE '2024-01-06') → 1,0,1,1
    EXTRACT(HOUR FROM CURRENT_TIMESTAMP() AT TIME ZONE 'Asia/Tokyo'), EXTRACT(MILLISECOND FROM TIME '01:02:03.456'), EXTRACT(DATE FROM CURRENT_TIMESTAMP) → 8,456,2024-03-10
    DATE(2024, 2, 29), DATE(CURRENT_TIMESTAMP(), '+02'), DATE('2024-01-02 03:04:05'), DATE(CURRENT_DATE), SAFE.DATE(2023, 2, 29) → 2024-02-29,2024-03-11,2024-01-02,2024-03-10,NULL
    DATETIME(DATE '2024-01-02', TIME '03:04:05'), TIMESTAMP('2024-01-02', 'Europe/Paris'), TIME(CURRENT_TIMESTAMP()) → 2024-01-02 03:04:05,2024-01-01 23:00:00+00,23:30:00
    LAST_DAY(DATE '2024-02-03'), LAST_DAY(DATE '2024-03-11', WEEK), LAST_DAY(DATE '2024-02-03', QUARTER) → 2024-02-29,2024-03-16,2024-03-31
    PARSE_DATE('%Y%m', '202402'), PARSE_DATE('%d %b', '03 March'), SAFE.PARSE_DATE('%F', '2024-02-30'), SAFE.PARSE_DATE('%F', 'epoch') → 2024-02-01,1970-03-03,NULL,NULL
    PARSE_TIMESTAMP('%FT%H:%M:%E*S%Ez', '2024-01-02T03:04:05.5+01:00'), PARSE_TIMESTAMP('%F %T %Z', '2024-01-02 03:04:05 UTC') → 2024-01-02 02:04:05.5+00,2024-01-02 03:04:05+00
    PARSE_TIME('%I:%M %p', '01:02 PM'), PARSE_TIMESTAMP('%F', '2024-01-02', 'Europe/Paris') → 13:02:00,2024-01-01 23:00:00+00
    FORMAT_DATE('%d/%m/%Y Q%Q $1', CURRENT_DATE), FORMAT_TIMESTAMP('%F %R', CURRENT_TIMESTAMP, 'Asia/Tokyo'), FORMAT_TIME('%E3S', '01:02:03.4567') → 10/03/2024 Q1 $1,2024-03-11 08:30,03.456
    UNIX_SECONDS(TIMESTAMP_MILLIS(-1500)), UNIX_DATE('1970-01-03'), DATE_FROM_UNIX_DATE(1), UNIX_MILLIS(TIMESTAMP_SECONDS(2)) → -2,2,1970-01-02,2000
    2 IN UNNEST([1, 2]), 2 NOT IN UNNEST(GENERATE_ARRAY(3, 5)), 1 IN UNNEST(ARRAY<INT64>[]) → true,true,false
    ARRAY_CONCAT([1], [2]), ARRAY_TO_STRING(['a', NULL], '-'), ARRAY_TO_STRING(['a', NULL], '-', '?'), ARRAY_LAST([1, 2]) → [1, 2],a,a-?,2
    GENERATE_DATE_ARRAY('2024-01-01', '2024-01-02') → [2024-01-01, 2024-01-02]
    STRUCT(1 AS a).a, STRUCT<a INT64, b ARRAY<STRING>>(1, ['x']).b[0], (1, 2) IN ((1, 2)) → 1,x,true
    CASE WHEN 1 IS DISTINCT FROM NULL THEN 4 END / 2, 2 BETWEEN 1 AND 4 / (1 + 1) → 2.0,true
  `)('%s', async (sql, expected) => expect(await run(`SELECT ${sql}`)).toBe(expected));
});

describe('a query has the rows that BigQuery gives it', () => {
  test.each(cases`
    SELECT name FROM data ORDER BY name → NULL;a;c
    SELECT name FROM data ORDER BY name DESC LIMIT 2 OFFSET 1 → a;NULL
    SELECT STRUCT(id, name) = STRUCT(1 AS a, 'a' AS b), STRUCT(name, id) IN (SELECT AS STRUCT code, 1 FROM codes) FROM data WHERE id = 1 → true,true
    SELECT STRUCT(name, id) IN (SELECT STRUCT(code, 1 AS one) FROM codes), (name, 2) NOT IN (SELECT AS STRUCT code, 1 FROM codes) FROM data WHERE id = 1 → true,true
    SELECT * FROM UNNEST([STRUCT(1 AS a, 'x' AS b), STRUCT(2, 'y')]) → 1,x;2,y
    SELECT n > 0 IS UNKNOWN, (n > 0) IS NOT UNKNOWN FROM data WHERE id = 3 → true,false
    SELECT table, data.data, id year FROM data WHERE id = 1 → k,d,1
    SELECT LEAST(id, 2) AS id, COUNT(*) n FROM data GROUP BY id HAVING n > 1 AND id = 2 → 2,2
    SELECT * EXCEPT (items, tags, table, data) REPLACE (id + 1 AS id) FROM data WHERE id = 1 → 2,a,2
    SELECT d.* EXCEPT (items, tags, table, data) FROM data d WHERE id = 1 → 1,a,2
    SELECT id FROM data QUALIFY ROW_NUMBER() OVER (ORDER BY n) = 1 → 3
    SELECT SUM(id) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND CURRENT ROW) FROM data ORDER BY id → 1;3;5
    SELECT COUNTIF(id > 1) OVER w, LAST_VALUE(name IGNORE NULLS) OVER w FROM data WINDOW w AS (ORDER BY id) ORDER BY id → 0,a;1,a;2,c
    SELECT COUNTIF(id > 9), SUM(id) * 100 / COUNT(*) FROM data WHERE FALSE → 0,NULL
    SELECT LOGICAL_AND(id > 1), LOGICAL_OR(id > 1), APPROX_COUNT_DISTINCT(name), APPROX_QUANTILES(id, 2)[OFFSET(1)] FROM data → false,true,2,2
    SELECT ARRAY_AGG(name IGNORE NULLS ORDER BY name LIMIT 1), STRING_AGG(name ORDER BY id DESC), ANY_VALUE(name HAVING MAX id) FROM data → [a],c,a,c
    SELECT SAFE.LN(MIN(n)), SAFE_ADD((SELECT 1), MAX(id)) FROM data → NULL,4
    SELECT n = 0 OR id / n < 1, n != 0 AND id / n < 1 AND id BETWEEN 1 AND 2 ok FROM data ORDER BY id → true,true;true,false;NULL,false
    SELECT CAST(CAST(n AS STRING) AS INT64) + 1, COUNT(*) FROM data GROUP BY CAST(CAST(n AS STRING) AS INT64) ORDER BY 1 → NULL,1;1,1;3,1
    SELECT SAFE.PARSE_DATE('%Y', CAST(2000 + id AS STRING)) FROM data WHERE id = 1 → 2001-01-01
    SELECT (SELECT COUNT(*) FROM codes WHERE SAFE.LEFT(code, d.id) = d.name) FROM data d ORDER BY id → 1;0;0
    SELECT id, i.SKU, o FROM data, UNNEST(items) AS i WITH OFFSET o ORDER BY o → 1,x,0;1,y,1
    SELECT sku, offset FROM data CROSS JOIN UNNEST(items) WITH OFFSET WHERE qty > 1 → y,1
    SELECT id, t FROM data d LEFT JOIN d.tags t ORDER BY id, t → 1,p;1,q;2,NULL;3,NULL
    SELECT (SELECT SUM(i.qty) FROM d.items i), 'p' IN UNNEST(tags) FROM data d ORDER BY id → 6,true;NULL,false;NULL,false
    SELECT id FROM data WHERE EXISTS (SELECT 1 FROM UNNEST(items) i JOIN ´p-1.d.codes´ r ON i.sku = r.code) → 1
    SELECT codes.code FROM my-project-1.d.´codes´ EXCEPT DISTINCT SELECT name FROM data → x
    SELECT ARRAY(SELECT AS STRUCT code FROM d.codes WHERE code = 'a')[0].code → a
    WITH codes AS (SELECT code FROM codes WHERE code = 'x'), b AS (SELECT * FROM codes) SELECT b.code, FROM b → x
  `)('%s', async (sql, expected) => expect(await run(sql)).toBe(expected));
});

test.each(cases`
  id / n → Division by zero
  MOD(id, n) → Division by zero
  CAST('1.5' AS INT64) → Not a valid INT64: 1.5
  tags[OFFSET(2)] → Use SAFE_OFFSET
  LEFT(name, -1) → cannot be negative
  SAFE.ABS(id / n) → Division by zero
`)('%s fails, as in BigQuery', async (sql, message) => {
  await expect(run(`SELECT ${sql} FROM data`)).rejects.toThrow(message);
});

test.each([
  'FARM_FINGERPRINT(name)',
  'NET.HOST(name)',
  "CAST(id AS STRING FORMAT '999')",
  "REGEXP_EXTRACT(name, '(a)(b)')",
  "PARSE_DATE('%Q', name)",
  "DATE_TRUNC(d, 'month')",
  "FORMAT('%T', id)",
  'INSTR(name, name, 2)',
])('%s is refused by name and place', async (sql) => {
  await expect(translate('bigquery', `1 = ${sql}`)).rejects.toThrow(
    `rules.yml:7: The SQL uses ${sql}, which cannot`,
  );
});
