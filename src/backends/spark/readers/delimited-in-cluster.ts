import { EdqCheckError } from '../../../model/error.js';
import { csvCell } from '../../../sources/csv-text.js';
import type { DelimitedText } from '../../../sources/delimited/batch-cursor.js';
import { isStandard } from '../../../sources/delimited/dialect.js';
import { noteOddity, type Oddity } from '../../../sources/delimited/oddities.js';
import { QUOTELESS } from '../../../sources/delimited/record-reader.js';
import type { Table } from '../../../sources/source.js';
import { notForSpark } from '../cluster-errors.js';
import { SPARK } from '../spark-dialect.js';
import type { ClusterTable, FirstPass } from './cluster-table.js';
import type { ClusterText } from './cluster-text.js';
import {
  ABOVE,
  BACKSLASH,
  DelimitedRows,
  EMPTY,
  FOR_CLIENT,
  IS_RECORD,
  LONG,
  SHORT,
  SWALLOWS,
  UNCLOSED,
  UNSOUND,
} from './delimited-rows.js';
import { type Group, keptRows, PartitionCounts, type Rows, total } from './partition-counts.js';

function odditiesOf(rowClass: string, delimiter: string): Oddity[] {
  if (rowClass.startsWith(UNCLOSED))
    return rowClass.includes(BACKSLASH)
      ? ['backslash-quotes']
      : QUOTELESS.includes(delimiter)
        ? ['quote-in-value']
        : [];
  if (rowClass.startsWith(LONG) || rowClass.startsWith(ABOVE)) return [];
  return [
    ...(rowClass.includes(SHORT) ? (['short-records'] as const) : []),
    ...(rowClass.includes(SWALLOWS) ? (['records-inside-quotes'] as const) : []),
  ];
}

const having = (counts: PartitionCounts, letter: string): Group[] =>
  counts.where((rowClass) => !rowClass.startsWith(ABOVE) && rowClass.includes(letter));

/** `sample` is the start of the file as our own reader found it. */
export async function delimitedInCluster(
  files: ClusterText,
  sample: Table,
  form: DelimitedText,
  firstPass?: FirstPass,
): Promise<ClusterTable> {
  const { body, text, oddities } = form;
  const { delimiter } = body.dialect;
  if (!isStandard(body.dialect))
    throw notForSpark(
      `${files.name} is ${sample.describe()}, but Spark reads only double quotes and a --delimiter of one character. Export it so,`,
    );
  if (body.footerRows > 0)
    throw notForSpark('--footer-rows cannot be used on Spark. Export the data without its footer,');
  const rows = new DelimitedRows(sample, form);
  const { counts, made } = await countRows(files, rows, form, firstPass);
  const isFound = (letter: string): boolean => having(counts, letter).length > 0;
  refuseOtherHeaders(counts, files.name);
  const [odd] = having(counts, FOR_CLIENT);
  if (odd !== undefined)
    throw notForSpark(
      `Line ${odd.firstLine} of ${files.name} holds the header again, a count of rows, a field such as ="001" or a Ctrl-Z, which are not read on Spark. Export plain CSV,`,
    );
  const assumed = text.codec;
  if (isFound(UNSOUND)) await files.settle(text);
  for (const group of counts.groups)
    for (const oddity of odditiesOf(group.rowClass, delimiter)) noteOddity(oddities, oddity, group);

  const skipsEmpty = body.width > 1 && isFound(EMPTY);
  const records = counts.where(
    (rowClass) => !rowClass.startsWith(ABOVE) && !(skipsEmpty && rowClass === EMPTY),
  );
  const isRecord = `NOT ${rows.isAbove}${skipsEmpty ? ` AND NOT ${rows.sql.isEmpty}` : ''}`;
  const hasFirstPass = made !== undefined && text.codec === assumed;
  if (hasFirstPass) {
    const numbered = counts.renumbered(records, `SELECT * FROM ${made} WHERE ${IS_RECORD}`);
    await files.connection.execute(SPARK.defineView(made, numbered));
  }

  return {
    ...sample,
    ...rows.records(counts.numbered(records, isRecord), isFound),
    records: total(records),
    hasFirstPass,
    copy: '__copy',
    delimiter,
    head: sample.headerLine === null ? '' : sample.columns.map(csvCell).join(delimiter),
  };
}

/** As long as each line is a row, the partitions of a file can be read side by side, in the caller's `FirstPass` too. */
async function countRows(
  files: ClusterText,
  rows: DelimitedRows,
  { body, text }: DelimitedText,
  firstPass?: FirstPass,
): Promise<{ counts: PartitionCounts; made?: string }> {
  const { connection, name } = files;
  const countsOf = (own: Rows, isJoined: boolean): Promise<PartitionCounts> =>
    PartitionCounts.of(connection, name, own, rows.rowClass(isJoined), rows.split(own.query));
  if (!text.wide) {
    const lines = await files.lines();
    const made = await firstPass?.(rows.draft(lines.query));
    const counts = await (made
      ? PartitionCounts.ofCounted(connection, name, lines, made)
      : countsOf(lines, false));
    const joiners = body.width === 1 ? [UNCLOSED, EMPTY] : [UNCLOSED];
    if (joiners.every((letter) => having(counts, letter).length === 0)) return { counts, made };
  }
  const joined = await keptRows(connection, rows.sql.rows(await files.betweenFeeds(text)));
  return { counts: await countsOf(joined, true) };
}

function refuseOtherHeaders(counts: PartitionCounts, name: string): void {
  const filled = new Set(
    counts.where((rowClass) => rowClass !== EMPTY && !rowClass.startsWith(ABOVE)).map(({ file }) => file),
  );
  const headers = counts
    .where((rowClass) => rowClass.startsWith(`${ABOVE}:`))
    .filter(({ file, rowClass }) => filled.has(file) || rowClass !== `${ABOVE}:`);
  if (new Set(headers.map(({ rowClass }) => rowClass)).size < 2) return;
  const message = `The files in ${name} do not all start with the same header, so they are not parts of one table. Name them one by one, or add --no-header if they have none.`;
  throw new EdqCheckError('different-headers', message);
}
