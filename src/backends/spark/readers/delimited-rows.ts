import { trimBlanks } from '../../../model/blank.js';
import type { DelimitedText } from '../../../sources/delimited/batch-cursor.js';
import { tooManyFields, UNCLOSED_QUOTE } from '../../../sources/delimited/record-reader.js';
import { ROW_COUNT } from '../../../sources/non-records.js';
import type { Table } from '../../../sources/source.js';
import { SPARK } from '../spark-dialect.js';
import { type ClusterRecords, firstFault } from './cluster-table.js';
import { breaksIn, decoded } from './cluster-text.js';
import { DelimitedSql, unquoted } from './delimited-sql.js';
import { marked, PARTITION_COLUMNS } from './partition-counts.js';

/** The letters of a row's class. A row above the records is `ABOVE`, and the header then adds a colon and its text. */
export const [ABOVE, EMPTY, UNCLOSED, SHORT, LONG, SWALLOWS, UNSOUND, BACKSLASH, FOR_CLIENT] = 'aeuslwxbc';

/** For a row of a draft. */
export const IS_RECORD = `(NOT startswith(__row_class, '${ABOVE}') AND __row_class <> '${EMPTY}')`;

/** SQL over the rows of delimited text: what each is like, and the records that they hold. */
export class DelimitedRows {
  readonly sql: DelimitedSql;
  readonly isAbove: string;

  constructor(
    private readonly sample: Table,
    private readonly form: DelimitedText,
  ) {
    this.sql = new DelimitedSql(form.body.dialect.delimiter.charCodeAt(0), form.body.width);
    this.isAbove = `(__start = 0 AND __row < ${form.body.firstLine})`;
  }

  /** Adds the columns that `class` and `records` need. */
  split(rows: string): string {
    const text = `SELECT *, ${decoded('__text', this.form.text)} AS __copy, contains(__text, '"') AS __quoted FROM (${rows})`;
    return `SELECT *, ${this.sql.fields('__copy', '__quoted')} AS __fields FROM (${text})`;
  }

  rowClass(isJoined: boolean): string {
    const { sql } = this;
    const { width } = this.form.body;
    const header = `CASE WHEN __row = ${this.sample.headerLine ?? 0} THEN concat(':', hex(__text)) ELSE '' END`;
    const isUnclosed = `(__quoted AND endswith(get(__fields, size(__fields) - 1), ${sql.literal}))`;
    const swallows = isJoined ? sql.swallowsRecords : 'FALSE';
    return SPARK.codegenBarrier(`CASE
    WHEN ${this.isAbove} THEN concat('${ABOVE}', ${header})
    WHEN ${sql.isEmpty} THEN '${EMPTY}'
    WHEN ${this.isForClient} THEN '${FOR_CLIENT}'
    WHEN size(__fields) = ${width} AND NOT ${isUnclosed} AND NOT ${swallows} AND is_valid_utf8(__text) THEN ''
    ELSE concat(
      CASE WHEN ${isUnclosed} THEN concat('${UNCLOSED}', CASE WHEN contains(__text, ${SPARK.text('\\"')}) THEN '${BACKSLASH}' ELSE '' END)
        WHEN size(__fields) < ${width} THEN '${SHORT}'
        WHEN size(__fields) > ${width} AND ${sql.hasValuesBeyond} THEN '${LONG}' ELSE '' END,
      CASE WHEN ${swallows} THEN '${SWALLOWS}' ELSE '' END,
      CASE WHEN is_valid_utf8(__text) THEN '' ELSE '${UNSOUND}' END) END`);
  }

  /** True for a row that only this machine's reader takes rightly, and for a few that look like one. */
  private get isForClient(): string {
    const { dialect, header } = this.form.body;
    const literal = (text: string): string =>
      text.replace(/[^\p{L}\d]/gu, (sign) => `\\x{${sign.codePointAt(0)?.toString(16)}}`);
    const delimiter = literal(dialect.delimiter);
    const edge = `[\\s"\\x{feff}&&[^${delimiter}]]*+`;
    const repeats = (header?.rows ?? []).map((cells) => {
      const cell = `${edge}(?iu:${[...new Set(cells.map(trimBlanks))].map(literal).join('|')})${edge}`;
      return `${cell}(?:${delimiter}${cell}){${cells.length - 1}}`;
    });
    const wholeRow = `\\A(?:${[...repeats, `${edge}(?:${ROW_COUNT})`].join('|')})[\\s"${delimiter}]*+\\z`;
    const formula = `(contains(__text, '="') AND ${SPARK.finds('__copy', `(?:\\A|${delimiter})"?="`)})`;
    return `(${SPARK.finds('__copy', wholeRow)} OR ${formula} OR endswith(__text, ${SPARK.text('\x1a')}))`;
  }

  /** Takes each line for a row, before the counts have shown that it is one. */
  draft(lines: string): ClusterRecords {
    // The row id steps on only where it is asked for, so it counts the records.
    const record = `CASE WHEN ${IS_RECORD} THEN monotonically_increasing_id() END`;
    const rows = marked(this.split(lines), this.rowClass(false));
    return this.recordsOf(
      `SELECT *, ${record} AS __record, __row AS __line FROM (${rows})`,
      (letter) => letter !== UNCLOSED,
    );
  }

  /** From rows that have their numbers. Only the faults that the counts showed are looked for. */
  records(numbered: string, isFound: (letter: string) => boolean): ClusterRecords {
    return this.recordsOf(marked(this.split(numbered), this.rowClass(false)), isFound);
  }

  private recordsOf(rows: string, mayHave: (letter: string) => boolean): ClusterRecords {
    const { text, body } = this.form;
    const has = (letter: string): string => `(__row_class <> '' AND contains(__row_class, '${letter}'))`;
    const tooMany = SPARK.text(tooManyFields('{} fields', body.width));
    const fault = firstFault([
      mayHave(UNSOUND) && text.codec.kind === 'utf-8' && [has(UNSOUND), SPARK.text(text.badBytes)],
      mayHave(UNCLOSED) && [has(UNCLOSED), SPARK.text(UNCLOSED_QUOTE)],
      mayHave(LONG) && [has(LONG), `replace(${tooMany}, '{}', format_number(size(__fields), 0))`],
    ]);
    const line = mayHave(UNCLOSED)
      ? `__line + CASE WHEN ${has(UNCLOSED)} THEN ${breaksIn('__text')} ELSE 0 END`
      : '__line';
    const field = (column: number): string => `get(__fields, ${column})`;
    return {
      columns: this.sample.columns,
      query: `SELECT __record, ${line} AS __line, ${fault} AS __fault, __fields, __quoted, __copy, ${PARTITION_COLUMNS.join(', ')}\nFROM (${rows})`,
      cell: (column) => `CASE WHEN __quoted THEN ${unquoted(field(column))} ELSE ${field(column)} END`,
    };
  }
}
