import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { EdqCheckError } from '../../dist/model/error.js';
import { inspectSql } from '../../dist/backends/translate/user-sql.js';
import { cases, translate, useDatabase } from './support.js';

const run = useDatabase('duckdb');
const inspect = (text, language = 'duckdb') => inspectSql({ text, language, place: 'Rules!I7' });

test.each(cases`
  SELECT 'it''s', E'a\tb' = 'a' || chr(9) || 'b', $$;--$$, "table" /* ; */ FROM data WHERE id = 1 -- ; → it's,true,;--,k
  SELECT current_date, now(), today(), age(DATE '2024-03-09') → 2024-03-10,2024-03-10 23:30:00+00,2024-03-10,1 day
  SELECT extract(year FROM DATE '2020-01-01'), trim(BOTH 'x' FROM 'xax'), substring('abc' FROM 2), 1 IS NOT DISTINCT FROM 1 → 2020,a,bc,true
  SELECT '1'::INT + 1_000, 7 // 2, 'a' ~ 'a', [1, 2][2:], {'a': 1}.a, list_transform([1], lambda x: x + 1) → 1001,3,true,[2],1,[2]
  SELECT data.data, count(*) FROM data, range(2) r(i), unnest(tags) GROUP BY 1, id → d,4
  SELECT id FROM (data JOIN codes ON name = codes.code) → 1
  FROM codes SELECT min(code), max(code) → a,x
  SELECT a FROM (VALUES (1), (2)) t(a) ORDER BY a, 1 → 1;2
  WITH RECURSIVE t(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM t WHERE i < 3) SELECT max(t.i) FROM t → 3
  WITH __data AS (SELECT 1) SELECT count(*) FROM data → 3
`)('%s runs', async (sql, expected) => expect(await run(sql)).toBe(expected));

test('a variable is replaced, but not inside text', async () => {
  expect(await run("SELECT $column, '$column' FROM data WHERE id = 1", { column: '"name"' })).toBe(
    'a,$column',
  );
  await expect(run('SELECT $constructor')).rejects.toThrow(
    'rules.yml:7: The SQL uses $constructor, which has no value',
  );
});

test.each(cases`
  a IN (SELECT * FROM read_csv('other.csv')) → read_csv('other.csv')
  EXISTS (FROM 'other.csv') → the file name 'other.csv'
  EXISTS (FROM "folder/other.csv") → "folder/other.csv"
  EXISTS (FROM data, LATERAL repeat('a', 2)) → repeat('a', 2)
  EXISTS (FROM data JOIN main.range(2) ON true) → main.range(2)
  EXISTS (FROM a: secret) → a:
  EXISTS (FROM information_schema.tables) → information_schema.tables
  EXISTS (FROM __result) → __result
  "Current_Setting"('threads') = 1 → "Current_Setting"('threads')
  'a'.getvariable() = 1 → getvariable()
  getenv('X') = '' → getenv('X')
  EXISTS (SHOW TABLES) → SHOW TABLES
  EXISTS (DESC secret) → DESC secret
  EXISTS (SUMMARIZE secret) → SUMMARIZE secret
  EXISTS (TABLE secret) → TABLE secret
  EXISTS (PIVOT secret ON word) → PIVOT secret ON word
  PRAGMA version → PRAGMA version
  WITH a AS (SELECT 1) DELETE FROM data → DELETE FROM data
  true; SELECT 1 → semicolon
  true) OR (true → ) that closes nothing
  (a] → ( that is never closed
  CASE WHEN a THEN b → Add the missing END
  a = 'b → quote that is never closed
  a /* b → comment that is never closed
  a = ? → cannot be read from here on: ?
  -- nothing → is empty
`)('%s is refused', async (sql, words) => {
  expect((await inspect(sql)).fault).toContain(words);
  await expect(translate('duckdb', sql)).rejects.toThrow(words);
});

