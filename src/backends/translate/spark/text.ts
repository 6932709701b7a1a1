import type { Call, Rules } from '../call.js';
import { keyOf, splitAt } from '../nodes.js';
import { asText, asWhole } from './casts.js';

const [FIRST, SECOND, THIRD] = ['$1', '$2', '$3'].map(asText);

/** Position 0 is position 1, and a negative one may lie before the start. */
const START = `CASE WHEN $2 < 0 THEN length(${FIRST}) + $2 + 1 WHEN $2 = 0 THEN 1 ELSE $2 END`;
const SUBSTRINGS = [
  `substring(${FIRST}, CASE WHEN ${START} < 1 THEN 1 ELSE ${START} END)`,
  `CASE WHEN $2 + $3 IS NOT NULL THEN substring(${FIRST}, greatest(${START}, 1), greatest($3 + least(${START}, 1) - 1, 0)) END`,
];

function substring(call: Call): string {
  const [text, rest] = splitAt(call.items, 'FROM');
  if (!rest) return call.apply(SUBSTRINGS);
  const values = [text, ...splitAt(rest, 'FOR')].map((part) => call.writer.all(part));
  return call.fill(SUBSTRINGS[values.length === 2 ? 0 : 1], values);
}

/** DuckDB would also trim other kinds of space. With two arguments, Spark has the characters first. */
const trimming = (name: string): string[] => [`${name}(${FIRST}, ' ')`, `${name}(${SECOND}, ${FIRST})`];

function trim(call: Call): string {
  const [before, text] = splitAt(call.items, 'FROM');
  if (!text) return call.apply(trimming('trim'));
  const name = { BOTH: 'trim', LEADING: 'ltrim', TRAILING: 'rtrim' }[keyOf(before[0])];
  const characters = call.writer.all(before.slice(name ? 1 : 0)) || "' '";
  return call.fill(trimming(name ?? 'trim')[1], [characters, call.writer.all(text)]);
}

const LOCATE = [
  `instr(${SECOND}, ${FIRST})`,
  `CASE WHEN $3 < 1 OR instr(substring(${SECOND}, $3), ${FIRST}) = 0 THEN 0 ELSE instr(substring(${SECOND}, $3), ${FIRST}) + $3 - 1 END`,
];

const padding = (name: string): string[] => [
  `${name}(${FIRST}, ${asWhole('$2')}, ' ')`,
  `CASE WHEN ${THIRD} = '' THEN left(${FIRST}, $2) ELSE ${name}(${FIRST}, ${asWhole('$2')}, ${THIRD}) END`,
];

function regexpReplace(call: Call): string {
  call.expect(3);
  const literal = call
    .literal(2)
    ?.replace(/\\([^])|\$(\d)/g, (_, escaped: string | undefined, group: string) =>
      escaped === undefined ? `\\${group}` : escaped.replace('\\', '\\\\'),
    );
  const replacement =
    literal === undefined
      ? String.raw`regexp_replace(${call.value(2)}, '\$(\d)', '\\\1', 'g')`
      : call.writer.dialect.text(literal);
  return call.fill(`regexp_replace(${FIRST}, $2, $3, 'g')`, [call.value(0), call.value(1), replacement]);
}

/** Arrays among the arguments are joined too, and NULL is left out. */
function concatWithSeparator(call: Call): string {
  call.expect(2, Infinity);
  const lists = call
    .placeholders()
    .slice(1)
    .map(
      (value) =>
        `CASE WHEN typeof(${value}) LIKE '%]' THEN TRY_CAST(${value} AS VARCHAR[]) ELSE [${asText(value)}] END`,
    );
  const joined = `list_reduce(list_filter(flatten([${lists.join(', ')}]), lambda __item: __item IS NOT NULL) || [NULL], lambda __all, __item: coalesce(__all || ${FIRST} || __item, __all))`;
  return call.apply(`CASE WHEN $1 IS NOT NULL THEN coalesce(${joined}, '') END`);
}

const ofText = (target: string, names: string): Rules =>
  Object.fromEntries(names.split(' ').map((name) => [name, `${target}(${FIRST})`]));

const PIECES = `string_split(${FIRST}, ${SECOND})`;
export const FINDS = `regexp_matches(${FIRST}, $2)`;

