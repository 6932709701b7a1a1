import { type Cleaning, rawColumn, RECORD_INDEX, RECORD_LINE } from '../contract/contract.js';
import { LIMITS } from '../../../model/limits.js';
import { SPARK } from '../../../backends/spark/spark-dialect.js';
import type { TextForm } from '../../../sources/encoding/text-form.js';

/** What JavaScript's `trim` takes off. */
export const BLANKS = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code))
  .filter((one) => one.trim() === '')
  .join('');

export const NO_TEXT = 'CAST(NULL AS STRING)';
export const IS_TOO_LARGE = `octet_length(__text) > ${LIMITS.recordBytes}`;

/** The raw table, from a query with `__record` and `__line`. A row with no `__record` marks the file as odd. */
export function rawQuery(values: readonly string[], from: string): string {
  const fields = values.map((value, field) => `${value} AS ${rawColumn(field)}`);
  return `SELECT ${[`__record AS ${RECORD_INDEX}`, `__line AS ${RECORD_LINE}`, ...fields].join(',\n  ')}\nFROM (${from})`;
}

export function cleanedSql(value: string, { trim, nullValues }: Cleaning): string {
  const text = trim ? `btrim(${value}, ${SPARK.text(BLANKS)})` : value;
  if (nullValues.length === 0) return text;
  return `CASE WHEN ${text} IN (${nullValues.map(SPARK.text).join(', ')}) THEN NULL ELSE ${text} END`;
}

/** Whether the bytes of `__text` may not be in this encoding. */
export function hasOddBytes({ wide, codec }: TextForm): string {
  if (wide) return `contains(__text, '\\uFFFD')`;
  if (codec.kind === 'utf-8') return 'NOT is_valid_utf8(__text)';
  // Spark drops the byte-order mark that would overrule a code page.
  return `(is_valid_utf8(__text) AND ${SPARK.finds('__text', '[^\\x00-\\x7f]')})`;
}
