import { characterWidth, textWidth } from '../../model/text-width.js';

const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\u00A0]/gu;
const ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** At least four digits, as in `00A0`. */
export function codePointHex(character: string): string {
  return (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
}

/** Users' text with every character that could steer the terminal, or hide in it, spelt out. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => ESCAPES[character] ?? `\\u${codePointHex(character)}`);
}

function takeWidth(text: string, width: number): string {
  let taken = '';
  let left = width;
  for (const character of text) {
    left -= characterWidth(character);
    if (left < 0) break;
    taken += character;
  }
  return taken;
}

/** Printable, and cut to at most this many columns. */
export function clip(text: string, width: number): string {
  const shown = printable(text.slice(0, width * 4 + 1));
  return textWidth(shown) <= width ? shown : `${takeWidth(shown, width - 1)}…`;
}

/** Printable, and exactly this many columns wide. */
export function fit(text: string, width: number): string {
  const shown = clip(text, width);
  return shown + ' '.repeat(width - textWidth(shown));
}

/** Printable lines of at most this many columns, broken at spaces where possible. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (let rest = printable(text); rest !== '';) {
    const most = takeWidth(rest, width);
    const space = rest.lastIndexOf(' ', most.length);
    const line = most === rest || space <= 0 ? most : rest.slice(0, space);
    lines.push(line);
    rest = rest.slice(line.length).trimStart();
  }
  return lines;
}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };

export type Paint = (style: keyof typeof STYLES, text: string) => string;

export function painter(colour: boolean): Paint {
  return (style, text) => (colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}
