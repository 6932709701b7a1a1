import { describe, expect, test } from 'vitest';
import { splitSelectList } from '../../dist/backends/translate/user-sql.js';
import { cases, translate, useDatabase } from './support.js';

describe.each(['duckdb', 'spark'])('the added functions in %s', (language) => {
  const run = useDatabase(language, { hasAddedFunctions: true });

  test.each(cases`
    over_5(5), over_10(5 + 6), OVER_1K(1000), over_10k(10001), under_5k(5000), under_10k(1) → false,true,false,true,false,true
    x_not_greater_than_y(1, 1), NOT over_5(NULL), over_5(CAST(over_5(6) AS INT)) → true,NULL,false
    nhsno_mod11_check('943 476-5919'), nhsno_mod11_check(9434765918), nhsno_mod11_check('x') → true,false,false
    check_correct_numeric_signage(0, '-'), check_correct_numeric_signage(-1, '+'), check_correct_numeric_signage(1, '?'), check_correct_numeric_signage(1) → true,false,NULL,true
    number_matches_within_tolerance(10, 12, -2), number_matches_within_percentage(100, 111, 0.1) → true,false
    date_in_current_financial_year(DATE '2024-04-01'), date_in_current_financial_year(DATE '2024-03-31') → true,false
    is_valid_national_org('ORG01'), is_valid_ods_code('EE142976'), is_valid_ods_code('EE1') → true,true,false
  `)('%s', async (text, expected) => expect(await run(`SELECT ${text}`)).toBe(expected));

  test('NULL is no valid code on Spark, and unknown on DuckDB', async () => {
    expect(await run('SELECT is_valid_ods_code(NULL)')).toBe(language === 'spark' ? 'false' : 'NULL');
  });

  test('a wrong number of arguments is refused', async () => {
    await expect(run('SELECT over_5(1, 2)')).rejects.toThrow('over_5(1, 2). Check the number');
  });
});

test('other rule files have no added functions', async () => {
  expect(await translate('duckdb', 'over_5(n)')).toContain('over_5');
});

describe('the SQL of configurations for DuckDB', () => {
  const run = useDatabase('duckdb');

  test.each(cases`
    unnest(tags) → p;q
    list_transform(tags, x -> upper(x)), list_filter([1, 2], (x, i) -> i > 1) → [P, Q],[2]
    list_aggregate([1, 3], 'median'), length(items), items[1].sku → 2.0,2,x
  `)('%s', async (text, expected) =>
    expect(await run(`SELECT ${text} FROM data WHERE id = 1`)).toBe(expected),
  );
});

test.each(cases`
  duckdb → a, t.b, f(c, ',') AS "d e", t.* → a||a;t.b||b;f(c, ',')|d e|;t.*||
  duckdb → a + b c, CASE WHEN a THEN 1 END d, a IS NULL e, a AND b, → a + b|c|;CASE WHEN a THEN 1 END|d|;a IS NULL|e|;a AND b||
  duckdb → a + INTERVAL 1 DAY, a::DOUBLE PRECISION, CAST(a AS INT) → a + INTERVAL 1 DAY||;a::DOUBLE PRECISION||;CAST(a AS INT)||
  spark → "a,b" as ´c d´, ´e´, a DIV b → "a,b"|c d|;´e´||e;a DIV b||
`)('a select list in %s is split: %s', async (language, text, expected) => {
  const items = await splitSelectList({ language, text });
  expect(items.map((item) => [item.text, item.alias, item.column].join('|')).join(';')).toBe(expected);
});

test('a gap in a select list is a fault', async () => {
  expect(await splitSelectList({ language: 'spark', text: 'a,,b' })).toContain('Remove the comma');
});
