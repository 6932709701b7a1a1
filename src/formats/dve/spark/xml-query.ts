import type { XmlReader } from '../contract/contract.js';
import { SPARK } from '../../../backends/spark/spark-dialect.js';
import type { Reading } from '../readers/reading.js';
import { breaksIn } from '../../../backends/spark/readers/cluster-text.js';
import { IS_TOO_LARGE, rawQuery } from './raw-sql.js';
import type { XmlChunks } from './xml-chunks.js';
import { ELEMENT, named, TAG, TOKEN } from './xml-patterns.js';
import { recordValues } from './xml-values.js';

/** Each chunk is cut into parts: a record, a tag of the root, or what stands between those. */
export async function xmlQuery(
  file: XmlChunks,
  reading: Reading,
  reader: XmlReader,
): Promise<string | undefined> {
  const { recordTag, rootTag, mostRecords } = reader;
  const { fields } = reading.dataset;
  const chunks = await file.query(reading, recordTag);
  if (chunks === undefined) return undefined;
  const record = `<${named(recordTag)}`;
  const root = rootTag === null || rootTag === recordTag ? undefined : named(rootTag);
  const mark = root === undefined ? record : `${record}|</?${root}`;
  const part = `\\G(?:(?=${record})${ELEMENT}|(?=${mark})${TAG}|(?:(?!${mark})${TOKEN})++)`;
  const starts = (pattern: string): string => SPARK.finds('__text', `\\A${pattern}`);
  const isStartTag = starts(`${TAG}(?<!/>)\\z`);
  const rootsOpened =
    root === undefined
      ? '0'
      : `CASE WHEN ${starts(`</${root}`)} THEN -1 WHEN ${starts(`<${root}`)} AND ${isStartTag} THEN 1 ELSE 0 END`;
  const order = file.areParts ? 'ORDER BY __file, pos' : 'PARTITION BY __file ORDER BY __start, __row, pos';
  const soFar = `OVER (${order} ROWS UNBOUNDED PRECEDING)`;
  const line = file.areParts ? 'CAST(NULL AS BIGINT)' : `1 + sum(breaks) ${soFar} - breaks`;
  const query = `WITH parts AS (
  SELECT __file, __start, __row, posexplode(regexp_extract_all(__text, ${SPARK.text(part)}, 0)) AS (pos, __text) FROM (${chunks})),
judged AS (
  SELECT __file, __start, __row, pos, ${breaksIn('__text')} AS breaks, ${rootsOpened} AS roots, ${starts(record)} AS is_record,
    CASE WHEN ${starts(record)} AND NOT (${isStartTag} OR ${IS_TOO_LARGE}) THEN ${recordValues('__text', fields, reader)} END AS __values
  FROM parts),
placed AS (
  SELECT *, ${line} AS __line, ${root === undefined} OR sum(roots) ${soFar} > 0 AS is_in_root FROM judged),
numbered AS (SELECT *, count_if(is_record AND is_in_root) ${soFar} AS number FROM placed)
SELECT CASE WHEN __values IS NOT NULL THEN number END AS __record, __line, __values FROM numbered
WHERE is_record AND (__values IS NULL OR (is_in_root AND ${mostRecords === null ? 'TRUE' : `number <= ${mostRecords}`}))
ORDER BY __record`;
  return rawQuery(
    fields.map((_, field) => `get(__values, ${field})`),
    query,
  );
}
