// Semicolons, tabs and bars are quoted too, so that no reader can take one for the delimiter.
const NEEDS_QUOTES = /[",;|\t\r\n]/;

export function csvCell(text: string): string {
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A lone empty cell is quoted, since an empty line at the end of a file is no record. */
export function csvLine(cells: readonly string[]): string {
  return `${cells.map(csvCell).join(',') || '""'}\r\n`;
}
