// Spark's own XML reader looks only at what lies between record tags, and its XPath functions fetch a DTD.
// So XML is cut up by patterns, none of which backtracks. What they do not match is left to our own parser.

const MOST_DEPTH = 32;
const LETTERS = String.raw`\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u3001-\ud7ff`;
const NAME = String.raw`(?![\d.-])(?:[\w:.-]++|[${LETTERS}])++`;
const QUOTED = `"[^"]*+"|'[^']*+'`;
const COMMENT = '<!--(?:[^-]++|-(?!-))*+-->';
const CDATA = String.raw`<!\[CDATA\[(?:[^\]]++|\](?!\]>))*+\]\]>`;
const INSTRUCTION = String.raw`<\?(?!(?i:xml)[\s?])${NAME}(?:\s(?:[^?]++|\?(?!>))*+)?+\?>`;
export const NO_TAG = `${COMMENT}|${CDATA}|${INSTRUCTION}`;
/** XML 1.1 has other line ends, and allows other characters. */
const DECLARATION = String.raw`<\?xml\s++version\s*+=\s*+["']1\.0["'][^<>]*+>`;
const DOCTYPE = String.raw`<!DOCTYPE(?:[^"'\[>]++|${QUOTED}|\[(?:[^"'\]<]++|${QUOTED}|${COMMENT}|<![A-Z])*+\])*+>`;

const DECIMAL = String.raw`9|1[03]|3[2-9]|[4-9]\d|(?!5[5-7]\d{3};|6553[45];)\d{3,6}`;
const HEXADECIMAL = String.raw`(?i:[9ad]|(?!1.;|d[89a-f]\w\w;|fff[ef];)\p{XDigit}{2,5})`;
const REFERENCE = `&(?:amp|lt|gt|quot|apos|#0*+(?:${DECIMAL})|#x0*+${HEXADECIMAL});`;
const SAME_KEY = String.raw`\s++\k<key>[\s=]`;
const NOT_AGAIN = String.raw`(?!(?:(?!${SAME_KEY})\s[^"'>]++(?:${QUOTED}))*+${SAME_KEY})`;
const VALUE = `"(?:[^"<&]++|${REFERENCE})*+"|'(?:[^'<&]++|${REFERENCE})*+'`;
const ATTRIBUTE = String.raw`\s++(?<key>${NAME})\s*+=\s*+(?:${VALUE})${NOT_AGAIN}`;

export const FORBIDDEN_CHARACTER = String.raw`[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]`;
/** Says nothing of the order of tags. The patterns below are for text that has passed this one. */
export const SOUND_TOKENS = String.raw`\A(?:[^<&\]]++|</${NAME}\s*+>|<${NAME}(?:${ATTRIBUTE})*+\s*+/?>|${REFERENCE}|\](?!\]>)|${NO_TAG}|${DECLARATION}|${DOCTYPE})*+\z`;

const REST_OF_TAG = `(?:[^"'>]++|${QUOTED})*+>`;
export const TAG = `<(?![!?])${REST_OF_TAG}`;
export const TOKEN = `(?:[^<]++|${TAG}|${NO_TAG}|${DECLARATION}|${DOCTYPE})`;
export const LOCAL_NAME = String.raw`(?![!?])(?:[^\s/>:]*+:)?+`;

const startTag = (depth: number): string => String.raw`<(?<n${depth}>[^\s/>!?]++)${REST_OF_TAG}`;
const endTag = (depth: number): string => String.raw`</\k<n${depth}>\s*+>`;
const content = (depth: number): string =>
  `(?:[^<]++|${depth < MOST_DEPTH ? `${element(depth + 1)}|` : ''}${NO_TAG})*+`;
const element = (depth: number): string => `${startTag(depth)}(?>(?<=/>)|${content(depth)}${endTag(depth)})`;

export const ELEMENT = element(1);
export const BALANCED = String.raw`\A${content(0)}\z`;
/** A pattern and its replacement, which take out what stands inside each whole element. */
export const HOLLOW = [
  String.raw`\G(?:(?<start>${startTag(1)})(?<!/>)${content(1)}(?<end>${endTag(1)})|(?<other>${TOKEN}))`,
  '${start}${end}${other}',
] as const;

/** What follows the `<` or `</` of a tag with this name, under any prefix. */
export function named(name: string): string {
  const plain = name.replace(/\W/gu, (one) => `\\x{${one.codePointAt(0)?.toString(16)}}`);
  return String.raw`${LOCAL_NAME}${plain}[\s/>]`;
}
