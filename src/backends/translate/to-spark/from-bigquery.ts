import { scalarType, TEXT_FORMS, writeType } from '../bigquery/casts.js';
import { readPart } from '../bigquery/date-parts.js';
import { groupByPosition } from '../bigquery/group-by.js';
import { nullIfAnyNull } from '../bigquery/numbers.js';
import { groupWanted, WHITESPACE } from '../bigquery/text.js';
import { type Call, functionsOf, renamed, type Rules } from '../call.js';
import { isGroup, keyOf } from '../nodes.js';
import { BIGQUERY_SYNTAX } from '../syntax/bigquery.js';
import type { Translation } from '../writer.js';
import { castParts, sparkType, writeCast } from './casts.js';
import { boundaries, DATE_PARTS, dateFormat, knownUnit } from './dates.js';
import { ForeignReader } from './foreign-reader.js';
import { extracting, SHARED_FUNCTIONS, SPLIT, trimming } from './shared-functions.js';
import { patternOf, replacementOf } from './spark-call.js';

const PARTS = {
  ...DATE_PARTS,
  DAYOFWEEK: 'dayofweek($1)',
  ISOWEEK: 'weekofyear($1)',
  DATE: 'CAST($1 AS DATE)',
};

/** BigQuery writes no zeros at the end of a fraction. */
const AS_TEXT = String.raw`CASE WHEN typeof($1) RLIKE '^(double|float|decimal)' AND CAST($1 AS STRING) RLIKE '\\.\\d+\\z'
  THEN regexp_replace(CAST($1 AS STRING), '\\.?0*\\z', '')
  WHEN typeof($1) = 'timestamp' THEN concat(CAST($1 AS STRING), '+00') ELSE CAST($1 AS STRING) END`;

/** `type` is DuckDB's name for it. */
function cast(call: Call, value: string, type: string, isSafe = false): string {
  if (type === 'VARCHAR') return call.fill(AS_TEXT, [value]);
  return writeCast(call, value, {
    type: sparkType(call, type),
    isSafe,
    form: TEXT_FORMS[type],
    rounding: 'round',
  });
}

const casting = (isSafe: boolean) => (call: Call) => {
  const [value, type] = castParts(call);
  return cast(call, value, writeType(type, call.writer), isSafe);
};

function converted(call: Call, type: string): string {
  call.expect(1);
  return cast(call, call.value(0), type);
}

function truncated(call: Call, position: number, time: string): [unit: string, sql: string] {
  const { unit, firstDay } = readPart(call, call.parts[position]);
  if (unit !== 'WEEK' && unit !== 'ISOWEEK')
    return [knownUnit(call, unit), `date_trunc('${knownUnit(call, unit)}', ${time})`];
  const shift = `INTERVAL ${unit === 'WEEK' ? (8 - firstDay) % 7 : 0} DAYS`;
  return ['WEEK', `(date_trunc('WEEK', CAST(${time} AS TIMESTAMP) + ${shift}) - ${shift})`];
}

function ofFamily(family: string, type: string): Rules {
  const time = (call: Call, position: number): string =>
    call.literal(position) === undefined ? call.value(position) : `CAST(${call.value(position)} AS ${type})`;
  const move = (sign: string) => (call: Call) =>
    call.expect(2).fill(`$1 ${sign} $2`, [time(call, 0), call.value(1)]);
  const truncate = (call: Call): string => {
    call.expect(2);
    const [unit, sql] = truncated(call, 1, time(call, 0));
    return `CAST(${sql} AS ${type === 'DATE' && /HOUR|MINUTE|SECOND/.test(unit) ? 'TIMESTAMP' : type})`;
  };
  // Between TIMESTAMPs, whole units that have passed are counted. Between other types, boundaries are.
  const difference = (call: Call): string => {
    call.expect(3);
    const [[unit, end], [, start]] = ['$1', '$2'].map((each) => truncated(call, 2, each));
    const isElapsed = family === 'TIMESTAMP' ? 'TRUE' : "'timestamp' IN (typeof($1), typeof($2))";
    const sql = /DAY|HOUR|MINUTE|SECOND/.test(unit)
      ? `CASE WHEN ${isElapsed} THEN timestampdiff(${unit}, $2, $1) ELSE ${boundaries(unit, '$2', '$1')} END`
      : `timestampdiff(${unit}, ${start}, ${end})`;
    return call.fill(sql, [time(call, 0), time(call, 1)]);
  };
  const parse = (name: string) => (call: Call) => {
    call.expect(2);
    return `CAST(${name}(${call.value(1)}, ${dateFormat(call, 0, 'read')}) AS ${type})`;
  };
  const format = (call: Call): string => {
    call.expect(2);
    return `date_format(${call.value(1)}, ${dateFormat(call, 0, 'write')})`;
  };
  return {
    [`${family}_ADD`]: move('+'),
    [`${family}_SUB`]: move('-'),
    [`${family}_TRUNC`]: truncate,
    [`${family}_DIFF`]: difference,
    [`PARSE_${family}`]: parse('to_timestamp'),
    [`SAFE.PARSE_${family}`]: parse('try_to_timestamp'),
    [`FORMAT_${family}`]: format,
  };
}

function matches(call: Call): string {
  call.expect(2);
  return `regexp_extract_all(${call.value(0)}, ${patternOf(call)}, ${groupWanted(call)})`;
}

