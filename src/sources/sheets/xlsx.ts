import { constants } from 'node:buffer';
import { createRequire } from 'node:module';
import type { ParsingOptions, WorkBook } from '@e965/xlsx';
import { quote } from '../../model/names.js';
import type { StoredSheet } from './merges.js';
import { PARSING, storedSheets } from './sheetjs.js';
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
    const xml = sheetXml(book, index, parts);
    return {
      ...sheet,
      firstCellStandsOut: standsOut(sheet, opening(xml), book),
      hiddenLines: hiddenLines(xml),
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
    parts.set(
      path,
      Buffer.from(repair?.(xml) ?? (root === 'styleSheet' ? repairStyles(xml) : xml), 'latin1'),
    );
  }
  return parts;
}

function asUtf8(bytes: Buffer): Buffer {
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : undefined;
  return encoding === undefined ? bytes : Buffer.from(new TextDecoder(encoding).decode(bytes));
}

/** A sheet's XML, which holds the panes, cell styles and hidden rows that SheetJS does not pass on. */
function sheetXml(book: WorkBook, index: number, parts: Parts): Buffer {
  const part = (ending: string): Buffer => [...parts].find(([path]) => path.endsWith(ending))?.[1] ?? NOTHING;
  const { id } = (book.Workbook?.Sheets?.[index] ?? {}) as { id?: string };
  const links = opening(part('workbook.xml.rels')).match(/<[^<>]*>/g) ?? [];
  const target = attribute(links.find((link) => attribute(link, 'Id') === id) ?? '', 'Target');
  return target === undefined ? NOTHING : part(target.replace(/^[./]+/, ''));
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
