import { EdqCheckError } from '../../model/error.js';
import { hexEscape, quote } from '../../model/names.js';
import type { ReadOptions } from '../../model/options.js';
import type { TextForm } from '../encoding/text-form.js';
import { RecordSplitter } from './record-splitter.js';

/** How delimited text is cut into fields. Plain data that can be sent to another thread. */
export interface TextDialect {
  readonly delimiter: string;
  /** Whether one space after a delimiter belongs to it. */
  readonly spaced: boolean;
  readonly quote: NonNullable<ReadOptions['quote']>;
}

/** Those that are tried, likeliest first. */
export const DELIMITERS: ReadonlyMap<string, string> = new Map([
  ['comma', ','],
  ['semicolon', ';'],
  ['tab', '\t'],
  ['bar', '|'],
  ['ctrl-a', '\x01'],
]);

const QUOTE_MARKS = { double: '"', single: "'", backslash: '"', none: '' } as const;

const QUOTE_WORDS = {
  double: '',
  single: ', single quotes',
  backslash: ', backslash before quotes',
  none: ', no quotes',
} as const;

/** RFC 4180 with a delimiter of one byte, which the scanner's kernel and a cluster can split by themselves. */
export function isStandard({ delimiter, spaced, quote }: TextDialect): boolean {
  return delimiter.length === 1 && delimiter < '\x80' && !spaced && quote === 'double';
}

/** From the text of `--delimiter`. */
export function parseDialect(given: string, style: TextDialect['quote']): TextDialect {
  const text =
    DELIMITERS.get(given.toLowerCase().replace('pipe', 'bar')) ??
    given.replace(/\\(?:t|x([\da-f]{2})|u([\da-f]{4}))/gi, (_, short?: string, long?: string) =>
      String.fromCharCode(parseInt(short ?? long ?? '9', 16)),
    );
  if (text === '' || /[\r\n]/.test(text) || (style !== 'none' && text.includes(QUOTE_MARKS[style]))) {
    const message = `${quote(given)} cannot be the delimiter. Give --delimiter text with no quote or line break in it, or comma, semicolon, tab or bar.`;
    throw new EdqCheckError('bad-option', message);
  }
  const spaced = /[^ ] $/.test(text);
  return { delimiter: spaced ? text.slice(0, -1) : text, spaced, quote: style };
}

/** As `--delimiter` takes it. */
export function delimiterName(delimiter: string): string {
  const spelt = delimiter.replace(/\p{Cc}/gu, hexEscape);
  return [...DELIMITERS].find(([, text]) => text === delimiter)?.[0] ?? quote(spelt);
}

export function dialectWords({ delimiter, spaced, quote }: TextDialect, width: number): string {
  return (
    (width === 1 ? 'one column' : delimiterName(delimiter) + (spaced ? ' and space' : '')) +
    QUOTE_WORDS[quote]
  );
}

export function splitterFor(
  { delimiter, spaced, quote: style }: TextDialect,
  text: TextForm,
): RecordSplitter {
  const { kind, characters } = text.codec;
  const bytes = characters
    ? Array.from(delimiter, (character) => characters.indexOf(character))
    : [...Buffer.from(delimiter)];
  if (bytes.includes(-1) || (kind === 'double-byte' && bytes.length > delimiter.length))
    throw new EdqCheckError(
      'bad-option',
      `${quote(delimiter)} cannot be the delimiter of text in ${text.name}. Correct --delimiter or --encoding.`,
    );
  const mark = style === 'none' ? -1 : QUOTE_MARKS[style].charCodeAt(0);
  return new RecordSplitter(bytes, text, mark, style === 'backslash' ? 0x5c : -1, spaced, style !== 'none');
}
