import { BLOCKS } from './blocks.js';
import {
  ANY,
  type CharSet,
  characters,
  complement,
  intersection,
  nativeTest,
  properties,
  range,
  union,
} from './char-set.js';

/** Entries are made on use, so that a run without `\p` pays nothing for them. */
type Table = Readonly<Record<string, (ignoreCase: boolean) => CharSet>>;

const CATEGORY = /^(L[ultmoC]?|M[nec]?|N[dlo]?|Z[slp]?|C[cfosn]?|P[dsecoif]?|S[mcko]?)$/;
const IGNORABLE = '\0-\b\x0e-\x1b\x7f-\x9f';

const listed = (list: string) => (): CharSet => characters(list);
const having = (names: string, list?: string) => (): CharSet =>
  list ? union([properties(names), characters(list)]) : properties(names);
const cased = (name: string) => (ignoreCase: boolean) =>
  properties(ignoreCase ? 'Lowercase Uppercase Lt' : name);
const graphic = (): CharSet => complement(properties('Z Cc Cs Cn'));
const hexDigit = having('Nd Hex_Digit');

export const UNICODE_WORD = properties('Alphabetic M Nd Pc Join_Control');

const UNICODE_POSIX: Table = {
  ALPHA: having('Alphabetic'),
  LOWER: cased('Lowercase'),
  UPPER: cased('Uppercase'),
  SPACE: having('White_Space'),
  PUNCT: having('P'),
  XDIGIT: hexDigit,
  ALNUM: having('Alphabetic Nd'),
  CNTRL: having('Cc'),
  DIGIT: having('Nd'),
  BLANK: having('Zs', '\t'),
  GRAPH: graphic,
  PRINT: () => union([graphic(), properties('Zs')]),
};

const UNICODE_BINARY: Table = {
  ...UNICODE_POSIX,
  ALPHABETIC: having('Alphabetic'),
  ASSIGNED: having('Assigned'),
  CONTROL: having('Cc'),
  HEXDIGIT: hexDigit,
  HEX_DIGIT: hexDigit,
  IDEOGRAPHIC: having('Ideographic'),
  JOINCONTROL: having('Join_Control'),
  JOIN_CONTROL: having('Join_Control'),
  LETTER: having('L'),
  LOWERCASE: cased('Lowercase'),
  NONCHARACTERCODEPOINT: having('Noncharacter_Code_Point'),
  NONCHARACTER_CODE_POINT: having('Noncharacter_Code_Point'),
  PUNCTUATION: having('P'),
  TITLECASE: cased('Lt'),
  UPPERCASE: cased('Uppercase'),
  WHITESPACE: having('White_Space'),
  WHITE_SPACE: having('White_Space'),
  WORD: () => UNICODE_WORD,
};

const PLAIN: Table = {
  all: () => ANY,
  L1: listed('\0-\xff'),
  LD: having('L Nd'),
  ASCII: listed('\0-\x7f'),
  Alnum: listed('0-9A-Za-z'),
  Alpha: listed('A-Za-z'),
  Blank: listed(' \t'),
  Cntrl: listed('\0-\x1f\x7f'),
  Digit: listed('0-9'),
  Graph: listed('!-~'),
  Lower: (ignoreCase) => characters(ignoreCase ? 'A-Za-z' : 'a-z'),
  Print: listed(' -~'),
  Punct: listed('!-/:-@[-`{-~'),
  Space: listed(' \t-\r'),
  Upper: (ignoreCase) => characters(ignoreCase ? 'A-Za-z' : 'A-Z'),
  XDigit: listed('0-9A-Fa-f'),
  javaAlphabetic: having('Alphabetic'),
  javaDefined: having('Assigned'),
  javaDigit: having('Nd'),
  javaISOControl: having('Cc'),
  javaIdentifierIgnorable: having('Cf', IGNORABLE),
  javaIdeographic: having('Ideographic'),
  javaJavaIdentifierPart: having('L Nl Sc Pc Nd Mc Mn Cf', IGNORABLE),
  javaJavaIdentifierStart: having('L Nl Sc Pc'),
  javaLetter: having('L'),
  javaLetterOrDigit: having('L Nd'),
  javaLowerCase: cased('Lowercase'),
  javaMirrored: having('Bidi_Mirrored'),
  javaSpaceChar: having('Z'),
  javaTitleCase: cased('Lt'),
  javaUnicodeIdentifierPart: having('ID_Continue Cf', `${IGNORABLE}\u2e2f`),
  javaUnicodeIdentifierStart: having('ID_Start', '\u2e2f'),
  javaUpperCase: cased('Uppercase'),
  javaWhitespace: () =>
    intersection([having('Z', '\t-\r\x1c-\x1f')(), complement(characters('\xa0\u2007\u202f'))]),
};

function lookUp(table: Table, name: string, ignoreCase: boolean): CharSet | undefined {
  return Object.hasOwn(table, name) ? table[name](ignoreCase) : undefined;
}

function plain(name: string, ignoreCase: boolean): CharSet | undefined {
  if (!CATEGORY.test(name)) return lookUp(PLAIN, name, ignoreCase);
  return properties(ignoreCase && /^L[ult]$/.test(name) ? 'LC' : name);
}

function script(name: string): CharSet | undefined {
  if (!/^\w+$/.test(name)) return undefined;
  const spelt = name.toLowerCase().replace(/(?<=^|_)./g, (initial) => initial.toUpperCase());
  try {
    nativeTest(`Script=${spelt}`);
    return properties(`Script=${spelt}`);
  } catch {
    return undefined;
  }
}

function block(name: string): CharSet | undefined {
  const bare = (text: string): string => text.replace(/[ _-]/g, '').toLowerCase();
  const found = Object.keys(BLOCKS).find((known) => bare(known) === bare(name));
  return found === undefined ? undefined : range(...BLOCKS[found]);
}

/** What Java means by `\p{name}`. */
export function namedSet(name: string, ignoreCase: boolean, unicode: boolean): CharSet | undefined {
  const [, key, value] = /^([^=]*)=(.*)$/.exec(name) ?? [];
  if (key !== undefined) {
    if (/^(sc|script)$/i.test(key)) return script(value);
    if (/^(blk|block)$/i.test(key)) return block(value);
    return /^(gc|general_category)$/i.test(key) ? plain(value, ignoreCase) : undefined;
  }
  const rest = name.slice(2);
  if (name.startsWith('In')) return block(rest);
  if (name.startsWith('Is')) {
    const binary = lookUp(UNICODE_BINARY, rest.toUpperCase(), ignoreCase);
    return binary ?? plain(rest, ignoreCase) ?? script(rest);
  }
  const posix = unicode ? lookUp(UNICODE_POSIX, name.toUpperCase(), ignoreCase) : undefined;
  return posix ?? plain(name, ignoreCase);
}
