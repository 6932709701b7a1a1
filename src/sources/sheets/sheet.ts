export interface Cell {
  /** By the one rule for turning a cell into text: see docs/reading-files.md. */
  readonly text: string;
  /** `unsaved` is a formula with no saved result; its text is empty. */
  readonly kind: 'text' | 'number' | 'date' | 'boolean' | 'error' | 'unsaved';
  /** For a number shown as a percentage, that percentage: `5%` where the text is `0.05`. */
  readonly percentage?: string;
  /** Set for the result of a formula with TODAY or NOW, which is as old as the last save. */
  readonly readsClock?: true;
}

export interface SheetRow {
  /** The row's number as the spreadsheet shows it. */
  readonly line: number;
  /** By column from 0, up to the last filled cell. */
  readonly cells: readonly (Cell | undefined)[];
  /** The columns that look empty but hold a formula. */
  readonly emptyResults?: readonly number[];
}

export interface Sheet {
  readonly name: string;
  /** Only rows with a filled cell, in order. */
  readonly rows: readonly SheetRow[];
}

export interface RulesSheet extends Sheet {
  /** Whether the first filled cell of the first column is bold or frozen, as a heading would be. */
  readonly firstCellStandsOut: boolean;
  /** The rows that are hidden or filtered out. */
  readonly hiddenLines?: readonly number[];
}

export function columnLetters(column: number): string {
  const before = column < 26 ? '' : columnLetters(Math.floor(column / 26) - 1);
  return before + String.fromCharCode(65 + (column % 26));
}

export function cellPlace(sheet: string, column: number, line: number): string {
  return `${sheet}!${columnLetters(column)}${line}`;
}
