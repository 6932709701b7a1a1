import { isBlankSql } from '../../../language/checks/sql/print-set.js';
import type { TextForm } from '../../../sources/encoding/text-form.js';
import type { JsonLayout } from '../../../sources/json/json-records.js';
import { SPARK } from '../spark-dialect.js';
import { asBytes, breaksIn, type ClusterText, fromBytes } from './cluster-text.js';
import { keptRows, type Rows } from './partition-counts.js';

// Spark's own reader respells numbers and hides repeated keys, so members are cut out of the text by patterns.
const MOST_DEPTH = 32;
const STRING = '"(?:[^"\\\\]++|\\\\.)*+"';
const nested = (depth: number): string =>
  `[\\[{](?:[^"\\[\\]{}]++|${STRING}${depth > 1 ? `|${nested(depth - 1)}` : ''})*+[\\]}]`;
const VALUE = `(?>${STRING}|${nested(MOST_DEPTH)}|[\\w.+-]++)`;
export const MEMBER = SPARK.text(`\\G\\s*+[{,]\\s*+(${STRING})\\s*+:\\s*+(${VALUE})`);

export const IS_JSON = `(${SPARK.finds('__text', `\\A\\s*+${VALUE}\\s*+\\z`)} AND ${SPARK.isJson('make_valid_utf8(__text)')})`;
export const IS_OBJECT = SPARK.finds('__text', '\\A\\s*+\\{');
export const IS_BLANK = isBlankSql('__text', SPARK);

/** Arrays of an object's keys and values as they are spelled, for use as `__keys` and `__values`. */
export function lastFirst(object: string): { keys: string; values: string } {
  const [keys, values] = [1, 2].map((group) => `reverse(regexp_extract_all(${object}, ${MEMBER}, ${group}))`);
  return { keys, values };
}

export function valueOf(key: string): string {
  return `get(__values, CAST(array_position(__keys, ${key}) AS INT) - 1)`;
}

/** Puts quotes around each number and truth value. */
export function withTextLeaves(json: string): string {
  const upToLeaf = `\\G((?:${STRING}|[^"\\w-]++|null)*+)([\\w.+-]++)`;
  return `regexp_replace(${json}, ${SPARK.text(upToLeaf)}, '$1"$2"')`;
}

export async function jsonRows(files: ClusterText, text: TextForm, layout: JsonLayout): Promise<Rows> {
  if (layout === 'lines')
    return text.wide ? keptRows(files.connection, await files.betweenFeeds(text)) : files.lines();
  const whole = await files.whole(text);
  const inBrackets = `SELECT __file, concat('[', __text, ']') AS __text FROM (${whole})`;
  return keptRows(files.connection, elementsOf(layout === 'array' ? whole : inBrackets));
}

export function textOf(json: string): string {
  const inside = `CASE WHEN contains(${json}, '\\\\') THEN ${SPARK.fromJson(json, 'text')} ELSE substr(${json}, 2, length(${json}) - 2) END`;
  return `CASE WHEN startswith(${json}, '"') THEN ${inside} ELSE nullif(${json}, 'null') END`;
}

/** A file that is not one whole array gives a single row that is not JSON. */
function elementsOf(whole: string): string {
  const isWhole = SPARK.finds(
    '__text',
    `\\A\\s*+\\[\\s*+(?:${VALUE}(?:\\s*+,\\s*+${VALUE})*+)?\\s*+\\]\\s*+\\z`,
  );
  const elements = `regexp_extract_all(${asBytes('__text')}, ${SPARK.text(`\\G\\s*+[\\[,]\\s*+${VALUE}`)}, 0)`;
  const cut = `SELECT __file, posexplode(CASE WHEN ${isWhole} THEN ${elements} ELSE array('[?') END) FROM (${whole})`;
  const element = SPARK.removeMatches('col', '\\A\\s*+[\\[,]\\s*+');
  const line = `1 + sum(${breaksIn('col')}) OVER (PARTITION BY __file ORDER BY pos) - ${breaksIn(element)}`;
  return `SELECT __file, ${line} AS __row, ${fromBytes(element)} AS __text, pos FROM (${cut}) ORDER BY __file, pos`;
}
