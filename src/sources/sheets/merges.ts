import type { Cell, RulesSheet, SheetRow } from './sheet.js';

/** A merged range's first column, with its first and last rows as the spreadsheet numbers them. */
export interface Merge {
  readonly column: number;
  readonly top: number;
  readonly bottom: number;
}

/** The row that an Excel table marks as its totals, with the table's first and last columns. */
export interface TotalsRow {
  readonly line: number;
  readonly left: number;
  readonly right: number;
}

/** What every reader of a workbook format gives. */
export interface StoredSheet extends RulesSheet {
  readonly merges: readonly Merge[];
  readonly totalsRows?: readonly TotalsRow[];
}

/** Wider rows stay sparse, so that a stray cell far to the right costs nothing. */
const WIDEST_DENSE_ROW = 256;

/** Rows that hold nothing else stay empty, so a merge down a whole column costs nothing. */
export function fillMergesDown({ rows, merges }: StoredSheet): readonly SheetRow[] {
  const byTop = groupByTop(merges);
  const open = new Map<number, { readonly cell: Cell; readonly bottom: number }>();
  return rows.map(({ line, cells, emptyResults }) => {
    const filled = cells.slice();
    for (const [column, { cell, bottom }] of open) {
      if (bottom < line) open.delete(column);
      else filled[column] = cell;
    }
    for (const { column, bottom } of byTop.get(line) ?? []) {
      const cell = cells[column];
      if (cell !== undefined) open.set(column, { cell, bottom });
    }
    return { line, emptyResults, cells: filled.length > WIDEST_DENSE_ROW ? filled : Array.from(filled) };
  });
}

function groupByTop(merges: readonly Merge[]): Map<number, Merge[]> {
  const groups = new Map<number, Merge[]>();
  for (const merge of merges) {
    const group = groups.get(merge.top);
    if (group === undefined) groups.set(merge.top, [merge]);
    else group.push(merge);
  }
  return groups;
}
