import { EdqCheckError } from '../../model/error.js';
import { quote } from '../../model/names.js';

/** Those that are tried, likeliest first. */
export const DELIMITERS: ReadonlyMap<string, number> = new Map([
  ['comma', 0x2c],
  ['semicolon', 0x3b],
  ['tab', 0x09],
  ['bar', 0x7c],
]);

export function parseDelimiter(text: string): number {
  const named = DELIMITERS.get(text === '\\t' ? 'tab' : text.toLowerCase().replace('pipe', 'bar'));
  if (named !== undefined) return named;
  if (text.length === 1 && text < '\x80' && !'"\r\n'.includes(text)) return text.charCodeAt(0);
  throw new EdqCheckError(
    'bad-option',
    `${quote(text)} cannot be the delimiter. Give --delimiter one ASCII character, or comma, semicolon, tab or bar.`,
  );
}

export function delimiterName(delimiter: number): string {
  return [...DELIMITERS].find(([, byte]) => byte === delimiter)?.[0] ?? quote(String.fromCharCode(delimiter));
}
