import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cases, translate, useDatabase } from './support.js';

const run = useDatabase('spark');

async function distinctRows(list) {
  const rows = (await run(`SELECT ${list} FROM data`)).replaceAll('\t', '<tab>').split(';');
  return [...new Set(rows)].sort().join(';');
}

// The values are those of Spark 3.5.5 on the same table.
test.each(cases`
  "it's" 'a\tb\d\'', r'\d', 1L + 2, 1.5D, ´id´ → it'sa<tab>bd',\d,3,1.5,1;it'sa<tab>bd',\d,3,1.5,2;it'sa<tab>bd',\d,3,1.5,3
  1 <=> NULL, NULL <=> NULL, !(1 == 2), NOT 1 = 2 AND TRUE, 1 <> 1 OR NULL → false,true,true,true,NULL
  7 DIV 2, -7 DIV 2, 7.5 DIV 2, 7 / 2, 1 / 0, 1 % 0, -7 % 3, pmod(-7, 3), 5 ^ 1, 1 | 2 & 4, '6' / 4 → 3,-3,3,3.5,NULL,NULL,-1,2,4,1,1.5
  name RLIKE '^[a-c]$', id NOT RLIKE '\\d', 'a_b' LIKE 'a\_b', 'axb' NOT LIKE 'a\_b', 'A' ILIKE 'a', 'ab' LIKE ANY ('x%', 'a%') → NULL,false,true,true,true,true;true,false,true,true,true,true
  '10' > 9, 'x' > 1, '1.5' > 1, '1.5' > 1.2, name = 1, '5' BETWEEN 1 AND 10, id NOT BETWEEN 2 AND 3 → true,NULL,false,true,NULL,true,false;true,NULL,false,true,NULL,true,true
  name IN (1, 2), id IN (1, 2), name NOT IN ('a', 'b'), n IS NULL, n IS NOT DISTINCT FROM 2 → NULL,true,NULL,false,false;false,false,true,true,false;false,true,false,false,true
  concat('2024-01-', '05') < DATE '2024-02-01', name < to_date('2024-01-01'), DATE '2024-01-05' = '2024-1-5' → true,NULL,true
  CAST('1.9' AS INT), CAST(-1.9 AS INT), CAST(2.5D AS LONG), CAST('1e3' AS INT), CAST(' 7 ' AS SHORT), CAST('x' AS INT), CAST(TRUE AS INT), try_cast('1.5' AS INT), int('.5') → 1,-1,2,NULL,7,NULL,1,NULL,0
  CAST('1_0' AS DOUBLE), CAST('1.255' AS DECIMAL(5,2)), CAST(1.5 AS DECIMAL), CAST(1000 AS DECIMAL(3,1)), CAST('yes' AS BOOLEAN), CAST('x' AS BOOLEAN), string(12) → NULL,1.26,2,NULL,true,NULL,12
  CAST('2024' AS DATE), CAST('2024-2' AS DATE), CAST('2024/01/02' AS DATE), CAST('2024-02-30' AS DATE), date('2024-01-02T03:04'), timestamp('2024-01-02T03:04:05+01:00'), timestamp('2024-01-02') → 2024-01-01,2024-02-01,NULL,NULL,2024-01-02,2024-01-02 02:04:05,2024-01-02 00:00:00
  CAST(array('1', 'x') AS ARRAY<INT>)[0], tags[0], tags[-1], tags[5], element_at(tags, -1), items[1].qty, size(tags), get(tags, 1) → 1,NULL,NULL,NULL,NULL,NULL,-1,NULL;1,NULL,NULL,NULL,NULL,NULL,0,NULL;1,p,NULL,NULL,q,5,2,q
  map('a', 1)['a'], map(0, 5)[0], element_at(map('a', 1), 'b'), struct(id, 2 AS b).b, named_struct('x', id).x, struct(1).col1 → 1,5,NULL,2,1,1;1,5,NULL,2,2,1;1,5,NULL,2,3,1
  explode(tags) → p;q
  explode_outer(tags) → NULL;p;q
  exists(items, x -> x.qty > 4), forall(items, x -> x.qty > 4), size(filter(tags, t -> t != 'p')), transform(tags, (t, i) -> i), aggregate(array(1, 2), 0, (a, b) -> a + b, a -> a * 2) → NULL,NULL,-1,NULL,6;false,true,0,[],6;true,false,1,[0, 1],6
  array_contains(tags, 'p'), array_contains(array(1, NULL), 2), array_position(tags, 'q'), arrays_overlap(tags, array('q')), array_join(tags, '-'), array_max(array(1, 3)) → NULL,NULL,NULL,NULL,NULL,3;false,NULL,0,false,,3;true,NULL,2,true,p-q,3
  array_distinct(array(3, 1, 3)), array_union(array(2), array(1, 2)), array_intersect(array(1, 2), array(2)), array_except(array(1, 2), array(2)), array_remove(array(1, 2), 1), sort_array(array(1, 2), false) → [3, 1],[2, 1],[2],[1],[2],[2, 1]
  flatten(array(array(1), array(2))), slice(array(1, 2, 3), -2, 1), sequence(3, 1), array_append(array(1), 2), array_repeat(1, 2), array_compact(array(1, NULL)), concat(array(1), array(2)) → [1, 2],[2],[3, 2, 1],[1, 2],[1, 1],[1],[1, 2]
  sort_array(collect_list(name)), size(collect_set(n > -1)), percentile_approx(id, 0.5), percentile(id, 0.25), median(n), count(DISTINCT id, name), count_if(n > 0), count(*) FILTER (WHERE id > 1) → [a, c],1,2,1.5,1.0,2,1,2
  first(name), last(n), last(n, true), last(n) IGNORE NULLS, max_by(n, id), any(id > 2), every(id > 2), sum(DISTINCT id) → a,NULL,0,0,NULL,true,false,6
  row_number() OVER (ORDER BY name), rank() OVER (PARTITION BY 1 ORDER BY name DESC), sum(id) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND CURRENT ROW), last(name, true) OVER (ORDER BY id), lag(id) OVER (ORDER BY n ASC NULLS LAST) → 1,3,3,a,NULL;2,2,1,a,2;3,1,5,c,1
  nvl(name, 'z'), nvl2(n, 1, 2), if(n > 0, 'y', 'n'), CASE WHEN n = 0 THEN 'zero' ELSE name END, greatest(1, n), isnull(n) → a,1,y,a,2,false;c,2,n,c,1,true;z,1,n,zero,1,false
  concat(name, 1), concat_ws('-', name, tags, id), name || 'x', length(123), upper(name), initcap('aB cd') → NULL,2,NULL,3,NULL,Ab Cd;a1,a-p-q-1,ax,3,A,Ab Cd;c1,c-3,cx,3,C,Ab Cd
  split('a1b22c', '\\d+'), size(split('a,b,', ',')), split_part('a.b', '.', 2), substring_index('a.b.c', '.', 2), substring_index('a.b.c', '.', -1) → [a, b, c],3,b,a.b,c
  substring('hello', 0, 2), substr('hello', -3), substring('hello', -7, 3), substring('hello' FROM 2 FOR 2), substring(12345, 2, -1), left('abc', -1), right('abc', 2) → he,llo,h,el,,,bc
  lpad(7, 3, '0'), rpad('abc', 2), instr('abc', 'c'), locate('a', 'aba', 2), position('b' IN 'abc'), trim('  a '), trim(LEADING '0' FROM '0070'), ltrim('x', 'xax'), replace('aba', 'a'), translate('abc', 'ab', 'x') → 007,ab,3,3,2,a,70,ax,b,xc
  regexp_extract('ab12', '([a-z]+)(\\d+)'), regexp_extract('ab', '(\\d)', 1), regexp_replace('a1b2', '(\\d)', '<$1>'), regexp_extract_all('a1b2', '(\\d)'), regexp_count('aa', 'a'), regexp_substr('a', 'b') → ab,,a<1>b<2>,[1, 2],2,NULL
  to_date('31/01/2024', 'dd/MM/yyyy'), to_date('x', 'yyyyMMdd'), to_date(20240131, 'yyyyMMdd'), to_date('1 Feb 99', 'd MMM yy'), to_timestamp('2024-01-02T03:04', "yyyy-MM-dd'T'HH:mm"), date_format('2024-01-02 15:04:05', 'EEE d MMMM yyyy h:mm a') → 2024-01-31,NULL,2024-01-31,2099-02-01,2024-01-02 03:04:00,Tue 2 January 2024 3:04 PM
  months_between('2024-03-31', '2024-02-29'), months_between('2024-03-15', '2023-01-01'), trunc('2024-05-15', 'MM'), date_trunc('hour', '2024-05-15 10:20:00'), extract(YEAR FROM DATE '2024-05-15'), make_date(2024, 2, 30) → 1.0,14.4516129,2024-05-01,2024-05-15 10:00:00,2024,NULL
  DATE '2024-01-31' + INTERVAL 1 MONTH, TIMESTAMP '2024-01-01 00:00:00' - INTERVAL '2' HOUR, unix_timestamp('1970-01-02 00:00:00'), from_unixtime(60), year('2024-01-02'), current_date > DATE '2020-01-01' → 2024-02-29,2023-12-31 22:00:00,86400,1970-01-01 00:01:00,2024,true
  round(2.5), bround(2.5D), floor(-1.5), ceil(1.2D), ln(0), log(2, 8), abs(-1), isnan(n) → 3,2.0,-2,2,NULL,3.0,1,false
  id IN (SELECT max(d.id) FROM data d), EXISTS (SELECT 1 FROM data AS o WHERE o.id > data.id), table → false,true,k;false,true,l;true,false,m
`)('%s', async (list, expected) => expect(await distinctRows(list)).toBe(expected));

