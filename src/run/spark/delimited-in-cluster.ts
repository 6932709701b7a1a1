import { EdqCheckError } from '../../model/error.js';
import { SPARK } from '../../sql/spark/spark-dialect.js';
import { csvCell } from '../../tables/csv-text.js';
import type { DelimitedText } from '../../tables/delimited/delimited-table.js';
import { noteOddity, type Oddity } from '../../tables/delimited/oddities.js';
import { tooManyFields, UNCLOSED_QUOTE } from '../../tables/delimited/record-reader.js';
import type { Table } from '../../tables/table.js';
import { type ClusterTable, firstFault } from './cluster-table.js';
import { breaksIn, type ClusterText, decoded } from './cluster-text.js';
import { DelimitedSql, unquoted } from './delimited-sql.js';
import { type Group, keptRows, Survey, total } from './survey.js';

/** The letters of a row's trait. A row above the records is `ABOVE`, and the header then adds its text. */
const [ABOVE, EMPTY, UNCLOSED, SHORT, LONG, SWALLOWS, UNSOUND] = 'aeuslwx';
const ODDITIES: Readonly<Record<Oddity, string>> = {
  'short-records': SHORT,
  'records-inside-quotes': SWALLOWS,
};

/** `sample` is the start of the file as our own reader found it. */
export async function delimitedInCluster(
  files: ClusterText,
  sample: Table,
  { body, text, oddities }: DelimitedText,
): Promise<ClusterTable> {
  const { connection, name } = files;
  const { width } = body;
  const sql = new DelimitedSql(body.delimiter, width);
  const isAbove = `(__start = 0 AND __row < ${body.firstLine})`;
  const traitOf = (isJoined: boolean): string => `CASE
    WHEN ${isAbove} THEN concat('${ABOVE}', CASE WHEN __row = ${sample.headerLine ?? 0} THEN hex(__text) ELSE '' END)
    WHEN ${sql.isEmpty} THEN '${EMPTY}'
    ELSE concat(
      CASE WHEN ${sql.isRegular} THEN '' WHEN ${sql.isUnclosed} THEN '${UNCLOSED}'
        WHEN ${sql.isShort} THEN '${SHORT}'
        WHEN ${sql.hasValuesBeyond} THEN '${LONG}' ELSE '' END,
      ${isJoined ? `CASE WHEN ${sql.swallowsRecords} THEN '${SWALLOWS}' ELSE '' END,` : ''}
      CASE WHEN is_valid_utf8(__text) THEN '' ELSE '${UNSOUND}' END) END`;
  const having = (found: Survey, letter: string): Group[] =>
    found.where((trait) => !trait.startsWith(ABOVE) && trait.includes(letter));

  // As long as each line is a row, the pieces of a file can be read side by side.
  let survey = text.wide ? undefined : await Survey.of(connection, name, await files.lines(), traitOf(false));
  if (!survey || having(survey, UNCLOSED).length > 0 || (width === 1 && having(survey, EMPTY).length > 0)) {
    const rows = await keptRows(connection, sql.rows(await files.betweenFeeds(text)));
    survey = await Survey.of(connection, name, rows, traitOf(true));
  }
  refuseOtherHeaders(survey, name);
  const [unclosed, long, unsound] = [UNCLOSED, LONG, UNSOUND].map(
    (letter) => having(survey, letter).length > 0,
  );
  if (unsound) await files.settle(text);
  for (const [oddity, letter] of Object.entries(ODDITIES))
    for (const group of having(survey, letter))
      if (![UNCLOSED, LONG].includes(group.trait[0])) noteOddity(oddities, oddity as Oddity, group);

  const skipsEmpty = width > 1 && having(survey, EMPTY).length > 0;
  const records = survey.where((trait) => !trait.startsWith(ABOVE) && !(skipsEmpty && trait === EMPTY));
  const numbered = survey.numbered(records, `NOT ${isAbove}${skipsEmpty ? ` AND NOT ${sql.isEmpty}` : ''}`);
  const fault = firstFault([
    unsound && text.codec.kind === 'utf-8' && ['NOT is_valid_utf8(__text)', SPARK.text(text.badBytes)],
    unclosed && [sql.isUnclosed, SPARK.text(UNCLOSED_QUOTE)],
    long && [
      `size(__fields) > ${width} AND ${sql.hasValuesBeyond}`,
      `replace(${SPARK.text(tooManyFields('{} fields', width))}, '{}', format_number(size(__fields), 0))`,
    ],
  ]);
  const line = unclosed
    ? `__line + CASE WHEN ${sql.isUnclosed} THEN ${breaksIn('__text')} ELSE 0 END`
    : '__line';
  const characters = `SELECT __record, __line, __text, ${decoded('__text', text)} AS __copy FROM (${numbered})`;
  const split = `SELECT *, ${sql.fields('__copy')} AS __fields FROM (${characters})`;
  return {
    ...sample,
    records: total(records),
    query: `SELECT __record, ${line} AS __line, ${fault} AS __fault, __fields, __copy FROM (${split})`,
    cell: (column) => unquoted(`get(__fields, ${column})`),
    copy: '__copy',
    delimiter: String.fromCharCode(body.delimiter),
    head:
      sample.headerLine === null ? '' : sample.columns.map(csvCell).join(String.fromCharCode(body.delimiter)),
  };
}

function refuseOtherHeaders(survey: Survey, name: string): void {
  if (
    new Set(survey.where((trait) => trait.startsWith(ABOVE) && trait !== ABOVE).map(({ trait }) => trait))
      .size < 2
  )
    return;
  const message = `The files in ${name} do not all start with the same header, so they are not parts of one table. Name them one by one, or add --no-header if they have none.`;
  throw new EdqCheckError('different-headers', message);
}
