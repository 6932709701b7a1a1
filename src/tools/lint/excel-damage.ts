import type { ListEntry } from '../../formats/workbook/list-column.js';
import { isBlank, trimBlanks } from '../../model/blank.js';
import type { CheckLogic } from '../../model/check.js';
import type { Diagnostic } from '../../model/error.js';
import { counted, quote } from '../../model/names.js';

/** The kind of a check, or `code` for a script or formula. */
export type Use = Extract<CheckLogic['kind'], 'list' | 'regex' | 'characters'> | 'code';

/** Says what is wrong with an entry, if anything is. */
type Inspector = (entry: ListEntry) => string | undefined;

const AS_TEXT =
  'Type it again as the data has it, with an apostrophe in front so that Excel keeps it as text.';
const INVISIBLE = /[\u00A0\u2007\u202F\u200B\uFEFF]/;
const INVISIBLE_BY_WORD = new RegExp(`[\\p{L}\\d]${INVISIBLE.source}|${INVISIBLE.source}[\\p{L}\\d]`, 'u');
const CODE_COMMENT = /\/\*[^]*?(?:\*\/|$)|(?<![:\\])\/\/.*/g;
const QUOTES = [
  { curly: /[‘’]/g, straight: "'" },
  { curly: /[“”]/g, straight: '"' },
];

/** The entries are those of one list, or one option. Each kind of damage is told once, at its first cell. */
export function excelDamage(entries: readonly ListEntry[], use: Use): Diagnostic[] {
  const inspectors: Record<string, Inspector> = {
    'converted-cell': use === 'code' ? () => undefined : conversions(entries, use),
    'stray-space': straySpaces(entries, use),
    'curly-quote': ({ text }) => curlyQuote(text, use),
  };
  return Object.entries(inspectors).flatMap(([code, inspect]) => {
    const damaged = entries.filter((entry) => inspect(entry) !== undefined);
    if (damaged.length === 0) return [];
    const [first, ...others] = damaged;
    const places = others
      .slice(0, 3)
      .map(({ place }) => place)
      .join(', ');
    const more =
      others.length === 0
        ? ''
        : ` Look also at ${counted(others.length, 'more cell')}: ${places}${others.length > 3 ? ', …' : '.'}`;
    return [{ code, place: first.place, message: `${inspect(first)}${more}` }];
  });
}

/** A number or date is suspect only where its neighbours show that the list holds codes. */
function conversions(entries: readonly ListEntry[], use: Use): Inspector {
  const texts = entries.map(({ text }) => text);
  const allDates = entries.length > 1 && entries.every(({ cell }) => cell?.kind === 'date');
  const width = codeWidth(texts);
  const hasExponents = texts.some((text) => /^\d+[A-Z]\d+$/i.test(text));
  return ({ text, cell }) => {
    const held = (what: string, doubt: string): string =>
      `Excel holds this cell as ${what}, which is read as ${quote(text)}${doubt}. ${AS_TEXT}`;
    if (cell?.kind === 'date')
      return allDates ? undefined : held('a date', '. It does that to codes such as 1-2 and MAR1');
    if (cell?.kind === 'boolean') return held('a truth value', ', in capitals however it was typed');
    if (cell?.kind !== 'number') return undefined;
    if (cell.percentage !== undefined) return held('a number', ` and not as ${cell.percentage}`);
    if (/^\d{15,}0$/.test(text)) return held('a number', ' and has kept only 15 digits');
    if (hasExponents && /^\d+00$/.test(text)) return held('a number', '. It does that to codes such as 1E5');
    const lostZero =
      use === 'characters' ? /^[1-9]{9}$/.test(text) : /^[1-9]\d*$/.test(text) && text.length < width;
    return lostZero ? held('a number', ' and may have lost a leading zero') : undefined;
  };
}

/** How many digits the codes of a list have, or 0 if nothing shows that they have a fixed number. */
function codeWidth(texts: readonly string[]): number {
  const padded = texts.find((text) => /^0\d+$/.test(text));
  if (padded !== undefined) return padded.length;
  const codes = texts.filter((text) => /^\d+$/.test(text) && !text.endsWith('00'));
  const width = codes.reduce((most, { length }) => Math.max(most, length), 0);
  const full = codes.filter(({ length }) => length === width);
  // A run of numbers from 1 up also has most of its entries in the greatest width.
  const narrow = codes.some(({ length }) => length < width - 1);
  return width >= 4 && !narrow && full.length >= 3 && full.length >= codes.length * 0.75 ? width : 0;
}

function straySpaces(entries: readonly ListEntry[], use: Use): Inspector {
  const texts = new Set(entries.map(({ text }) => text));
  const hasSpace = entries.some(({ text }) => text.includes(' '));
  return ({ text }) => {
    const trimmed = trimBlanks(text);
    if (isBlank(text) || (use === 'characters' && entries.length === 1 && hasSpace)) return undefined;
    const plain = trimmed.replace(new RegExp(INVISIBLE, 'g'), ' ');
    // A list that has both spellings means to have them.
    if (use === 'list' && plain !== text && texts.has(plain)) return undefined;
    const hidden =
      use === 'list'
        ? INVISIBLE.test(text)
        : INVISIBLE_BY_WORD.test(text) && !(use === 'regex' && text.includes(' '));
    if (hidden)
      return `${quote(text)} holds a non-breaking or invisible space, which an ordinary space does not match. Type it again, unless that is meant.`;
    const counts =
      use === 'list' ||
      (use === 'regex' && !/\\\s$|\(\?[a-z]*x/.test(text)) ||
      (use === 'characters' && entries.length > 1 && [...trimmed].length === 1);
    if (trimmed === text || !counts) return undefined;
    return `${quote(text)} ${text.startsWith(trimmed) ? 'ends' : 'starts'} with white space, which counts as part of it. Remove it, unless that is meant.`;
  };
}

/** One that stands with its straight twin is there on purpose. */
function curlyQuote(text: string, use: Use): string | undefined {
  if (use !== 'regex' && use !== 'code') return undefined;
  const source = use === 'code' ? text.replace(CODE_COMMENT, '') : text;
  for (const { curly, straight } of QUOTES) {
    for (const { 0: found, index } of source.matchAll(curly)) {
      const around = use === 'code' ? source.slice(Math.max(0, index - 5), index + 6) : source;
      const alone = use === 'code' && /^(["']).\1$/.test(source.slice(index - 1, index + 2));
      if (alone || around.includes(straight)) continue;
      return `The curly quote ${found} is not the same as the straight ${straight}, and AutoCorrect or pasting may have put it there. Replace it, unless that is meant.`;
    }
  }
  return undefined;
}
