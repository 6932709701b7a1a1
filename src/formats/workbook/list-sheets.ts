import type { Entry } from '../../language/checks/check-type.js';
import { didYouMean, quote } from '../../model/names.js';
import { type Book, type BookSheet, sheetsCalled } from './book.js';
import type { Grid } from './grid.js';
import { isListHeader, isWordAboveCharacters } from './headings.js';
import { columnEntries, entriesUnder, firstColumn, readings } from './list-column.js';
import type { Problems } from '../problems.js';
import type { Field } from './rows.js';

/** The list that Option 2 names. The name of its sheet is added to `used`. */
export async function readListSheet(
  book: Book,
  option: Field,
  used: Set<string>,
  problems: Problems,
): Promise<Entry[]> {
  const ways = readings(option.trimmed);
  for (const { name, header } of ways) {
    const sheet = sheetsCalled(book, name).at(0);
    if (sheet === undefined) continue;
    used.add(sheet.name);
    const grid = await (header === undefined ? readWithAnyHeader(sheet) : sheet.read([header]));
    problems.add(grid);
    if (header === undefined) return listEntries(grid, sheet.title, book.noun, problems);
    return entriesUnder(grid, header, option.place, problems);
  }
  const { name } = ways[ways.length - 1];
  const hint =
    didYouMean(
      name,
      book.sheets.map((sheet) => sheet.title),
    ) || ' Add it, or use Option 1 for a single value and Option 3 for reference data.';
  const noun = book.noun === 'file' ? 'CSV file beside the rules' : 'sheet';
  problems.fault('unknown-sheet', option.place, `There is no ${noun} called ${quote(name)}.${hint}`);
  return [];
}

/** A header, where there is one, tells how many columns a CSV file has better than its entries do. */
async function readWithAnyHeader(sheet: BookSheet): Promise<Grid> {
  const grid = await sheet.read([]);
  const first = grid.rows.at(0)?.cells.find(Boolean)?.text ?? '';
  return isListHeader(first, sheet.title) ? sheet.read([first]) : grid;
}

function listEntries(grid: Grid, title: string, noun: Book['noun'], problems: Problems): Entry[] {
  const entries = columnEntries(grid, firstColumn(grid), -1, problems);
  if (entries.length === 0) return entries;
  const [{ text, place }] = entries;
  if (isListHeader(text, title)) return entries.slice(1).map((entry) => ({ ...entry, header: text }));
  // With no header to go by, the bar in a pattern or the comma in a name can pass for a delimiter.
  if (noun === 'file' && grid.rows.some(({ cells }) => cells.filter(Boolean).length > 1)) {
    const message = `${grid.name} is read as several columns, and the list is the first, starting with ${quote(text)}. If that cuts entries short, put each in double quotes. Otherwise add a header row that starts with "Value".`;
    problems.warn('ambiguous-list', place, message);
  }
  if (noun === 'sheet' && grid.rows.length === 1 && grid.rows[0].cells.filter(Boolean).length > 1) {
    const message = `The list is the first column of ${grid.name}, so ${quote(text)} is its only entry. If the rest of the row belongs to it, put each entry in a row of its own.`;
    problems.warn('ambiguous-list', place, message);
  }
  if (grid.firstCellStandsOut || isWordAboveCharacters(entries.map((entry) => entry.text))) {
    const message =
      `${quote(text)} looks like a heading, but is read as an entry of the list. If it is a heading, ` +
      `write ${quote(`${title}!${text}`)} in Option 2. If it is an entry, add the heading "Value" above it.`;
    problems.warn('entry-like-heading', place, message);
  }
  return entries;
}
