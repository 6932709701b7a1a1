import { basename, parse } from 'node:path';
import type { Entry } from '../../language/checks/check-type.js';
import type { ReferenceData } from '../../model/check.js';
import { didYouMean, nameKey, nearestName, quote, quoteAll } from '../../model/names.js';
import type { Problems } from '../problems.js';
import { type Book, type BookSheet, sheetsCalled } from './book.js';
import type { Grid } from './grid.js';
import { isListHeader, isWordAboveCharacters } from './headings.js';
import { columnEntries, entriesUnder, firstColumn, type ListEntry, readings } from './list-column.js';
import { readReference } from './reference-file.js';
import type { Field } from './rows.js';

const EXTENSIONS = ['.csv', '.txt', '.xlsx', '.parquet'];

/** The lists that checks can name, and the record of those they did. */
export class Lists {
  readonly usedSheets = new Set<string>();
  /** The titles offered for misspelt names. Those sheets only seem unused. */
  readonly suggestedSheets = new Set<string>();
  /** Each list as it was read, by the place of the option that names it. */
  readonly asRead = new Map<string, readonly ListEntry[]>();
  private readonly referenceNames = new Set<string>();

  constructor(
    private readonly book: Book,
    private readonly refs: Readonly<Record<string, string>>,
  ) {}

  /** The list that Option 2 names. */
  async fromSheet({ trimmed, place }: Field, problems: Problems): Promise<Entry[]> {
    const { book } = this;
    const ways = readings(trimmed);
    for (const { name, header } of ways) {
      const sheet = sheetsCalled(book, name).at(0);
      if (sheet === undefined) continue;
      this.usedSheets.add(sheet.name);
      const grid = await (header === undefined ? readWithAnyHeader(sheet) : sheet.read([header]));
      problems.add(grid);
      if (header === undefined) return listEntries(grid, sheet.title, book.noun, problems);
      return entriesUnder(grid, header, place, problems);
    }
    const { name } = ways[ways.length - 1];
    const titles = book.sheets.map((sheet) => sheet.title);
    const meant = nearestName(name, titles);
    if (meant !== undefined) this.suggestedSheets.add(meant);
    const hint =
      didYouMean(name, titles) ||
      ' Add it, or use Option 1 for a single value and Option 3 for reference data.';
    const noun = book.noun === 'file' ? 'CSV file beside the rules' : 'sheet';
    problems.fault('unknown-sheet', place, `There is no ${noun} called ${quote(name)}.${hint}`);
    return [];
  }

  async fromReferenceData({ trimmed, place }: Field, problems: Problems): Promise<Entry[]> {
    const ways = readings(trimmed);
    for (const { name, header } of ways) {
      const path = await this.pathOf(name, place, problems);
      if (path === undefined) continue;
      return readReference({ name, header, path, place }, this.book.folder, problems);
    }
    await this.reportUnknown(ways[ways.length - 1].name, place, problems);
    return [];
  }

  /** Reference data that a check uses as a whole table, and that is therefore not read here. */
  async table(name: string, place: string, problems: Problems): Promise<ReferenceData | undefined> {
    if (name === '') {
      const message = 'The check has nothing to look in. Type the name of reference data here.';
      return void problems.fault('missing-option', place, message);
    }
    const path = await this.pathOf(name, place, problems);
    if (path === undefined) return void (await this.reportUnknown(name, place, problems));
    this.book.folder.filesRead.add(path);
    return { name, path };
  }

  private async pathOf(name: string, place: string, problems: Problems): Promise<string | undefined> {
    const given = Object.entries(this.refs).find(([other]) => nameKey(other) === nameKey(name));
    const path = given?.[1] ?? (await this.findBeside(name, place, problems));
    if (path !== undefined) this.referenceNames.add(name);
    return path;
  }

  private async reportUnknown(name: string, place: string, problems: Problems): Promise<void> {
    const files = (await this.book.folder.list()).filter((file) => this.isReferenceFile(file));
    const message =
      `There is no reference data called ${quote(name)}.` +
      didYouMean(name, [...Object.keys(this.refs), ...files.map((file) => parse(file).name)]) +
      ' Put a .csv, .txt, .xlsx or .parquet file of that name beside the rules, or give --ref NAME=FILE.';
    problems.fault('unknown-reference', place, message);
  }

  /** For a check that has only Option 1. Left unsaid, an Invalid List Check would pass every entry of the sheet. */
  warnOfSheetAsValue({ text, place }: Field, problems: Problems): void {
    if (sheetsCalled(this.book, text).length === 0) return;
    const message = `Option 1 is taken as typed, though ${quote(text)} is also the name of a ${this.book.noun}. To use the list that it holds, move the name to Option 2.`;
    problems.warn('ambiguous-list', place, message);
  }

  warnOfUnusedRefs(problems: Problems): void {
    const used = new Set([...this.referenceNames].map(nameKey));
    for (const name of Object.keys(this.refs)) {
      if (used.has(nameKey(name))) continue;
      const hint =
        didYouMean(name, this.referenceNames) || ' Name it in Option 3 of a check, or leave it out.';
      problems.warn('unused-reference', null, `--ref gives ${quote(name)}, which no check uses.${hint}`);
    }
  }

  private async findBeside(name: string, place: string, problems: Problems): Promise<string | undefined> {
    const matches = await this.book.folder.find(name, ['', ...EXTENSIONS]);
    const files = matches.filter((file) => this.isReferenceFile(file));
    if (files.length > 1) {
      const message = `${quote(name)} could mean any of ${quoteAll(files)}, and the first is used. Write the whole file name to choose.`;
      problems.warn('ambiguous-list', place, message);
    }
    return files.length === 0 ? undefined : this.book.folder.pathOf(files[0]);
  }

  private isReferenceFile(file: string): boolean {
    const isTheRules = this.book.noun === 'sheet' && file === basename(this.book.path);
    return !isTheRules && EXTENSIONS.includes(parse(file).ext.toLowerCase());
  }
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
