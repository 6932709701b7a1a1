import { SPARK } from '../spark-dialect.js';
import { asBytes, breaksIn, fromBytes } from './cluster-text.js';

const INSIDE = '(?:[^"]+|"")*+';

/**
 * What `RecordSplitter` does, as SQL over a row's `__text`. Spark's own CSV reader will not do: it mends broken
 * quotes and bytes without a word, and reads on past a quote that never closes. No pattern here ever backtracks.
 */
export class DelimitedSql {
  private readonly delimiter: string;
  readonly literal: string;
  private readonly field: string;
  private readonly emptyFields: string;

  constructor(
    private readonly byte: number,
    private readonly width: number,
  ) {
    const delimiter = (this.delimiter = `\\x{${byte.toString(16)}}`);
    this.literal = SPARK.text(String.fromCharCode(byte));
    this.field = `(?>"${INSIDE}"(?![^${delimiter}\\r\\n])|(?!")[^${delimiter}\\r\\n]*)`;
    const nothing = `(?:""(?![^${delimiter}]))?+[ \\t\\x1a&&[^${delimiter}]]*+`;
    this.emptyFields = `${nothing}(?:${delimiter}${nothing})*+\\z`;
  }

  get isEmpty(): string {
    if (this.width === 1) return SPARK.finds('__text', '\\A\\x1a*+\\z');
    const mayBe = `(__text < '#' OR startswith(__text, ${this.literal}))`;
    return `(${mayBe} AND ${SPARK.finds('__text', `\\A${this.emptyFields}`)})`;
  }

  /** Whether the row is just as wide as the header, as most are. */
  get isRegular(): string {
    return SPARK.finds('__text', `\\A(?:${this.field}${this.delimiter}){${this.width - 1}}+${this.field}\\z`);
  }

  get isUnclosed(): string {
    const closed = `\\A(?:${this.field}${this.delimiter})*+${this.field}\\z`;
    return `(contains(__text, '"') AND NOT ${SPARK.finds('__text', closed)})`;
  }

  private get delimiters(): string {
    return `(octet_length(__text) - octet_length(replace(__text, ${this.literal})))`;
  }

  /** For a row with more fields than the header. */
  get hasValuesBeyond(): string {
    return `NOT ${SPARK.finds('__text', `\\A(?:${this.field}${this.delimiter}){${this.width}}+${this.emptyFields}`)}`;
  }

  get swallowsRecords(): string {
    const breaks = breaksIn('__text');
    return `(${this.width} > 1 AND ${breaks} > 0 AND ${this.delimiters} = (${breaks} + 1) * ${this.width - 1})`;
  }

  /** An array of the fields, with their quotes. At a quote that does not close, the last is all the rest and a delimiter. */
  fields(text: string, hasQuotes = `contains(${text}, '"')`): string {
    const each = SPARK.text(`\\G(${this.field}(?=${this.delimiter})|(?s:.+))${this.delimiter}?`);
    const quoted = `regexp_extract_all(concat(${text}, ${this.literal}), ${each}, 1)`;
    // Java splits without a pattern at one character, or at one that follows a backslash.
    const plain = SPARK.text(String.fromCharCode(this.byte).replace(/[.$|()[{^?*+\\]/, '\\$&'));
    return `CASE WHEN ${hasQuotes} THEN ${quoted} ELSE split(${text}, ${plain}) END`;
  }

  /**
   * The rows of files in which a quoted field may hold a line break, from the text between their line feeds.
   * A line is joined to the one before if the last unpaired quote before it may open a field and the next may
   * close one. That can only join too much, and each such run is then cut into rows exactly.
   */
  rows(lines: string): string {
    const { field, delimiter } = this;
    const unpaired = (pattern: string): string =>
      `CASE WHEN NOT ${SPARK.finds('__text', `\\A${INSIDE}\\z`)} THEN ${SPARK.finds('__text', pattern)} END`;
    const over = (order: string, until: string): string =>
      `OVER (PARTITION BY __file ORDER BY ${order} ROWS BETWEEN UNBOUNDED PRECEDING AND ${until})`;
    const row = `\\G(?:${field}${delimiter})*+(?:${field}|"[^\\r\\n]*+)(?:\\r\\n?|\\n)`;
    const isKept =
      this.width === 1
        ? `__row <= max(CASE WHEN NOT ${this.isEmpty} THEN __row END) OVER (PARTITION BY __file)`
        : 'TRUE';
    return `WITH marked AS (
  SELECT __file, __start, __row, ${asBytes('__text')} AS __text,
    ${unpaired(`(?:\\A|[${delimiter}\\r])"${INSIDE}\\z`)} AS opens,
    ${unpaired(`\\A${INSIDE}"(?![^${delimiter}\\r])`)} AS closes
  FROM (${lines})),
joined AS (
  SELECT *, last(opens, TRUE) ${over('__start, __row', '1 PRECEDING')}
    AND last(closes, TRUE) ${over('__start DESC, __row DESC', 'CURRENT ROW')} AS continues
  FROM marked),
numbered AS (SELECT *, count_if(continues IS NOT TRUE) ${over('__start, __row', 'CURRENT ROW')} AS run FROM joined),
runs AS (
  SELECT __file, run, concat(array_join(sort_array(collect_list(struct(__start, __row, __text))).__text, '\\n'), '\\n') AS whole
  FROM numbered GROUP BY __file, run),
cut AS (SELECT __file, run, posexplode(regexp_extract_all(whole, ${SPARK.text(row)}, 0)) FROM runs),
placed AS (
  SELECT __file, 1 + coalesce(sum(${breaksIn('col')}) ${over('run, pos', '1 PRECEDING')}, 0) AS __row,
    ${fromBytes(SPARK.removeMatches('col', '(?:\\r\\n?|\\n)\\z'))} AS __text
  FROM cut)
SELECT __file, __row, __text FROM (SELECT *, ${isKept} AS is_kept FROM placed) WHERE is_kept ORDER BY __file, __row`;
  }
}

export function unquoted(field: string): string {
  return `CASE WHEN startswith(${field}, '"') THEN replace(substr(${field}, 2, length(${field}) - 2), '""', '"') ELSE ${field} END`;
}