// These values follow from Spark's documentation.
test.each(cases`
  datediff('2024-03-01', '2024-02-01'), date_add('2024-01-31', 1), date_sub(DATE '2024-01-01', 1), add_months('2024-01-31', 1) → 29,2024-02-01,2023-12-31,2024-02-29
  last_day('2024-02-03'), dayofweek('2024-03-10'), weekday('2024-03-10'), quarter('2024-04-01'), dayofyear('2024-02-01'), weekofyear('2024-01-08') → 2024-02-29,1,6,2,32,2
  hour('2024-01-02 03:04:05'), minute('2024-01-02 03:04:05'), second('2024-01-02 03:04:05'), date_part('MONTH', DATE '2024-05-01'), current_timestamp → 3,4,5,5,2024-03-10 23:30:00
  octet_length('é'), lcase('A'), ascii('a'), chr(65), left(md5('a'), 4), left(sha1('a'), 4), left(sha2('a', 256), 4), reverse('ab') → 2,a,97,A,0cc1,86f7,ca97,ba
  btrim('xax', 'x'), rtrim('a '), repeat('a', 2), length(space(2)), contains('ab', 'b'), startswith('ab', 'b'), endswith('ab', 'b'), levenshtein('a', 'b') → a,a,aa,2,true,false,true,1
  regexp_replace('ab', '(a)', concat('$1', '$1')), regexp_like('a', 'a'), size(split('a,b', ',', -1)) → aab,true,2
  map_keys(map(1, 2)), map_values(map(1, 2)), array_size(NULL), array_prepend(array(1), 0), array_min(array(2, 1)), array_sort(array(2, NULL, 1)), array_join(array('a', NULL), '-', '?') → [1],[2],NULL,[0, 1],1,[1, 2, NULL],a-?
  equal_null(1, NULL), nanvl(1.5D, 2D), sqrt(4), isnan(sqrt(-1)), log10(100), log2(0), mod(7, 0), try_divide(1, 0), negative(1) → false,1.5,2.0,true,2.0,NULL,NULL,NULL,-1
  approx_count_distinct(name), mean(id), min_by(name, id), size(array_agg(n)), any_value(name, true) → 2,2.0,a,2,a
`)('%s', async (list, expected) => expect(await distinctRows(list)).toBe(expected));

