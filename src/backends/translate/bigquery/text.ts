import { type Call, renamed, type Rules } from '../call.js';
import { keyOf } from '../nodes.js';
import { AS_TEXT } from './casts.js';

export const WHITESPACE = [9, 10, 11, 12, 13, 32, 0x85, 0xa0, 0x1680, 0x2028, 0x2029, 0x202f, 0x205f, 0x3000]
  .concat(Array.from({ length: 11 }, (_, index) => 0x2000 + index))
  .map((code) => String.fromCodePoint(code))
  .join('');

const trim = (name: string): string[] => [`${name}($1, '${WHITESPACE}')`, `${name}($1, $2)`];

const counted = (length: string, sql: string): string =>
  `CASE WHEN ${length} < 0 THEN FAIL('A length cannot be negative') ELSE ${sql} END`;

const START = 'CASE WHEN $2 = 0 OR $2 < -length($1) THEN 1 ELSE $2 END';
const SUBSTRING = [`substr($1, ${START})`, counted('$3', `substr($1, ${START}, $3)`)];
const pad = (name: string): string[] =>
  ["' '", '$3'].map((fill) => counted('$2', `${name}($1, CAST($2 AS INTEGER), ${fill})`));
const BYTES = "CASE WHEN typeof($1) = 'BLOB' THEN CAST($1 AS BLOB) ELSE encode(CAST($1 AS VARCHAR)) END";

/** BigQuery gives the pattern's one group if it has one, and otherwise the whole match. */
export function groupWanted(call: Call): number {
  const pattern = call.requiredLiteral(1, 'pattern');
  const marks =
    pattern.match(/\\Q[^]*?(?:\\E|$)|\\[^]|\[\^?\]?(?:\[:\w+:\]|\\[^]|[^\]\\])*\]?|\((?:\?P?<|(?!\?))/g) ??
    [];
  const groups = marks.filter((mark) => mark.startsWith('(')).length;
  if (groups > 1) throw call.refuse('Its pattern may have one group only: write the others as (?:…).');
  return groups;
}

const matches = (call: Call, text: string): string => `regexp_extract_all(${text}, $2, ${groupWanted(call)})`;

function extract(call: Call): string {
  call.expect(2, 4);
  const found = `list_extract(${matches(call, call.parts.length > 2 ? 'substr($1, $3)' : '$1')}, ${call.parts.length > 3 ? '$4' : 1})`;
  const [, , position = '1', occurrence = '1'] = call.values();
  if (![position, occurrence].every((value) => /^[1-9]\d*$/.test(value))) {
    throw call.refuse('Write its position and occurrence as numbers from 1.');
  }
  return call.apply(found);
}

const asText = (call: Call, position: number): string =>
  call.literal(position) === undefined ? call.fill(AS_TEXT, [call.value(position)]) : call.value(position);

