import { dirname } from 'node:path';
import { nameKey } from '../../model/names.js';
import { readRulesWorkbook } from '../../sources/sheets/read-workbook.js';
import { RulesFolder } from './folder.js';
import { type Grid, readTextGrid, sheetGrid } from './grid.js';
import { LAYOUTS } from './layouts.js';

export interface BookSheet {
  /** What a workbook calls it: `Rules` for `Rules.csv`. */
  readonly title: string;
  /** What a place calls it. */
  readonly name: string;
  /** The wanted headers help to tell how a text file is laid out. With none, every row is taken as it comes. */
  read(wanted: readonly string[]): Promise<Grid>;
}

/** A workbook, or a folder whose CSV files stand for its sheets. */
export interface Book {
  readonly path: string;
  readonly noun: 'sheet' | 'file';
  readonly sheets: readonly BookSheet[];
  readonly folder: RulesFolder;
}

export async function openWorkbook(path: string, bytes: Buffer): Promise<Book> {
  const folder = new RulesFolder(dirname(path));
  folder.filesRead.add(path);
  const sheets = (await readRulesWorkbook(bytes, path)).map((sheet) => ({
    title: sheet.name,
    name: sheet.name,
    read: () => Promise.resolve(sheetGrid(sheet)),
  }));
  return { path, noun: 'sheet', sheets, folder };
}

export async function openCsvFolder(path: string): Promise<Book> {
  const folder = new RulesFolder(path);
  const files = (await folder.list()).filter((file) => /\.csv$/i.test(file));
  const sheets = files.map((name) => ({
    title: name.slice(0, -'.csv'.length),
    name,
    read: async (wanted: readonly string[]) => {
      const bytes = await folder.readBytes(await folder.pathOf(name));
      // A list may well hold values such as `'a'`, and no option could say that these are no quotes.
      const quote = bytes.subarray(0, 4).includes("'") ? 'double' : undefined;
      return readTextGrid(bytes, { name, wanted, header: wanted.length > 0, quote });
    },
  }));
  const order = LAYOUTS.map((layout) => nameKey(layout.sheet)).reverse();
  sheets.sort((a, b) => order.indexOf(nameKey(b.title)) - order.indexOf(nameKey(a.title)));
  return { path, noun: 'file', sheets, folder };
}

export function sheetsCalled(book: Book, name: string): BookSheet[] {
  const key = nameKey(name);
  return book.sheets.filter((sheet) => nameKey(sheet.title) === key || nameKey(sheet.name) === key);
}

/** The name that a sheet with this title has, or would have, in this book. */
export function sheetName(book: Book, title: string): string {
  return book.noun === 'file' ? `${title}.csv` : title;
}