test.each(cases`
  hash(name) → not among the Spark functions
  to_date(name, name) → Write its pattern as text
  date_format(name, 'yyyy z') → element z is not known
  CAST(name AS MAP<STRING, INT>) → Cast to a plain type
  INTERVAL '1-2' YEAR TO MONTH → INTERVAL 1 DAY
  nvl2(1) → number of its arguments
  id + → A value is missing
  reflect('a', 'b') → not allowed
`)('%s is refused', (text, reason) => expect(translate('spark', text)).rejects.toThrow(reason));

test('any run of tokens is translated or refused with its place', async () => {
  const words = `a 1 'x' , . - * / = ! -> NOT IN IS AS AND BETWEEN LIKE ESCAPE INTERVAL DAY OVER FROM NULL ORDER BY (a) () [0]
    cast trim struct named_struct exists transform first extract substring count to_date (a,a) (AS) (FROM) (->)`;
  const sql = fc.array(fc.constantFrom(...words.split(/\s+/)), { minLength: 1, maxLength: 6 });
  const ends = async (tokens) => {
    const outcome = await translate('spark', tokens.join(' ')).catch((error) => error);
    if (typeof outcome !== 'string') expect(outcome.message).toMatch(/^rules\.yml:7: /);
  };
  await fc.assert(fc.asyncProperty(sql, ends), { seed: 1, numRuns: 2000 });
});
