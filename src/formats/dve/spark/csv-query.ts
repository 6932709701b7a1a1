import { Readable } from 'node:stream';
import { type ClusterText, decoded } from '../../../backends/spark/readers/cluster-text.js';
import { DelimitedSql, unquoted } from '../../../backends/spark/readers/delimited-sql.js';
import { keptRows, PartitionCounts } from '../../../backends/spark/readers/partition-counts.js';
import { SPARK } from '../../../backends/spark/spark-dialect.js';
import { hexEscape } from '../../../model/names.js';
import { ByteWindow } from '../../../sources/byte-window.js';
import { lineEnd } from '../../../sources/delimited/record-splitter.js';
import { type CsvReader, rawColumn, RECORD_INDEX, RECORD_LINE } from '../contract/contract.js';
import { matchHeader } from '../readers/csv-header.js';
import { type CsvRow, csvRows, ONLY_QUOTES } from '../readers/csv-rows.js';
import type { Reading } from '../readers/reading.js';
import { cleanedSql, hasOddBytes, IS_TOO_LARGE, NO_TEXT, rawQuery } from './raw-sql.js';

const [HEADER, EMPTY, PLAIN, UNCLOSED, RAGGED, ODD] = 'hepurx';

/** Undefined unless every record is whole and as wide as the header. */
export async function csvQuery(
  files: ClusterText,
  reading: Reading,
  reader: CsvReader,
): Promise<string | undefined> {
  const { dataset, text } = reading;
  const header = reader.header ? await firstRow(reading, reader) : null;
  if (header === undefined || reader.quote !== '"') return undefined;
  const width = (header?.cells ?? dataset.fields).length;
  const sql = new DelimitedSql(reader.delimiter.charCodeAt(0), width);
  const isHeader = `(${reader.header} AND __start = 0 AND __row = 1)`;
  const isEmpty = width === 1 ? 'FALSE' : "__text = ''";
  const rowClass = `CASE WHEN ${isEmpty} AND NOT ${isHeader} THEN '${EMPTY}'
    WHEN ${hasOddBytes(text)} OR ${IS_TOO_LARGE} OR ${SPARK.finds('__text', '[\\x00\\x1a]')} OR ${escapes(reader)} OR ${hasOnlyQuotes(reader)} THEN '${ODD}'
    WHEN NOT (${sql.isRegular}) THEN CASE WHEN ${sql.isUnclosed} THEN '${UNCLOSED}' ELSE '${RAGGED}' END
    WHEN ${isHeader} THEN concat('${HEADER}', hex(__text)) ELSE '${PLAIN}' END`;
  const { connection, name } = files;
  const has = (found: PartitionCounts, letter: string): boolean =>
    found.where((each) => each === letter).length > 0;
  let counts = text.wide
    ? undefined
    : await PartitionCounts.of(connection, name, await files.lines(), rowClass);
  if (!counts || (has(counts, UNCLOSED) && !has(counts, ODD))) {
    const rows = await keptRows(connection, sql.rows(await files.betweenFeeds(text)));
    counts = await PartitionCounts.of(connection, name, rows, rowClass);
  }
  const records = counts.where((each) => each === PLAIN);
  const others = new Set(
    counts.where((each) => each !== PLAIN && each !== EMPTY).map((each) => each.rowClass),
  );
  if (others.size !== Number(reader.header) || [...others].some((each) => !each.startsWith(HEADER)))
    return undefined;

  const columns = header ? matchHeader(reading, reader, header) : [...dataset.fields.keys()];
  const cells = columns.map((column) =>
    column < 0 ? NO_TEXT : cleanedSql(`nullif(${unquoted(`get(__fields, ${column})`)}, '')`, reader),
  );
  const numbered = counts.numbered(records, `NOT ${isHeader} AND NOT (${isEmpty})`);
  // In a file of one column, an empty line is a record if another follows it.
  const last = `SELECT max(CASE WHEN __text NOT IN ('', '""') THEN __record END) FROM (${numbered})`;
  const split = `SELECT __record, __line, ${sql.fields(decoded('__text', text))} AS __fields FROM (${numbered})`;
  const query = rawQuery(cells, width === 1 ? `${split} WHERE __record <= (${last})` : split);
  if (reader.repeating === null) return query;
  const firsts = [RECORD_INDEX, RECORD_LINE].map((column) => `min(${column}) AS ${column}`);
  const fields = cells.map((_, field) => rawColumn(field)).join(', ');
  return `SELECT ${firsts.join(', ')}, ${fields} FROM (${query}) GROUP BY ${fields}`;
}

/** Only the first line is read, since the sample may end inside a quoted value. */
async function firstRow(reading: Reading, reader: CsvReader): Promise<CsvRow | undefined> {
  const { bytes } = reading.window;
  const end = lineEnd(bytes, 0);
  if (end === bytes.length) return undefined;
  const window = new ByteWindow(Readable.from([bytes.subarray(0, end)]));
  try {
    for await (const [row] of csvRows({ ...reading, window }, reader))
      if (row) return row.cells.length > 1 || row.cells[0].trim() !== '' ? row : undefined;
  } catch {
    // This machine's reader will say what is wrong, once it has the whole file.
  }
  return undefined;
}

function escapes({ escape }: CsvReader): string {
  if (escape === null) return 'FALSE';
  const pairs = ['"', escape].map((next) => `contains(__text, ${SPARK.text(escape + next)})`);
  return `(contains(__text, '"') AND (${pairs.join(' OR ')}))`;
}

/** This machine's reader warns of such a value. */
function hasOnlyQuotes({ delimiter }: CsvReader): string {
  const other = `[^${hexEscape(delimiter)}]`;
  return SPARK.finds('__text', `(?<!${other})(?:${ONLY_QUOTES}|"[= ]"{5}|" ?''")(?!${other})`);
}
