import { basename } from 'node:path';
import type { Entry } from '../../language/checks/check-type.js';
import { nameKey, quote, quoteAll } from '../../model/names.js';
import { filledCells } from '../../sources/row-shapes.js';
import { readRulesWorkbook } from '../../sources/sheets/read-workbook.js';
import { cellPlace, textRow } from '../../sources/sheets/sheet.js';
import { isWorkbook } from '../../sources/sheets/signature.js';
import type { Problems } from '../problems.js';
import type { RulesFolder } from './folder.js';
import { type Grid, readTextGrid, sheetGrid } from './grid.js';
import { looksLikeEntry } from './headings.js';
import { columnEntries, entriesUnder, firstColumn, locateHeader } from './list-column.js';

export interface Reference {
  readonly name: string;
  readonly header?: string;
  readonly path: string;
  /** The cell that names it. */
  readonly place: string;
}

export async function readReference(
  reference: Reference,
  folder: RulesFolder,
  problems: Problems,
): Promise<Entry[]> {
  const { name, header, path, place } = reference;
  const file = basename(path);
  if (header === undefined && /\.txt$/i.test(file)) {
    const lines = (await folder.readText(path, problems)).split(/\r\n?|\n/);
    return lines.flatMap((text, index) => (text === '' ? [] : [{ text, place: `${file}:${index + 1}` }]));
  }
  const bytes = await folder.readBytes(path);
  const grid = isWorkbook(bytes)
    ? await chooseSheet(bytes, reference, problems)
    : await readTextGrid(bytes, { name: file, wanted: header === undefined ? [] : [header] });
  if (grid === undefined) return [];
  if (header === undefined && grid.rows.length === 1 && grid.faults.length > 0) {
    // When no record fits the first row, that row is the likely cause, and one fault says it all.
    const [{ code, place: line, message }] = grid.faults;
    problems.fault(
      code,
      line,
      `${message} If a title stands above the header, name the column at ${place}, as in ${quote(`${name}!Code`)}.`,
    );
    return [];
  }
  problems.add(grid);
  return header === undefined
    ? firstColumnEntries(grid, name, problems)
    : entriesUnder(grid, header, place, problems);
}

async function chooseSheet(
  bytes: Buffer,
  { name, header, path, place }: Reference,
  problems: Problems,
): Promise<Grid | undefined> {
  const sheets = (await readRulesWorkbook(bytes, path)).filter((sheet) => sheet.rows.length > 0);
  const holding = sheets.filter(
    (sheet) => header === undefined || locateHeader(sheetGrid(sheet), header).columns.length > 0,
  );
  const named = holding.find((sheet) => nameKey(sheet.name) === nameKey(name));
  if (named === undefined && holding.length > 1) {
    const message =
      `${basename(path)} has the sheets ${quoteAll(holding.map((sheet) => sheet.name))}, and the first is used. ` +
      `To choose one, call it ${quote(name)}.`;
    problems.warn('ambiguous-list', place, message);
  }
  const sheet = named ?? holding.at(0) ?? sheets.at(0);
  return sheet && sheetGrid(sheet, sheets.length > 1 ? `[${basename(path)}]${sheet.name}` : basename(path));
}

function firstColumnEntries(grid: Grid, name: string, problems: Problems): Entry[] {
  if (grid.rows.length === 0) return [];
  const column = firstColumn(grid);
  // In a table of several columns, rows of one cell above the first fuller row are titles.
  const widths = grid.rows.slice(0, 10).map((row) => filledCells(textRow(row)));
  const wide = widths.findIndex((width) => width > 1);
  const isTable = wide >= 0 && widths.slice(wide).every((width) => width > 1) && widths.length - wide > wide;
  const headerIndex = isTable ? wide : 0;
  const { line, cells } = grid.rows[headerIndex];
  const entries = columnEntries(grid, column, headerIndex, problems);
  const header = cells[column]?.text ?? '';
  const place = cellPlace(grid.name, column, line);
  const texts = entries.map((entry) => entry.text);
  if (headerIndex > 0) {
    const message = `${quote(header)} is taken as the header, and the rows above it as titles. If that is right, write ${quote(`${name}!${header}`)} in Option 3.`;
    problems.warn('header-like-entry', place, message);
  } else if (!isTable && header !== '' && looksLikeEntry(header, texts, name)) {
    const message =
      `${quote(header)} looks like an entry, but is read as the header and left out of the list. If it is an entry, ` +
      `add the header "Value" above it. If it is the header, write ${quote(`${name}!${header}`)} in Option 3.`;
    problems.warn('header-like-entry', place, message);
  }
  return entries;
}
