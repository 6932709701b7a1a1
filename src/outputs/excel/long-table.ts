import { textWidth } from '../../model/text-width.js';
import type { Extent, Spool } from '../../system/spool.js';
import { type Row, type Sheet, styled } from './sheet.js';

const MOST_COLUMNS = 16_384;
const NARROWEST = 9;
const USUALLY_WIDEST = 40;

export interface TableColumn {
  readonly heading: string;
  readonly widest?: number;
  readonly frozen?: boolean;
  /** Leaves the column out when no row fills it, or when all rows agree. */
  readonly omit?: 'if-empty' | 'if-constant';
}

/** Makes a table that shares the spool and the sheet size of its report. */
export type NewTable = (name: string, columns: readonly TableColumn[]) => LongTable;

/** The rows of one sheet. */
interface Part {
  readonly extents: Extent[];
  rowCount: number;
}

/** Any number of rows under one header, on as many sheets as they need. */
export class LongTable {
  private readonly parts: Part[] = [{ extents: [], rowCount: 0 }];
  private readonly longest: number[];
  private readonly varies: boolean[];
  private first: Row | undefined;

  constructor(
    private readonly name: string,
    private readonly columns: readonly TableColumn[],
    private readonly spool: Spool<Row>,
    /** The header included. */
    private readonly sheetRows: number,
  ) {
    this.longest = columns.map(() => 0);
    this.varies = columns.map(() => false);
  }

  add(rows: readonly Row[]): void {
    for (const row of rows) this.measure(row);
    for (let at = 0; at < rows.length;) {
      const part = this.parts[this.parts.length - 1];
      const fitting = rows.slice(at, at + this.sheetRows - 1 - part.rowCount);
      if (fitting.length === 0) this.parts.push({ extents: [], rowCount: 0 });
      else part.extents.push(this.spool.put(fitting));
      part.rowCount += fitting.length;
      at += fitting.length;
    }
  }

  sheets(): Sheet[] {
    const shown = [...this.columns.keys()].filter((index) => this.isShown(index)).slice(0, MOST_COLUMNS);
    const widths = shown.map((index) => {
      const { heading, widest = USUALLY_WIDEST } = this.columns[index];
      // The button of the filter covers the end of a heading.
      return Math.min(widest, Math.max(NARROWEST, textWidth(heading) + 6, this.longest[index] + 4));
    });
    const frozenColumns = shown.filter((index) => this.columns[index].frozen).length;
    return this.parts.map(({ extents, rowCount }, index) => ({
      name: index === 0 ? this.name : `${this.name} (${index + 1})`,
      widths,
      table: { rowCount, frozenColumns },
      rows: this.rows(extents, shown),
    }));
  }

  private isShown(index: number): boolean {
    const { omit } = this.columns[index];
    if (omit === 'if-constant') return this.varies[index];
    return omit === undefined || this.longest[index] > 0;
  }

  private measure(row: Row): void {
    const first = (this.first ??= row);
    for (const [index, cell] of row.entries()) {
      const { value } = styled(cell);
      const width = textWidth(String(value ?? '').slice(0, 100));
      this.longest[index] = Math.max(this.longest[index], width);
      this.varies[index] ||= value !== styled(first[index] ?? null).value;
    }
  }

  private *rows(extents: readonly Extent[], shown: readonly number[]): Generator<Row> {
    yield shown.map((index) => ({ value: this.columns[index].heading, look: 'heading' }));
    for (const extent of extents) {
      for (const row of this.spool.get(extent)) yield shown.map((index) => row[index] ?? null);
    }
  }
}
