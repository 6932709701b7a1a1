// Rewrites Excel 2003 XML (SpreadsheetML) into forms that SheetJS 0.20 reads right.
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { Addresses } from './addresses.js';
import { CARRIER } from './sheetjs.js';
import { utf16Of } from './signature.js';
import { damagedError } from './workbook-errors.js';
import { attribute, NUMBER } from './xlsx-repair.js';

const COMMENT_OR_CDATA = /<!--[^]*?-->|<!\[CDATA\[([^]*?)\]\]>/g;
const GRID_TAG = /<((?:\w+:)?(?:Worksheet|Row|Cell|Data))((?:\s+[\w:]+\s*=\s*(?:"[^"]*"|'[^']*'))+)/g;
const DATA = /<((?:\w+:)?Data)(\s[^<>]*?)?(?:\/>|>([^]*?)<\/\1\s*>)/g;
const NOTE = /<((?:\w+:)?Comment)(?:\s[^<>]*)?(?<!\/)>[^]*?<\/\1\s*>/g;
const UNSAVED = /<((?:\w+:)?Cell)(?=[^<>]*[\s:]Formula=)(\s[^<>]*?)(?:\/>|>\s*<\/\1>)/g;

const MOMENT = /^(\d{4}-\d\d-(\d\d))(T\d\d:\d\d(:\d\d(\.\d+)?)?Z?)?$/;

/** Whether a value is of its type. Of one that is not, SheetJS makes 0, FALSE, #NUM! or another day. */
const FITS: Readonly<Record<string, ((value: string) => boolean) | undefined>> = {
  Number: (value) => NUMBER.test(value),
  Boolean: (value) => /^(0|1|true|false)$/i.test(value),
  DateTime(value) {
    const [, date = '', day] = MOMENT.exec(value) ?? [];
    return new Date(date).getUTCDate() === Number(day);
  },
};

export function repairExcelXml(bytes: Buffer, name: string): Buffer {
  const text = decode(bytes);
  if (!/<\/(\w+:)?Workbook\s*>/.test(text)) throw damagedError(name, 'it is cut short');
  const xml = text
    .replace(/\r\n/g, '\n')
    .replace(COMMENT_OR_CDATA, (_, content: string = '') => escaped(content))
    .replace(NOTE, '')
    .replace(GRID_TAG, (_, tag: string, attributes: string) => `<${tag}${plainAttributes(attributes)}`)
    .replace(DATA, (_, _tag, attributes: string = '', content: string = '') =>
      repairData(attribute(attributes, '(?:\\w+:)?Type') ?? '', content),
    )
    .replace(UNSAVED, `<$1$2>${data('String', `${CARRIER}f`)}</$1>`)
    .replace(/&#(x[\da-f]{5,6}|\d{5,7});/gi, (_, digits: string) =>
      String.fromCodePoint(Number(`0${digits}`)),
    );
  refuseSharedAddresses(xml, name);
  return Buffer.from(xml.trimStart());
}

/** SheetJS takes every file for UTF-8. One that is valid as such is so, whatever it declares. */
function decode(bytes: Buffer): string {
  const declared =
    attribute(/<\?xml[^<>]*>/.exec(bytes.toString('latin1', 0, 200))?.[0] ?? '', 'encoding') ?? '';
  const codePage = !/^utf/i.test(declared) && iconv.encodingExists(declared) && !isUtf8(bytes);
  return iconv.decode(bytes, utf16Of(bytes) ?? (codePage ? declared : 'utf-8'));
}

function escaped(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

/** SheetJS does not see a tag that has single quotes, or spaces around an equals sign. */
function plainAttributes(attributes: string): string {
  return attributes.replace(
    /\s*=\s*(["'])([^]*?)\1/g,
    (_, _quote, value: string) => `="${value.replaceAll('"', '&quot;').replaceAll('>', '&gt;')}"`,
  );
}

function data(type: string, text: string): string {
  return `<Data ss:Type="${type}">${text}</Data>`;
}

function repairData(type: string, content: string): string {
  // Of rich text, SheetJS keeps only the runs that have a font.
  const text = content.replace(/<\/?[a-z][^<>]*>/gi, '').replaceAll('<', '&lt;');
  const [value, fits] = [text.trim(), FITS[type]];
  if (type === 'Error') return value === '' ? '' : data('String', `${CARRIER}e${value}`);
  if (fits === undefined) return data('String', text);
  if (value === '') return '';
  if (!fits(value)) return data('String', text);
  if (type === 'Boolean') return data(type, value.toLowerCase());
  return data(type, type === 'DateTime' && !value.includes('T') ? `${value}T00:00:00` : value);
}

function refuseSharedAddresses(xml: string, name: string): void {
  let addresses = new Addresses(name);
  let [column, next] = [0, 0];
  for (const [tag, kind] of xml.matchAll(/<(?:\w+:)?(Worksheet|Row|Cell|Data)(?:[\s/][^<>]*)?>/g)) {
    const index = /[\s:]Index="(\d+)"/.exec(tag)?.[1];
    if (kind === 'Worksheet') addresses = new Addresses(name);
    else if (kind === 'Data') addresses.fill(column);
    else if (kind === 'Row') {
      addresses.startRow(index);
      next = 0;
    } else {
      column = index === undefined ? next : Number(index) - 1;
      next = column + 1 + Number(/[\s:]MergeAcross="(\d+)"/.exec(tag)?.[1] ?? 0);
    }
  }
}
