import { isBlank } from '../../model/blank.js';
import type { Row } from '../row-shapes.js';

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

export function textRow({ line, cells }: SheetRow): Row {
  return { line, cells: Array.from(cells, (cell) => cell?.text ?? '') };
}

export function isFilled(cell: Cell | undefined): boolean {
  return cell !== undefined && (cell.kind === 'unsaved' || !isBlank(cell.text));
}

/** Goes by the keys, since a row may be sparse. */
export function filledColumns({ cells }: SheetRow): number[] {
  return Object.keys(cells)
    .map(Number)
    .filter((column) => isFilled(cells[column]));
}

export function columnLetters(column: number): string {
  const before = column < 26 ? '' : columnLetters(Math.floor(column / 26) - 1);
  return before + String.fromCharCode(65 + (column % 26));
}

/** The column of an address such as `B7`. */
export function columnOf(address: string): number {
  let number = 0;
  for (let at = 0; address[at] >= 'A' && address[at] <= 'Z'; at++)
    number = number * 26 + address.charCodeAt(at) - 64;
  return number - 1;
}

export function cellPlace(sheet: string, column: number, line: number): string {
  return `${sheet}!${columnLetters(column)}${line}`;
}