const START = 'CASE WHEN $2 < -length($1) THEN 1 ELSE $2 END';
const SUBSTRING = [`substr($1, ${START})`, `substr($1, ${START}, $3)`];

const FUNCTIONS = functionsOf(SHARED_FUNCTIONS, {
  ...renamed(`LEFT RIGHT STRUCT BYTE_LENGTH=octet_length OCTET_LENGTH UNICODE=ascii LOGICAL_AND=bool_and LOGICAL_OR=bool_or
    SAFE_DIVIDE=try_divide SAFE_ADD=try_add SAFE_SUBTRACT=try_subtract SAFE_MULTIPLY=try_multiply ARRAY_CONCAT=concat
    ARRAY_REVERSE=reverse UNIX_DATE UNIX_SECONDS UNIX_MILLIS UNIX_MICROS DATE_FROM_UNIX_DATE TIMESTAMP_SECONDS
    TIMESTAMP_MILLIS TIMESTAMP_MICROS PERCENTILE_CONT=percentile`),
  ...trimming(WHITESPACE),
  ...ofFamily('DATE', 'DATE'),
  ...ofFamily('DATETIME', 'TIMESTAMP_NTZ'),
  ...ofFamily('TIMESTAMP', 'TIMESTAMP'),
  CAST: casting(false),
  SAFE_CAST: casting(true),
  DATE: (call) =>
    call.parts.length === 3
      ? call.apply('make_date($1, $2, $3)')
      : `CAST(${converted(call, 'TIMESTAMPTZ')} AS DATE)`,
  DATETIME: (call) => converted(call, 'TIMESTAMP'),
  TIMESTAMP: (call) => converted(call, 'TIMESTAMPTZ'),
  EXTRACT: extracting(PARTS),
  LAST_DAY: 'last_day($1)',
  GREATEST: (call) => nullIfAnyNull('greatest', call),
  LEAST: (call) => nullIfAnyNull('least', call),
  DIV: '$1 DIV $2',
  LOG: ['ln($1)', 'log($2, $1)'],
  IS_NAN: 'CASE WHEN $1 IS NOT NULL THEN isnan($1) END',
  IS_INF: "abs($1) = CAST('inf' AS DOUBLE)",
  CONCAT: (call) => {
    const texts = call.values().map((value) => call.fill(AS_TEXT, [value]));
    return `concat(${texts.join(', ')})`;
  },
  SUBSTR: SUBSTRING,
  SUBSTRING,
  SPLIT: ["split($1, ',')", SPLIT],
  REGEXP_CONTAINS: (call) => {
    call.expect(2);
    return `regexp_like(${call.value(0)}, ${patternOf(call)})`;
  },
  REGEXP_EXTRACT: (call) => `get(${matches(call)}, 0)`,
  REGEXP_EXTRACT_ALL: matches,
  REGEXP_REPLACE: (call) => {
    call.expect(3);
    return `regexp_replace(${call.value(0)}, ${patternOf(call)}, ${call.writer.dialect.text(replacementOf(call))})`;
  },
  MD5: 'unhex(md5($1))',
  SHA256: 'unhex(sha2($1, 256))',
  TO_HEX: 'lower(hex($1))',
});

export const bigqueryToSpark: Translation = (items, writer) =>
  new BigqueryReader(groupByPosition(items), writer).write();

class BigqueryReader extends ForeignReader {
  protected readonly reserved = BIGQUERY_SYNTAX.reserved;
  protected readonly functions = FUNCTIONS;
  protected readonly keepsDates = true;

  protected typed(call: Call, type: string, text: string): string {
    return cast(call, text, scalarType(type) ?? type);
  }

  protected override keyword(): string {
    const [node, list] = [this.items[this.index], this.brackets(1)];
    const { writer } = this;
    if (this.key() === 'AS' && this.key(-1) === 'SELECT') throw this.refuse(this.take(2));
    if (this.key() === 'UNNEST' && list) {
      const [array, more] = this.take(2) && list.items;
      return isGroup(array, '[') && !more
        ? `(${writer.all(array.items)})`
        : `(SELECT col FROM explode(${writer.all(list.items)}))`;
    }
    if (node.kind !== 'elements') return super.keyword();
    const [lateral, outer] = [this.key(-1) === 'FROM' ? '' : 'LATERAL ', this.outerSuffix()];
    this.take(1);
    const names = [node.offsetAlias ?? [], node.alias ?? []]
      .flat()
      .map((name) => writer.dialect.identifier(name));
    if (node.alias === undefined && names.length > 0) throw this.refuse([node]);
    // Without an alias, the fields of a struct are columns.
    const rows = `${['inline', 'explode', 'posexplode'][names.length]}${outer}(${writer.all(node.items)})`;
    return `${lateral}${rows} AS __array_${node.start}${names.length > 0 ? `(${names.join(', ')})` : ''}`;
  }

  protected subscript(call: Call, array: string): string {
    const [first, second] = call.items;
    const isNamed = /^(SAFE_)?(OFFSET|ORDINAL)$/.test(keyOf(first)) && isGroup(second, '(');
    const key = isNamed ? keyOf(first) : 'OFFSET';
    const position = `CAST($2 AS INT)${key.endsWith('ORDINAL') ? ' - 1' : ''}`;
    const template = key.startsWith('SAFE_') ? `get($1, ${position})` : `$1[${position}]`;
    return call.fill(template, [array, this.writer.all(isNamed ? second.items : call.items)]);
  }
}
