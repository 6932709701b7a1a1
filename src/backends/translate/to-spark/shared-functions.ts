import { type Call, renamed, type Rules } from '../call.js';
import { keyOf, splitAt } from '../nodes.js';
import { datePart, type DateParts } from './dates.js';

/** `TRIM`, `LTRIM` and `RTRIM`, which without a second argument take off these characters. */
export function trimming(blanks: string): Rules {
  const rule = (side: string) => (call: Call) => {
    if (call.items.some((node) => keyOf(node) === 'FROM')) return `trim(${call.writer.all(call.items)})`;
    call.expect(1, 2);
    const [text, characters = call.writer.dialect.text(blanks)] = call.values();
    return `trim(${side} ${characters} FROM ${text})`;
  };
  return { TRIM: rule('BOTH'), LTRIM: rule('LEADING'), RTRIM: rule('TRAILING') };
}

export const extracting =
  (parts: DateParts) =>
  (call: Call): string => {
    const [part, time, extra] = splitAt(call.items, 'FROM');
    if (part?.length !== 1 || !time?.length || extra)
      throw call.refuse('Write it as EXTRACT(YEAR FROM value).');
    const name = 'value' in part[0] ? part[0].value.toUpperCase() : '';
    return datePart(call, parts, name, call.writer.all(time));
  };

const STRING_AGG = (call: Call): string => {
  const [head = [], order] = splitAt(call.items, 'ORDER');
  const values = `${call.writer.all(head)}${splitAt(head, ',').length === 1 ? ", ','" : ''}`;
  const within = order ? ` WITHIN GROUP (${call.writer.all(call.items.slice(head.length))})` : '';
  return `string_agg(${values})${within}${call.over}`;
};

/** The functions that mean the same in DuckDB's SQL and in BigQuery's. */
export const SHARED_FUNCTIONS: Rules = {
  ...renamed(`COALESCE IFNULL NULLIF IF ABS SIGN CEIL CEILING FLOOR ROUND SQRT CBRT EXP LN LOG10 POW POWER MOD SIN COS TAN
    ASIN ACOS ATAN ATAN2 LOWER UPPER CHAR_LENGTH CHARACTER_LENGTH REPLACE TRANSLATE REPEAT LPAD RPAD REVERSE ASCII
    STARTS_WITH=startswith ENDS_WITH=endswith STRPOS=instr INSTR ERROR=raise_error ARRAY_LENGTH=array_size GROUPING
    COUNT SUM AVG MIN MAX STDDEV STDDEV_POP STDDEV_SAMP VARIANCE VAR_POP VAR_SAMP COVAR_POP COVAR_SAMP CORR BIT_AND BIT_OR
    BIT_XOR MAX_BY MIN_BY ROW_NUMBER RANK DENSE_RANK PERCENT_RANK CUME_DIST NTILE LAG LEAD FIRST_VALUE LAST_VALUE NTH_VALUE`),
  LENGTH: 'length($1)',
  STRING_AGG,
  ANY_VALUE: 'any_value($1, TRUE)$OVER',
  APPROX_COUNT_DISTINCT: 'count(DISTINCT $1)$OVER',
  COUNTIF: 'count(CASE WHEN $1 THEN 1 END)$OVER',
  TRUNC: 'CASE WHEN $1 < 0 THEN ceil($1) ELSE floor($1) END',
  ARRAY_TO_STRING: 'array_join($1, $2)',
};

/** Of `$1` at each `$2`, which is plain text. */
export const SPLIT = String.raw`split($1, CASE WHEN $2 = '' THEN '' ELSE concat('\\Q', replace($2, '\\E', '\\E\\\\E\\Q'), '\\E') END)`;