function format(call: Call): string {
  const values: string[] = [];
  const pattern = call
    .requiredLiteral(0, 'format')
    .replace(/%(?:%|[-+ #0]*\d*(?:\.\d+)?([^]?))/g, (element, letter?: string) => {
      if (letter === undefined) return element;
      if (!/[dieEfFxXost]/.test(letter)) throw call.refuse(`Do without ${element}.`);
      const position = values.length + 1;
      if (letter === 't') values.push(`coalesce(${asText(call, position)}, 'NULL')`);
      else
        values.push(/[ef]/i.test(letter) ? `CAST(${call.value(position)} AS DOUBLE)` : call.value(position));
      return element.replace(/t$/, 's').replace(/i$/, 'd');
    });
  call.expect(values.length + 1);
  return `printf(${[call.writer.dialect.text(pattern), ...values].join(', ')})`;
}

/** Text that is no JSON gives NULL. */
function fromJson(template: string): (call: Call) => string {
  return (call) => {
    call.expect(1, 2);
    const path = call.parts.length > 1 ? call.requiredLiteral(1, 'path') : '$';
    if (!/^\$(\.[\p{L}\p{N}_-]+|\."[^"]*"|\[\d+\])*$/u.test(path))
      throw call.refuse('Write its path as $.name[0]."other name".');
    return call.safely().fill(template, [call.value(0), call.writer.dialect.text(path)]);
  };
}

const jsonValue = fromJson(
  "CASE WHEN json_type($1, $2) NOT IN ('OBJECT', 'ARRAY') THEN json_extract_string($1, $2) END",
);
const jsonQuery = fromJson("nullif(CAST(json_extract($1, $2) AS VARCHAR), 'null')");

export const TEXT_FUNCTIONS: Rules = {
  ...renamed(
    'LOWER LENGTH CHAR_LENGTH=length CHARACTER_LENGTH=length STARTS_WITH ENDS_WITH STRPOS REPLACE TRANSLATE ASCII',
  ),
  UPPER: "upper(replace($1, 'ß', 'SS'))",
  BYTE_LENGTH: `octet_length(${BYTES})`,
  OCTET_LENGTH: `octet_length(${BYTES})`,
  TRIM: trim('trim'),
  LTRIM: trim('ltrim'),
  RTRIM: trim('rtrim'),
  SUBSTR: SUBSTRING,
  SUBSTRING,
  LEFT: counted('$2', 'left($1, $2)'),
  RIGHT: counted('$2', 'right($1, $2)'),
  LPAD: pad('lpad'),
  RPAD: pad('rpad'),
  REPEAT: counted('$2', 'repeat($1, $2)'),
  REVERSE: "array_to_string(list_reverse(string_split($1, '')), '')",
  INSTR: 'strpos($1, $2)',
  UNICODE: "CASE WHEN $1 = '' THEN 0 ELSE unicode($1) END",
  CHR: "CASE WHEN $1 = 0 THEN '' ELSE chr(CAST($1 AS INTEGER)) END",
  INITCAP: String.raw`array_to_string(list_transform(regexp_extract_all($1, '[^][\s(){}/|\\<>!?@"^#$&~_,.:;*%+-]+|(?s:.)'), lambda __w: upper(left(__w, 1)) || lower(substr(__w, 2))), '')`,
  SPLIT: ["string_split($1, ',')", 'CASE WHEN $2 IS NOT NULL THEN string_split($1, $2) END'],
  CONCAT: (call) => {
    call.expect(1, Infinity);
    return `(${call.parts.map((_, position) => asText(call, position)).join(' || ')})`;
  },
  FORMAT: format,
  NORMALIZE: (call) => {
    if (call.parts.length > 1 && keyOf(call.parts[1][0]) !== 'NFC')
      throw call.refuse('Only the form NFC is known.');
    return `nfc_normalize(${call.value(0)})`;
  },
  REGEXP_CONTAINS: 'regexp_matches($1, $2)',
  REGEXP_REPLACE: "regexp_replace($1, $2, $3, 'g')",
  REGEXP_EXTRACT: extract,
  REGEXP_SUBSTR: extract,
  REGEXP_EXTRACT_ALL: (call) => call.apply(matches(call, '$1')),
  MD5: 'unhex(md5($1))',
  SHA1: 'unhex(sha1($1))',
  SHA256: 'unhex(sha256($1))',
  TO_HEX: 'lower(hex($1))',
  FROM_HEX: 'unhex($1)',
  TO_BASE64: 'to_base64($1)',
  FROM_BASE64: 'from_base64($1)',
  GENERATE_UUID: 'CAST(uuid() AS VARCHAR)',
  TO_JSON: "coalesce(to_json($1), 'null')",
  TO_JSON_STRING: "coalesce(CAST(to_json($1) AS VARCHAR), 'null')",
  PARSE_JSON: 'json($1)',
  JSON_VALUE: jsonValue,
  JSON_EXTRACT_SCALAR: jsonValue,
  JSON_QUERY: jsonQuery,
  JSON_EXTRACT: jsonQuery,
};
