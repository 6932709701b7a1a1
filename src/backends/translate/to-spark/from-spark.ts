import { renamed, type Rule } from '../call.js';
import { refusal } from '../guard.js';
import { excerpt, isGroup, keyOf, type Node, SqlFault, wordSet } from '../nodes.js';
import { isFunction } from '../spark/functions.js';
import { SPARK_SYNTAX } from '../syntax/spark.js';
import { AFTER_FROM } from '../tables.js';
import type { Translation } from '../writer.js';
import { Reader } from './reader.js';

const SET_OPERATORS = wordSet('UNION INTERSECT EXCEPT');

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

/**
 * Spark runs a script after `USING`. It also takes any keyword for an alias, so that in `FROM data where, other`
 * it would read a table that `markTables` has not seen.
 */
export function guardSpark(items: readonly Node[], source: string): void {
  let clause: 'none' | 'from' | 'condition' | 'list' = 'none';
  items.forEach((item, index) => {
    const key = (ahead: number): string => keyOf(items[index + ahead]);
    if ('items' in item) guardSpark(item.items, source);
    if (key(0) === 'USING' && !isGroup(items[index + 1], '('))
      throw refusal(excerpt(source, item, items.at(-1)));
    const startsList =
      (['GROUP', 'ORDER'].includes(key(0)) && key(1) === 'BY') ||
      (key(0) === 'WINDOW' && key(2) === 'AS') ||
      (key(0) === 'SELECT' && SET_OPERATORS.has(key(['ALL', 'DISTINCT'].includes(key(-1)) ? -2 : -1)));
    if (startsList) clause = 'list';
    else if (item.kind === 'table' || (key(0) === 'FROM' && key(-1) !== 'DISTINCT')) clause = 'from';
    else if (clause === 'from' && AFTER_FROM.has(key(0))) clause = 'condition';
    else if (clause === 'condition' && key(0) === ',')
      throw new SqlFault(
        `The SQL has a comma where none belongs: ${excerpt(source, items[index - 1], items.at(-1))}. Remove it.`,
      );
  });
}
