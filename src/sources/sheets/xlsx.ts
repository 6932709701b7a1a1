import { constants } from 'node:buffer';
import { createRequire } from 'node:module';
import { posix } from 'node:path';
import type { ParsingOptions, WorkBook } from '@e965/xlsx';
import { quote } from '../../model/names.js';
import { Addresses } from './addresses.js';
import type { StoredSheet, TotalsRow } from './merges.js';
import { columnOf } from './sheet.js';
import { PARSING, storedSheets } from './sheetjs.js';
import { utf16Of } from './signature.js';
import { damagedError, spareHeapBytes, tooLargeError } from './workbook-errors.js';
import {
  attribute,
  countMatches,
  isBalanced,
  repairStrings,
  repairStyles,
  repairWorksheet,
} from './xlsx-repair.js';
import type { Zip } from './zip.js';

interface SheetJs {
  parse_zip(container: object, options: ParsingOptions): StyledBook;
}

interface StyledBook extends WorkBook {
  readonly Styles?: {
    readonly CellXf?: readonly { readonly fontId?: string }[];
    readonly Fonts?: readonly { readonly bold?: number }[];
  };
}

type Parts = ReadonlyMap<string, Buffer>;

const NO_CELLS = /(^|\/)(theme|drawings|charts|pivot\w+|customXml|docProps|\w+sheets\/_rels)\/|calcChain/i;
const HIDDEN_ROW = /<(?:\w+:)?row\s(?=[^<>]*\bhidden=["'](?:1|true))[^<>]*>/g;
const ROW_OR_CELL = /<(?:\w+:)?(row|c)(?=[\s/>])(?:[^<>]*?\sr=["'](\w+))?[^<>]*>/g;
const NOTHING = Buffer.alloc(0);
const HEAP_PER_CELL = 250;
const HEAP_PER_BYTE = 4;

export function readXlsx(zip: Zip, name: string): StoredSheet[] {
  const parts = repairedParts(zip, name);
  // This build has only the XML formats, and loads in a fraction of the time of the full one.
  const sheetJs = createRequire(import.meta.url)('@e965/xlsx/dist/xlsx.mini.min') as SheetJs;
  const container = {
    FullPaths: [...parts.keys()].map((path) => `Root Entry/${path}`),
    FileIndex: [...parts].map(([path, content]) => ({ name: path, type: 2, content })),
  };
  const book = sheetJs.parse_zip(container, { ...PARSING });
  return storedSheets(book, name).map((sheet, index) => {
    const path = sheetPath(book, index, parts);
    const xml = parts.get(path) ?? NOTHING;
    return {
      ...sheet,
      firstCellStandsOut: standsOut(sheet, opening(xml), book),
      hiddenLines: hiddenLines(xml),
      totalsRows: totalsRows(zip, path),
    };
  });
}

function repairedParts(zip: Zip, name: string): Parts {
  const parts = new Map<string, Buffer>();
  let spare = spareHeapBytes();
  for (const [path, unpack] of zip) {
    if (!/\.(xml|rels)$/i.test(path) || NO_CELLS.test(path)) continue;
    const bytes = unpack();
    spare -= bytes.length * HEAP_PER_BYTE;
    if (spare < 0 || bytes.length > constants.MAX_STRING_LENGTH / 2) throw tooLargeError(name);
    const xml = asUtf8(bytes).toString('latin1');
    const root = /<(?:\w+:)?(\w+)/.exec(xml)?.[1];
    const repair = root === 'worksheet' ? repairWorksheet : root === 'sst' ? repairStrings : undefined;
    spare -= countMatches(xml, /<\/(?:\w+:)?(?:c|row|si)>/g) * HEAP_PER_CELL;
    if (spare < 0) throw tooLargeError(name);
    if (repair ? !isBalanced(xml) : /worksheets\/[^/]+$/i.test(path)) {
      throw damagedError(name, `its part ${quote(path)} is incomplete`);
    }
    if (root === 'worksheet') refuseSharedAddresses(xml, name);
    parts.set(
      path,
      Buffer.from(repair?.(xml) ?? (root === 'styleSheet' ? repairStyles(xml) : xml), 'latin1'),
    );
  }
  return parts;
}

function refuseSharedAddresses(xml: string, name: string): void {
  const addresses = new Addresses(name);
  let column = -1;
  for (const [tag, kind, address] of xml.matchAll(ROW_OR_CELL)) {
    if (kind === 'row') {
      addresses.startRow(address);
      column = -1;
    } else {
      column = address ? columnOf(address) : column + 1;
      if (!tag.endsWith('/>')) addresses.fill(column);
    }
  }
}

function asUtf8(bytes: Buffer): Buffer {
  const encoding = utf16Of(bytes);
  return encoding === undefined ? bytes : Buffer.from(new TextDecoder(encoding).decode(bytes));
}

/** Of a sheet's XML, which holds the panes, cell styles and hidden rows that SheetJS does not pass on. */
function sheetPath(book: WorkBook, index: number, parts: Parts): string {
  const find = (ending: string): string => [...parts.keys()].find((path) => path.endsWith(ending)) ?? '';
  const { id } = (book.Workbook?.Sheets?.[index] ?? {}) as { id?: string };
  const links = opening(parts.get(find('workbook.xml.rels')) ?? NOTHING).match(/<[^<>]*>/g) ?? [];
  const target = attribute(links.find((link) => attribute(link, 'Id') === id) ?? '', 'Target');
  return target === undefined ? '' : find(target.replace(/^[./]+/, ''));
}

function totalsRows(zip: Zip, sheet: string): TotalsRow[] {
  const text = (path: string): string => asUtf8(zip.get(path)?.() ?? NOTHING).toString('latin1');
  const folder = posix.dirname(sheet);
  const links =
    text(`${folder}/_rels/${posix.basename(sheet)}.rels`).match(/<[^<>]*\/table["'][^<>]*>/g) ?? [];
  return links.flatMap((link) => {
    const path = posix.resolve('/', folder, attribute(link, 'Target') ?? '').slice(1);
    const table = /<(?:\w+:)?table\s[^<>]*>/.exec(text(path))?.[0] ?? '';
    const range = /^([A-Z]+)\d+:([A-Z]+)(\d+)$/.exec(attribute(table, 'ref') ?? '');
    if (range === null || attribute(table, 'totalsRowCount') !== '1') return [];
    return [{ line: Number(range[3]), left: columnOf(range[1]), right: columnOf(range[2]) }];
  });
}

function opening(xml: Buffer): string {
  return xml.toString('latin1', 0, 1 << 18);
}

function hiddenLines(xml: Buffer): number[] {
  const rows = (xml.includes('hidden=') && xml.toString('latin1').match(HIDDEN_ROW)) || [];
  return rows.map((row) => Number(attribute(row, 'r')));
}

function standsOut({ rows }: StoredSheet, xml: string, { Styles: styles }: StyledBook): boolean {
  const line = rows.find((row) => row.cells[0] !== undefined)?.line;
  if (line === undefined) return false;
  const pane = /<(?:\w+:)?pane\s[^<>]*>/.exec(xml)?.[0] ?? '';
  if (attribute(pane, 'state')?.startsWith('frozen') && Number(attribute(pane, 'ySplit')) >= line)
    return true;
  const cell = new RegExp(`<(?:\\w+:)?c\\s[^<>]*?\\br=["']A${line}["'][^<>]*>`).exec(xml)?.[0] ?? '';
  const isBold = (style: number): boolean =>
    Boolean(styles?.Fonts?.[Number(styles.CellXf?.[style]?.fontId)]?.bold);
  return isBold(Number(attribute(cell, 's') ?? 0));
}
