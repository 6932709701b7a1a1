// Usage: node bench/duckdb-query.js orders.csv [unique]
import { DuckDBInstance } from '@duckdb/node-api';
import { countingQuery, printCounts, usualFailures } from './usual-query.js';

const FAILURES = usualFailures({
  matches: (column, pattern) => `regexp_full_match(${column}, '${pattern}')`,
  finds: (column, pattern) => `regexp_matches(${column}, '${pattern}')`,
  endsWith: 'ends_with',
});

const DATA = `read_csv($1, header = true, all_varchar = true, delim = ',', quote = '"', escape = '"')`;
if (process.argv[3] === 'unique') {
  FAILURES.push(`order_id IN (SELECT order_id FROM ${DATA} GROUP BY order_id HAVING count(*) > 1)`);
}

const connection = await (await DuckDBInstance.create()).connect();
const result = await connection.runAndReadAll(countingQuery(FAILURES, DATA), [process.argv[2]]);
printCounts(result.getRows()[0]);
