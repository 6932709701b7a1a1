import type { ClusterReading } from '../../engines/pipeline/contract/read-submission.js';
import { type CsvReader, rawColumn, type Reader, RECORD_INDEX, RECORD_LINE } from '../../model/contract.js';
import { EdqCheckError } from '../../model/error.js';
import { type Connection, SqlError } from '../../sql/connection.js';
import { SPARK } from '../../sql/spark/spark-dialect.js';
import { openText } from '../../tables/encoding/open-text.js';
import { matchHeader } from '../../tables/entities/csv-header.js';
import { type CsvRow, csvRows } from '../../tables/entities/csv-rows.js';
import { type Reading, Refusal } from '../../tables/entities/reading.js';
import { ClusterText } from './cluster-text.js';
import { DelimitedSql, unquoted } from './delimited-sql.js';
import { isUri } from './locations.js';
import { Survey, total } from './survey.js';

/** What JavaScript's `trim` takes off. */
const BLANKS = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code))
  .filter((one) => one.trim() === '')
  .join('');
const [HEADER, EMPTY, PLAIN, ODD] = 'heyx';

const isUsual = (reader: Reader): reader is CsvReader =>
  reader.kind === 'csv' &&
  reader.quote === '"' &&
  reader.repeating === null &&
  /^utf-?8$/i.test(reader.encoding ?? 'utf-8');

/**
 * The cluster reads CSV in UTF-8 in which each line is one whole record. Anything else is left to this machine's
 * readers, which alone can say what is wrong with a file.
 */
export function entityInCluster(connection: Connection, path: string): ClusterReading {
  return async (table, reader, request) => {
    const records = isUsual(reader)
      ? await readPlainCsv(connection, path, table, reader, request)
      : undefined;
    if (records !== undefined) return records;
    if (isUri(path)) {
      const message = `Spark cannot read ${path} as a submission: it reads only CSV in UTF-8 with one whole record on each line. Check the name, or copy the file to this machine.`;
      throw new EdqCheckError('not-for-spark', message);
    }
    const message =
      'The file was read on this machine and sent to Spark, which itself reads only plain CSV that it can see. A large file takes longer this way.';
    request.warn({ code: 'sent-to-spark', message, place: request.name });
    return undefined;
  };
}

async function readPlainCsv(
  connection: Connection,
  path: string,
  table: string,
  reader: CsvReader,
  request: Omit<Reading, 'window' | 'text'>,
): Promise<number | undefined> {
  const start = await startOf(connection, path, reader, request);
  if (start === undefined) return undefined;
  const { files, reading, first } = start;
  const { fields } = request.dataset;
  const width = reader.header ? first.cells.length : fields.length;
  if (width < 2) return undefined;
  const sql = new DelimitedSql(reader.delimiter.charCodeAt(0), width);
  const escapes =
    reader.escape === null
      ? 'FALSE'
      : `contains(__text, '"') AND contains(__text, ${SPARK.text(reader.escape)})`;
  const isHeader = `(${reader.header} AND __start = 0 AND __row = 1)`;
  const trait = `CASE WHEN __text = '' THEN '${EMPTY}'
    WHEN NOT is_valid_utf8(__text) OR ${SPARK.finds('__text', '[\\x00\\x1a]')} OR NOT (${sql.isRegular}) OR ${escapes} THEN '${ODD}'
    WHEN ${isHeader} THEN concat('${HEADER}', hex(__text)) ELSE '${PLAIN}' END`;
  const survey = await Survey.of(connection, request.name, await files.lines(), trait);
  const records = survey.where((each) => each === PLAIN);
  const others = new Set(
    survey.where((each) => each !== PLAIN && each !== EMPTY).map((group) => group.trait),
  );
  if (others.has(ODD) || others.size !== Number(reader.header) || records.length === 0) return undefined;
  const columns = reader.header ? matchHeader(reading, reader, first) : [...fields.keys()];
  const cells = columns.map((column, field) => {
    const cell = column < 0 ? 'CAST(NULL AS STRING)' : `nullif(${unquoted(`get(__fields, ${column})`)}, '')`;
    const trimmed = reader.trim ? `btrim(${cell}, ${SPARK.text(BLANKS)})` : cell;
    const isNull = reader.nullValues.map((word) => `WHEN ${SPARK.text(word)} THEN NULL`).join(' ');
    return `${isNull ? `CASE ${trimmed} ${isNull} ELSE ${trimmed} END` : trimmed} AS ${rawColumn(field)}`;
  });
  const numbered = survey.numbered(records, `NOT ${isHeader} AND __text <> ''`);
  const split = `SELECT __record, __line, ${sql.fields('__text')} AS __fields FROM (${numbered})`;
  await connection.execute(
    SPARK.defineTable(
      table,
      `SELECT __record AS ${RECORD_INDEX}, __line AS ${RECORD_LINE}, ${cells.join(', ')} FROM (${split})`,
    ),
  );
  return total(records);
}

async function startOf(
  connection: Connection,
  path: string,
  reader: CsvReader,
  request: Omit<Reading, 'window' | 'text'>,
): Promise<{ files: ClusterText; reading: Reading; first: CsvRow } | undefined> {
  try {
    const files = await ClusterText.open(connection, path);
    const reading = { ...request, ...(await openText(await files.sample(0), request.name, 'utf-8')) };
    for await (const [first] of csvRows(reading, reader)) if (first) return { files, reading, first };
  } catch (error) {
    const isOfFile = error instanceof EdqCheckError && !/^(spark-|stopped)/.test(error.code);
    if (!isOfFile && !(error instanceof SqlError) && !(error instanceof Refusal)) throw error;
  }
  return undefined;
}
