import { type Call, functionsOf, renamed } from '../call.js';
import { keyOf, type Node, splitAt, wordSet } from '../nodes.js';
import { DUCKDB_SYNTAX } from '../syntax/duckdb.js';
import type { Translation } from '../writer.js';
import { castParts, sparkType, writeCast } from './casts.js';
import { boundaries, DATE_PARTS, dateFormat, datePart, knownUnit } from './dates.js';
import { ELEMENT, LIST_FUNCTIONS } from './duckdb-lists.js';
import { ForeignReader } from './foreign-reader.js';
import { extracting, SHARED_FUNCTIONS, SPLIT, trimming } from './shared-functions.js';
import { patternOf, replacementOf, SparkCall } from './spark-call.js';

const SPACES =
  ' \xA0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A\u202F\u205F\u3000';
const NUMBER = String.raw`\s*[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|inf|infinity|nan)\s*`;
const MOMENT = String.raw`\s*\d+[-/]\d\d?[-/]\d\d?([ T]\d\d?:\d.*)?\s*`;

const PARTS = {
  ...DATE_PARTS,
  DOW: 'dayofweek($1) - 1',
  DAYOFWEEK: 'dayofweek($1) - 1',
  ISODOW: 'weekday($1) + 1',
  DOY: 'dayofyear($1)',
  WEEK: 'weekofyear($1)',
};

function cast(call: Call, value: string, written: string, isSafe: boolean): string {
  const type = sparkType(call, written);
  const form = /^(DATE|TIME)/.test(type) ? MOMENT : /^(STRING|BOOLEAN)/.test(type) ? undefined : NUMBER;
  return writeCast(call, value, { type, isSafe, form, rounding: 'bround' });
}

const typeText = (nodes: readonly Node[]): string =>
  nodes
    .map((node) =>
      node.kind === 'group' ? `${node.value}${typeText(node.items)})` : 'value' in node ? node.value : '',
    )
    .join('');

const casting = (isSafe: boolean) => (call: Call) => {
  const [value, type] = castParts(call);
  return cast(call, value, typeText(type), isSafe);
};

function flags(call: Call, position: number, known: RegExp): string {
  const letters = call.parts.length > position ? call.requiredLiteral(position, 'options') : '';
  if (!known.test(letters)) throw call.refuse('On Spark, do without these options.');
  return letters;
}

const matching = (start: string, end: string) => (call: Call) => {
  call.expect(2, 3);
  const letters = flags(call, 2, /^[is]*$/);
  return `regexp_like(${call.value(0)}, ${patternOf(call, (pattern) => `${start}(?${letters}:${pattern})${end}`)})`;
};

const extractingMatch = (name: string) => (call: Call) => {
  call.expect(2, 3);
  return `${name}(${call.value(0)}, ${patternOf(call)}, ${call.values().at(2) ?? 0})`;
};

/** Spark replaces every match, so for the first alone the pattern takes in all that stands before it. */
function replace(call: Call): string {
  call.expect(3, 4);
  const letters = flags(call, 3, /^[gis]*$/);
  const own = (pattern: string): string => `${letters.replaceAll('g', '')}:${pattern}`;
  const [pattern, replacement] = letters.includes('g')
    ? [patternOf(call, (each) => `(?${own(each)})`), replacementOf(call)]
    : [
        patternOf(call, (each) => `\\A((?s:.*?))((?${own(each)}))`),
        `$1${replacementOf(call, 2).replace(/^\d/, '\\$&')}`,
      ];
  return `regexp_replace(${call.value(0)}, ${pattern}, ${call.writer.dialect.text(replacement)})`;
}

const parsing = (name: string) => (call: Call) => {
  call.expect(2);
  return `${name}(${call.value(0)}, ${dateFormat(call, 1, 'read')})`;
};

const unitOf = (call: Call): string => knownUnit(call, call.requiredLiteral(0, 'part'));

function difference(call: Call): string {
  call.expect(3);
  const unit = unitOf(call);
  const template = unit === 'WEEK' ? 'datediff($2, $1) DIV 7' : boundaries(unit, '$1', '$2');
  return call.fill(template, call.values().slice(1));
}

/** A place before the first character uses up some of the length. */
const START = 'CASE WHEN $2 < 0 THEN length($1) + $2 + 1 ELSE $2 END';
const [FROM, TO] = ['least', 'greatest'].map((side) => `greatest(1, ${side}(${START}, ${START} + $3))`);
const SUBSTRING = [
  'substr($1, $2)',
  `CASE WHEN $2 + $3 IS NOT NULL THEN substr($1, ${FROM}, ${TO} - ${FROM}) END`,
];

/** Only the length of text is known to Spark, so that of a list is found through its JSON. */
const LENGTH =
  "CASE WHEN startswith(typeof($1), 'array') THEN json_array_length(get_json_object(to_json(array($1)), '$[0]')) ELSE length(CAST($1 AS STRING)) END";

