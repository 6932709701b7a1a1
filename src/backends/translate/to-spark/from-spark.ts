import { renamed, type Rule } from '../bigquery/call.js';
import { wordSet } from '../nodes.js';
import { isFunction } from '../spark/functions.js';
import { SPARK_SYNTAX } from '../syntax/spark.js';
import type { Translation } from '../writer.js';
import { Reader } from './reader.js';

/** Built in and harmless, like those that are also translated for DuckDB. */
const ONLY_ON_SPARK =
  wordSet(`POSEXPLODE POSEXPLODE_OUTER INLINE INLINE_OUTER STACK FROM_JSON TO_JSON GET_JSON_OBJECT JSON_TUPLE
  FORMAT_STRING FORMAT_NUMBER PRINTF HASH XXHASH64 CRC32 SOUNDEX OVERLAY TYPEOF TO_NUMBER TRY_TO_NUMBER TRY_TO_TIMESTAMP TRY_ADD
  TRY_SUBTRACT TRY_MULTIPLY TRY_ELEMENT_AT AGGREGATE ZIP_WITH ARRAYS_ZIP MAP MAP_KEYS MAP_VALUES MAP_FROM_ARRAYS SEQUENCE
  FROM_UTC_TIMESTAMP TO_UTC_TIMESTAMP TIMESTAMPDIFF TIMESTAMPADD NEXT_DAY REGEXP_COUNT SKEWNESS KURTOSIS GROUPING DECIMAL`);

const FUNCTIONS = {
  get: (name: string): Rule | undefined =>
    isFunction(name) || ONLY_ON_SPARK.has(name) ? renamed(name)[name] : undefined,
};

class SparkReader extends Reader {
  protected readonly reserved = SPARK_SYNTAX.reserved;
  protected readonly functions = FUNCTIONS;
}

export const sparkToSpark: Translation = (items, writer) => new SparkReader(items, writer).write();
