import { EdqCheckError } from '../../model/error.js';
import { nameKey, nearestName, quote, quoteAll } from '../../model/names.js';
import { cellPlace } from '../../sources/sheets/sheet.js';
import type { Problems } from '../problems.js';
import { type Book, type BookSheet, sheetName, sheetsCalled } from './book.js';
import { findHeaderRow, headersIn } from './columns.js';
import type { Grid } from './grid.js';
import { type Layout, LAYOUTS, RULES } from './layouts.js';

/** What Excel, LibreOffice, Google Sheets and file managers add to the name of a copy. */
const COPY_MARKS = /^copy of |(?:[\s_\d()-]|copy){1,20}$/g;
const SET_ASIDE = /(?<!\p{L})(?:old|archive|backup|draft|retired|unused|template|example)[sd]?(?!\p{L})/iu;
const OPENING_ROWS = 10;

/** The sheet with this layout. One whose name is misspelt is a fault, but is read so that it causes no others. */
export async function findSheet(book: Book, layout: Layout, problems: Problems): Promise<Grid | undefined> {
  const [sheet, ...twins] = sheetsCalled(book, layout.sheet);
  for (const { name } of twins) {
    const message = `Both ${quote(sheet.name)} and ${quote(name)} are there. Rename or remove one of the two.`;
    problems.fault('duplicate-sheet', cellPlace(name, 0, 1), message);
  }
  if (sheet !== undefined) return sheet.read(layout.headers);
  for (const other of nearSheets(book, layout)) {
    const grid = await other.read(layout.headers).catch(ignoreUnreadable);
    const header = grid && findHeaderRow(grid, layout);
    if (header === undefined || headersIn(header, layout).size < 2) continue;
    problems.fault('misspelt-sheet', cellPlace(other.name, 0, 1), misspeltMessage(book, other, layout));
    return grid;
  }
  return undefined;
}

export async function findRulesSheet(book: Book, problems: Problems): Promise<Grid> {
  const grid = await findSheet(book, RULES, problems);
  if (grid !== undefined) return grid;
  const names = book.sheets.map((sheet) => sheet.name);
  throw new EdqCheckError(
    'not-rules',
    `${book.path} has no ${book.noun} called ${sheetName(book, RULES.sheet)}` +
      `${names.length > 0 ? `, only ${quoteAll(names, 10)}` : ''}. If it holds rules, give their ${book.noun} that name. ` +
      `If it is the data to check, put it last: edq-check --rules rules.xlsx ${book.path}`,
  );
}

function nearSheets(book: Book, layout: Layout): BookSheet[] {
  const titles = LAYOUTS.map(({ sheet }) => sheet);
  return book.sheets.filter(({ title }) => nearestName(title, titles) === layout.sheet);
}

function misspeltMessage(book: Book, sheet: BookSheet, layout: Layout): string {
  const meant = quote(sheetName(book, layout.sheet));
  return `The ${book.noun} ${quote(sheet.name)} is not used under that name. Did you mean ${meant}? If so, rename it.`;
}

function ignoreUnreadable(error: unknown): undefined {
  if (error instanceof EdqCheckError) return undefined;
  throw error;
}

/** Warns of each sheet that nothing has read, although its name or its header says that it holds part of the rules. */
export async function warnOfIgnoredSheets(
  book: Book,
  used: ReadonlySet<string>,
  problems: Problems,
): Promise<void> {
  const ignored = book.sheets.filter(({ name }) => !used.has(name));
  for (const layout of LAYOUTS) {
    const called = sheetsCalled(book, layout.sheet);
    const near = called.length === 0 ? nearSheets(book, layout) : [];
    for (const sheet of ignored.filter((one) => !called.includes(one))) {
      if (!near.includes(sheet) && !(await isLike(book, sheet, layout))) continue;
      const place = cellPlace(sheet.name, 0, 1);
      if (called.length === 0) problems.warn('misspelt-sheet', place, misspeltMessage(book, sheet, layout));
      else problems.warn('duplicate-sheet', place, secondSheetMessage(book, sheet, layout));
    }
  }
}

async function isLike(book: Book, sheet: BookSheet, layout: Layout): Promise<boolean> {
  if (SET_ASIDE.test(sheet.title)) return false;
  if (nameKey(sheet.title).replace(COPY_MARKS, '') === nameKey(layout.sheet)) return true;
  // A file beside the rules may be data of any size, so only a sheet is looked into.
  if (book.noun === 'file') return false;
  // A log of changes has Rule ID and Rule Label too, but no Check 1.
  const second = layout.series === undefined ? layout.headers[1] : `${layout.series}1`;
  const { rows } = await sheet.read([]);
  return rows.slice(0, Math.min(OPENING_ROWS, rows.length - 1)).some((row) => {
    const headers = headersIn(row, layout);
    return headers.has(layout.headers[0]) && headers.has(second);
  });
}

function secondSheetMessage(book: Book, sheet: BookSheet, layout: Layout): string {
  return (
    `The ${book.noun} ${quote(sheet.name)} is ignored, since only ${quote(sheetName(book, layout.sheet))} is read. ` +
    'Move its rows there. If they are not meant to be used, remove it or put "old" in its name.'
  );
}