const FUNCTIONS = functionsOf(SHARED_FUNCTIONS, {
  ...renamed(`GREATEST LEAST CONCAT_WS CONTAINS PREFIX=startswith SUFFIX=endswith LCASE UCASE SPLIT_PART MD5 LOG2 PI
    POSITION LEVENSHTEIN MEDIAN MODE MEAN BOOL_AND BOOL_OR COUNT_IF ARG_MAX=max_by ARG_MIN=min_by QUANTILE_CONT=percentile
    FIRST LAST MAKE_DATE LAST_DAY DAYOFMONTH WEEKOFYEAR STRLEN=octet_length UNICODE=ascii`),
  ...LIST_FUNCTIONS,
  ...trimming(SPACES),
  ...PARTS,
  CAST: casting(false),
  TRY_CAST: casting(true),
  LEN: LENGTH,
  LENGTH,
  LOG: ['log10($1)', 'log($1, $2)'],
  ISNAN: 'CASE WHEN $1 IS NOT NULL THEN isnan($1) END',
  CONCAT: (call) => {
    const texts = call.values().map((value) => `CAST(${value} AS STRING)`);
    return `concat_ws('', ${texts.join(', ')})`;
  },
  SUBSTR: SUBSTRING,
  SUBSTRING,
  LEFT: 'left($1, CASE WHEN $2 < 0 THEN length($1) + $2 ELSE $2 END)',
  RIGHT: 'right($1, CASE WHEN $2 < 0 THEN length($1) + $2 ELSE $2 END)',
  STRING_SPLIT: SPLIT,
  STR_SPLIT: SPLIT,
  SPLIT,
  REGEXP_MATCHES: matching('', ''),
  REGEXP_FULL_MATCH: matching('\\A', '\\z'),
  REGEXP_EXTRACT: extractingMatch('regexp_extract'),
  REGEXP_EXTRACT_ALL: extractingMatch('regexp_extract_all'),
  REGEXP_REPLACE: replace,
  STRPTIME: parsing('to_timestamp'),
  TRY_STRPTIME: parsing('try_to_timestamp'),
  STRFTIME: (call) => {
    call.expect(2);
    const format = call.literal(0) === undefined ? 1 : 0;
    return `date_format(${call.value(1 - format)}, ${dateFormat(call, format, 'write')})`;
  },
  EXTRACT: extracting(PARTS),
  DATE_PART: (call) => datePart(call, PARTS, call.requiredLiteral(0, 'part').toUpperCase(), call.value(1)),
  DATE_TRUNC: (call) => `date_trunc('${unitOf(call)}', ${call.value(1)})`,
  DATE_DIFF: difference,
  DATEDIFF: difference,
  DATE_SUB: (call) => `timestampdiff(${unitOf(call)}, ${call.value(1)}, ${call.value(2)})`,
  DATE_ADD: '$1 + $2',
});

const AFTER_ORDER = wordSet('LIMIT OFFSET ROWS RANGE');
const SPELLINGS = new Map(Object.entries({ '//': 'DIV', ISNULL: 'IS NULL', NOTNULL: 'IS NOT NULL' }));
const UNSHARED = wordSet(
  '^ ** ~ !~ ~~ !~~ ~~* !~~* ~~~ ->> ^@ && <@ @> @ := : GLOB SIMILAR ASOF POSITIONAL COLLATE',
);

export const duckdbToSpark: Translation = (items, writer) => new DuckdbReader(items, writer).write();

class DuckdbReader extends ForeignReader {
  protected readonly reserved = DUCKDB_SYNTAX.reserved;
  protected readonly functions = FUNCTIONS;
  protected readonly keepsDates = false;

  protected typed(call: Call, type: string, text: string): string {
    return cast(call, text, type, false);
  }

  protected override keyword(): string {
    const key = this.key();
    if (this.skip('ORDER', 'BY')) return this.orderBy();
    if (UNSHARED.has(key)) throw this.refuse(this.take(1));
    if (key === 'LIKE' || key === 'ILIKE') return this.like();
    if (key === 'LAMBDA') {
      const length =
        this.items.findIndex((node, index) => index > this.index && keyOf(node) === ':') - this.index;
      const names = this.writer.all(this.take(Math.max(1, length + 1)).slice(1, -1));
      return length === 2 ? `${names} ->` : `(${names}) ->`;
    }
    if (this.skip('*', 'EXCLUDE')) {
      const names = this.take(1).flatMap((node) => (node.kind === 'group' ? node.items : node));
      return `* EXCEPT (${this.writer.all(names)})`;
    }
    const spelling = SPELLINGS.get(key);
    if (spelling !== undefined) this.take(1);
    return spelling ?? super.keyword();
  }

  protected override atom(): string | undefined {
    const list = this.brackets(1);
    if (this.key() !== 'UNNEST' || !list || !['JOIN', 'LATERAL'].includes(this.key(-1))) return super.atom();
    const name = `${this.key(-1) === 'JOIN' ? 'LATERAL ' : ''}explode${this.outerSuffix()}`;
    this.take(2);
    return name + this.writer.one(list);
  }

  protected override suffixed(value: string): string | undefined {
    if (this.key() !== '::') return super.suffixed(value);
    const nodes = this.take(this.brackets(2) || this.key(2) === 'PRECISION' ? 3 : 2);
    return cast(new SparkCall(this.writer, nodes), value, typeText(nodes.slice(1)), false);
  }

  protected subscript(call: Call, list: string): string {
    const field = call.literal(0);
    if (field !== undefined) return `${list}.${this.writer.dialect.identifier(field)}`;
    return call.fill(ELEMENT, [list, call.value(0)]);
  }

  /** A backslash is a plain character to DuckDB, unless ESCAPE names it. */
  private like(): string {
    const operator = keyOf(this.take(1)[0]);
    const parts = [this.value()];
    while (this.skip('||')) parts.push(this.value());
    const pattern = parts.join(' || ');
    return `${operator} ${this.key() === 'ESCAPE' ? pattern : String.raw`replace(${pattern}, '\\', '\\\\')`}`;
  }

  /** DuckDB sorts NULL last, and Spark lowest. */
  private orderBy(): string {
    const terms = splitAt(this.takeUntil(AFTER_ORDER), ',');
    const placed = terms.map(
      (term) => this.writer.all(term) + (keyOf(term.at(-2)) === 'NULLS' ? '' : ' NULLS LAST'),
    );
    return `ORDER BY ${placed.join(', ')}`;
  }
}
