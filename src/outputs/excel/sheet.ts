import type { Look } from './looks.js';

export type Value = string | number | null;

export interface StyledCell {
  readonly value: Value;
  readonly look: Look;
  /** How many columns it covers, if more than one. */
  readonly span?: number;
}

/** A bare value has the look of text, or of a count. */
export type Cell = Value | StyledCell;
export type Row = readonly Cell[];

/** What a sheet of the report shows, apart from how it is written. */
export interface Sheet {
  readonly name: string;
  readonly widths: readonly number[];
  /** For a sheet whose first row is a header, which is frozen and has filters. */
  readonly table?: { readonly rowCount: number; readonly frozenColumns: number };
  readonly rows: Iterable<Row>;
}

export function styled(cell: Cell): StyledCell {
  if (cell !== null && typeof cell === 'object') return cell;
  return { value: cell, look: typeof cell === 'number' ? 'count' : 'text' };
}