export const TEXT_FUNCTIONS: Rules = {
  ...ofText('length', 'LENGTH LEN CHAR_LENGTH CHARACTER_LENGTH'),
  ...ofText('lower', 'LOWER LCASE'),
  ...ofText('sha1', 'SHA1 SHA'),
  OCTET_LENGTH: `strlen(${FIRST})`,
  ASCII: `ascii(${FIRST})`,
  MD5: `md5(${FIRST})`,
  UPPER: `upper(replace(${FIRST}, 'ß', 'SS'))`,
  UCASE: `upper(replace(${FIRST}, 'ß', 'SS'))`,
  INITCAP: `array_to_string(list_transform(string_split(${FIRST}, ' '), lambda __word: upper(__word[1]) || lower(__word[2:])), ' ')`,
  REVERSE: 'reverse($1)',
  CHR: 'chr(CAST($1 % 256 AS INTEGER))',
  CHAR: 'chr(CAST($1 % 256 AS INTEGER))',
  SHA2: `CASE WHEN $2 IN (0, 256) THEN sha256(${FIRST}) ELSE FAIL('Only sha2 of 256 bits is available') END`,
  CONCAT: (call) => call.apply(call.placeholders().join(' || ') || "''"),
  CONCAT_WS: concatWithSeparator,
  SUBSTRING: substring,
  SUBSTR: substring,
  LEFT: `left(${FIRST}, CASE WHEN $2 < 0 THEN 0 ELSE $2 END)`,
  RIGHT: `right(${FIRST}, CASE WHEN $2 < 0 THEN 0 ELSE $2 END)`,
  TRIM: trim,
  LTRIM: trimming('ltrim'),
  RTRIM: trimming('rtrim'),
  BTRIM: [`trim(${FIRST}, ' ')`, `trim(${FIRST}, ${SECOND})`],
  LPAD: padding('lpad'),
  RPAD: padding('rpad'),
  REPEAT: `repeat(${FIRST}, $2)`,
  SPACE: "repeat(' ', $1)",
  REPLACE: [`replace(${FIRST}, ${SECOND}, '')`, `replace(${FIRST}, ${SECOND}, ${THIRD})`],
  TRANSLATE: `translate(${FIRST}, ${SECOND}, ${THIRD})`,
  INSTR: `instr(${FIRST}, ${SECOND})`,
  LOCATE,
  POSITION: (call) => {
    const parts = splitAt(call.items, 'IN');
    if (parts.length !== 2) return call.apply(LOCATE);
    const values = parts.map((part) => call.writer.all(part));
    return call.fill(LOCATE[0], values);
  },
  CONTAINS: `contains(${FIRST}, ${SECOND})`,
  STARTSWITH: `starts_with(${FIRST}, ${SECOND})`,
  ENDSWITH: `ends_with(${FIRST}, ${SECOND})`,
  LEVENSHTEIN: `levenshtein(${FIRST}, ${SECOND})`,
  SPLIT: [
    `regexp_split_to_array(${FIRST}, $2)`,
    `CASE WHEN $3 <= 0 THEN regexp_split_to_array(${FIRST}, $2) ELSE FAIL('split cannot take a limit here') END`,
  ],
  SPLIT_PART: `CASE WHEN $1 IS NOT NULL THEN split_part(${FIRST}, ${SECOND}, $3) END`,
  SUBSTRING_INDEX: `array_to_string(CASE WHEN $3 < 0 THEN ${PIECES}[$3:] ELSE ${PIECES}[:$3] END, ${SECOND})`,
  RLIKE: FINDS,
  REGEXP: FINDS,
  REGEXP_LIKE: FINDS,
  REGEXP_EXTRACT: [`regexp_extract(${FIRST}, $2, 1)`, `regexp_extract(${FIRST}, $2, $3)`],
  REGEXP_EXTRACT_ALL: [`regexp_extract_all(${FIRST}, $2, 1)`, `regexp_extract_all(${FIRST}, $2, $3)`],
  REGEXP_SUBSTR: `nullif(regexp_extract(${FIRST}, $2), '')`,
  REGEXP_COUNT: `len(regexp_extract_all(${FIRST}, $2))`,
  REGEXP_REPLACE: regexpReplace,
};
