import { columnLetters } from './sheet.js';
import { damagedError } from './workbook-errors.js';

/** Follows the rows and filled cells of one sheet. Of two with one address, SheetJS keeps the last without a word. */
export class Addresses {
  private line = 0;
  private isRowFilled = false;
  private readonly filledLines = new Set<number>();
  /** For each column, the line on which it was last filled. */
  private readonly lastLines: number[] = [];

  constructor(private readonly file: string) {}

  /** A row with no number follows the one before. */
  startRow(number: string | undefined): void {
    this.line = number === undefined ? this.line + 1 : Number(number);
    this.isRowFilled = false;
  }

  fill(column: number): void {
    const { file, line } = this;
    if (!this.isRowFilled) {
      if (this.filledLines.has(line))
        throw damagedError(file, `a sheet has two rows with the number ${line}, so one would be lost`);
      this.filledLines.add(line);
      this.isRowFilled = true;
    }
    if (this.lastLines[column] === line)
      throw damagedError(
        file,
        `a sheet has two cells at ${columnLetters(column)}${line}, so one would be lost`,
      );
    this.lastLines[column] = line;
  }
}