test.each([
  'FROM secret',
  'FROM data, secret',
  'FROM (data CROSS JOIN (codes CROSS JOIN secret))',
  'SELECT 1 AS where FROM data AS d JOIN codes ON d.where, secret',
  'SELECT 1 AS as FROM secret',
  'FROM data JOIN codes ON mode() WITHIN GROUP (ORDER BY 1), secret',
  'SELECT trim((FROM secret))',
  'SELECT [{a: CASE WHEN true THEN (FROM secret) END}]',
  'WITH secret AS (FROM secret) FROM secret',
  'WITH a AS (FROM secret), secret AS (SELECT 1) FROM a',
  'FROM (WITH secret AS (SELECT 1) FROM secret), secret',
])('%s asks the run for its table', async (sql) => {
  await expect(run(sql)).rejects.toThrow(
    'rules.yml:7: The SQL reads the table secret, which this run does not have',
  );
});

test.each([
  'TRIM(FROM secret)',
  'SUBSTRING(FROM secret, 1)',
  'EXTRACT(DAY FROM FROM secret)',
  'EXTRACT(DAY FROM SELECT word FROM secret)',
  'IF(TRUE, DESC secret, 1)',
])('the brackets that a translation adds make no query of %s', async (sql) => {
  await expect(translate('bigquery', sql)).rejects.toThrow('rules.yml:7: The SQL');
});

test('a WITH that names itself does not reach the table of that name', async () => {
  await expect(run('WITH RECURSIVE secret AS (FROM secret) FROM secret')).rejects.toThrow(/__with_secret/);
});

test('names, tables and variables are listed once', async () => {
  const sql =
    'WITH w AS (SELECT a FROM `p.d.t`) SELECT LENGTH(`b c`), $v FROM w, d.u x, x.list, UNNEST(a), `p.d.t`';
  expect(await inspect(sql, 'bigquery')).toMatchObject({
    fault: undefined,
    names: ['a', 'b c', 'x', 'list'],
    tables: [
      ['p', 'd', 't'],
      ['d', 'u'],
    ],
    variables: ['v'],
  });
});

describe.each(['duckdb', 'bigquery'])('hostile %s', (language) => {
  const outcome = (sql) =>
    translate(language, sql).then(
      () => 'ends well',
      (error) => (error instanceof EdqCheckError ? 'ends well' : error.stack),
    );

  test.each([
    ['brackets', '('.repeat(50_000)],
    ['calls', `${'GREATEST(1, '.repeat(99)}a${')'.repeat(99)}`],
    ['aggregates', `${'CORR(1, '.repeat(99)}a${')'.repeat(99)}`],
    ['signs', `${'- '.repeat(50_000)}1`],
    ['divisions', `a${'/b'.repeat(50_000)}`],
    ['conditions', `a${' OR a/b'.repeat(20_000)}`],
    ['sorts', 'ORDER BY '.repeat(20_000)],
    ['intervals', `${'INTERVAL '.repeat(10_000)}1${' DAY'.repeat(10_000)}`],
    ['structs', `SELECT ${'AS STRUCT '.repeat(15_000)}`],
    ['types', `CAST(a AS ${'ARRAY<'.repeat(20_000)})`],
    ['paths', `a${'.a'.repeat(90_000)}`],
    ['text', `'${'a'.repeat(199_000)}`],
  ])('a long run of %s ends in SQL or a message', async (_, sql) =>
    expect(await outcome(sql)).toBe('ends well'),
  );

  test('so does any mixture of tokens', async () => {
    const words =
      `SELECT FROM JOIN WITH AS ON IN IS NOT AND OR LIKE ANY ORDER BY LIMIT OFFSET OVER UNNEST INTERVAL DAY
      ARRAY STRUCT CAST EXTRACT DATE_DIFF FORMAT ARRAY_AGG ANY_VALUE PARSE_DATE NORMALIZE SAFE data a constructor 1 'x'
      "y" $v . , * / - < > >> AT HAVING`.split(/\s+/);
    const { sql } = fc.letrec((tie) => ({
      sql: fc.array(tie('item'), { maxLength: 6 }).map((items) => items.join(' ')),
      item: fc.oneof(
        { maxDepth: 3 },
        { weight: 4, arbitrary: fc.constantFrom(...words) },
        fc.tuple(fc.constantFrom(...words), tie('sql')).map(([word, inner]) => `${word}(${inner})`),
        tie('sql').map((inner) => `[${inner}]`),
      ),
    }));
    await fc.assert(
      fc.asyncProperty(fc.oneof(sql, sql, fc.string()), async (text) => {
        expect(await outcome(text)).toBe('ends well');
      }),
      { seed: 7, numRuns: 4000 },
    );
  });
});
