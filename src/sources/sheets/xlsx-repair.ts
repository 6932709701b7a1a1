// Rewrites the sound XML that SheetJS 0.20 misreads into forms that it reads right.
// The XML is held one byte a character, as SheetJS holds it.
import { CLOCK_CALL } from './cell-text.js';
import { LOCALE_FORMATS } from './number-format.js';
import { CARRIER } from './sheetjs.js';

const CARRIER_BYTES = Buffer.from(CARRIER).toString('latin1');
const CELL = /<((?:\w+:)?c)(\s[^<>]*)?(?<!\/)>([^]*?)<\/\1\s*>/g;
const TYPE = /\st\s*=\s*["'](\w*)["']/;
const VALUE = /<(?:\w+:)?v(?:\s[^<>]*)?>([^<]*)/;
const FORMULA = /<(?:\w+:)?f[\s/>]/;
export const NUMBER = /^\s*(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*)?$/i;

export function attribute(tag: string, name: string): string | undefined {
  return new RegExp(`\\s${name}\\s*=\\s*(["'])(.*?)\\1`).exec(tag)?.[2];
}

export function countMatches(xml: string, pattern: RegExp): number {
  let count = 0;
  while (pattern.test(xml)) count++;
  return count;
}

/** Whether every row, cell and string that opens also closes. SheetJS drops the others in silence. */
export function isBalanced(xml: string): boolean {
  const tags = /<(\/?)((?:\w+:)?(?:worksheet|sheetData|row|c|sst|si))(?:\s[^<>]*)?(?<!\/)>/g;
  const open: string[] = [];
  for (let tag = tags.exec(xml); tag !== null; tag = tags.exec(xml)) {
    const [, closes, name] = tag;
    if (closes ? open.pop() !== name : open.length > 3) return false;
    if (!closes) open.push(name);
  }
  return open.length === 0;
}

/** An empty `<si/>` would shift every later string, and a reference beyond U+FFFF would be cut to 16 bits. */
export function repairStrings(xml: string): string {
  return xml
    .replace(/<((?:\w+:)?(?:si|t|v|row))(\s[^<>]*)?\/>/g, '<$1$2></$1>')
    .replace(/&#(x[\da-f]{5,6}|\d{5,7});/gi, (reference, digits: string) => {
      const code = Number(`0${digits}`);
      return code > 0xffff && code <= 0x10ffff
        ? Buffer.from(String.fromCodePoint(code)).toString('latin1')
        : reference;
    });
}

/** Links go because SheetJS makes a cell for every address they cover. */
export function repairWorksheet(xml: string): string {
  return repairStrings(xml.replace(/<(?:\w+:)?hyperlink\s[^<>]*>/g, '')).replace(
    CELL,
    (cell, _tag, attributes: string = '', content: string) =>
      hideAddresses(repairCell(cell, attributes, content), attributes),
  );
}

/** In a cell with no address, SheetJS takes any `r="…"` in its text for one. */
function hideAddresses(cell: string, attributes: string): string {
  return /\sr=/.test(attributes) ? cell : cell.replace(/(?<=r)=(?=["'])/g, '&#61;');
}

function repairCell(cell: string, attributes: string, content: string): string {
  const type = TYPE.exec(attributes)?.[1] ?? 'n';
  if (type === 's' || content.includes('<![CDATA[')) return cell;
  const value = VALUE.exec(content)?.[1];
  if (type === 'inlineStr' && !value) return cell;
  const asText = (text: string): string =>
    `<c${attributes.replace(TYPE, '')} t="inlineStr"><is><t>${text}</t></is></c>`;
  if (value === '' && type === 'str' && FORMULA.test(content)) return asText(`${CARRIER_BYTES}z`);
  // SheetJS unescapes a formula's text twice, forgets newer errors and reads dates in the local time zone.
  if (value !== undefined && type === 'str') return asText(value);
  if (!value)
    return FORMULA.test(content) ? asText(`${CARRIER_BYTES}f`) : `<c${attributes.replace(TYPE, '')}/>`;
  if (type === 'e' || type === 'd') return asText(CARRIER_BYTES + type + value);
  if (type === 'inlineStr') return /<(?:\w+:)?is>/.test(content) ? cell : asText(value);
  if (type !== 'n') return cell;
  if (!NUMBER.test(value)) return asText(value);
  return CLOCK_CALL.test(content) ? asText(`${CARRIER_BYTES}c${value}`) : cell;
}

/** SheetJS has no code for the built-in formats of other locales, so their dates would stay numbers. */
export function repairStyles(xml: string): string {
  return xml.replace(/(<(?:\w+:)?xf\s[^<>]*?numFmtId=["'])(\d\d)\b/g, (whole, start: string, id: string) => {
    const like = LOCALE_FORMATS.find(({ ids }) => ids.includes(Number(id)))?.like;
    const defined = (): boolean => new RegExp(`numFmt\\s[^<>]*numFmtId=["']${id}["']`).test(xml);
    return like === undefined || defined() ? whole : start + like;
  });
}
