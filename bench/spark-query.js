// Usage: node bench/spark-query.js orders.csv sc://host:port
import { allRows } from '../dist/backends/connection.js';
import { SparkConnection } from '../dist/backends/spark/client/spark-connection.js';
import { countingQuery, printCounts, usualFailures } from './usual-query.js';

const FAILURES = usualFailures({
  matches: (column, pattern) => `${column} RLIKE r'^(?:${pattern})$'`,
  finds: (column, pattern) => `${column} RLIKE r'${pattern}'`,
  endsWith: 'endswith',
});

const [data, address] = process.argv.slice(2);
const connection = await SparkConnection.open(address);
const options = `path ${connection.dialect.text(data)}, header 'true', escape '"'`;
// The query runs with the cluster's own settings, not with those of edq-check's sessions.
await connection.execute(['RESET', `CREATE TEMP VIEW orders USING csv OPTIONS (${options})`]);
printCounts((await allRows(connection, countingQuery(FAILURES, 'orders')))[0]);
await connection.close();
