import { isNested } from '../fields/field-judge.js';
import { SPARK } from '../../../backends/spark/spark-dialect.js';
import { jsonLayout } from '../readers/json-entity.js';
import type { Reading } from '../readers/reading.js';
import { type ClusterText, decoded } from '../../../backends/spark/readers/cluster-text.js';
import {
  IS_BLANK,
  IS_JSON,
  IS_OBJECT,
  jsonRows,
  lastFirst,
  textOf,
  valueOf,
  withTextLeaves,
} from '../../../backends/spark/readers/json-sql.js';
import { PartitionCounts } from '../../../backends/spark/readers/partition-counts.js';
import { hasOddBytes, IS_TOO_LARGE, rawQuery } from './raw-sql.js';

const [BLANK, RECORD, ODD] = 'brx';
/** Spark would read it as a question mark. */
const HALF_A_PAIR = String.raw`(?i)\\ud[89ab]..(?!\\ud[c-f])|\\ud[c-f](?<!\\ud[89ab]..\\ud.)`;

/** Undefined unless every record is a sound object. */
export async function jsonQuery(files: ClusterText, reading: Reading): Promise<string | undefined> {
  const { dataset, text, window } = reading;
  const layout = jsonLayout(window);
  if (layout === undefined) return undefined;
  const rowClass = `CASE WHEN ${hasOddBytes(text)} OR ${IS_TOO_LARGE} OR ${SPARK.finds('__text', HALF_A_PAIR)} THEN '${ODD}'
    WHEN ${IS_BLANK} THEN '${BLANK}' WHEN ${IS_OBJECT} AND ${IS_JSON} THEN '${RECORD}' ELSE '${ODD}' END`;
  const counts = await PartitionCounts.of(
    files.connection,
    files.name,
    await jsonRows(files, text, layout),
    rowClass,
  );
  if (counts.where((each) => each === ODD).length > 0) return undefined;
  const numbered = counts.numbered(
    counts.where((each) => each === RECORD),
    `NOT (${IS_BLANK})`,
  );
  const { keys, values } = lastFirst(decoded('__text', text));
  const fields = dataset.fields.map(({ name, type }) => {
    const json = valueOf(SPARK.text(name));
    return isNested(type) ? withTextLeaves(`nullif(${json}, 'null')`) : textOf(json);
  });
  return rawQuery(
    fields,
    `SELECT __record, __line, transform(${keys}, k -> ${textOf('k')}) AS __keys, ${values} AS __values FROM (${numbered})`,
  );
}
