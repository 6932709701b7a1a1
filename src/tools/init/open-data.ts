import { columnFinder, columnPosition } from '../../model/columns.js';
import type { ReadOptions } from '../../model/options.js';
import { headerByShape, type Row, SHAPE_ROWS } from '../../sources/row-shapes.js';
import type { OpenTable, Source, Table } from '../../sources/source.js';

const LONGEST_NAME = 200;

interface OpenData {
  readonly table: OpenTable;
  /** Set when a run would not find the header by itself. */
  readonly headerRow?: number;
}

/**
 * A run finds the header by the columns that its rules name. Here there are no rules yet, so the start of the
 * file is read as bare rows to guess the header, and then again just as a run with those names will read it.
 */
export async function openData(source: Source, options: ReadOptions): Promise<OpenData> {
  const isGiven = options.header === false || options.headerRow !== undefined;
  const header = isGiven
    ? undefined
    : await guessHeader(await source.open({ ...options, header: false, wanted: [] }));
  const wanted = columnReferences(header?.cells ?? []).filter((cell) => columnPosition(cell) === undefined);
  const table = await source.open({ ...options, wanted });
  if (header === undefined || table.headerLine === header.line) return { table };
  table.close();
  return { table: await source.open({ ...options, wanted, headerRow: header.line }), headerRow: header.line };
}

/** How rules can name each column: by its heading, or by position where that is blank or ambiguous. */
export function columnReferences(columns: readonly string[]): string[] {
  const find = columnFinder(columns);
  return columns.map((column, index) => {
    const name = column.replace(/[\s\p{C}]+/gu, ' ').trim();
    const found = name === '' || name.length > LONGEST_NAME ? [] : find(name);
    return found.length === 1 && found[0] === index ? name : `#${index + 1}`;
  });
}

/** Nothing for a file whose records carry their own names, as in JSON. */
async function guessHeader(table: OpenTable): Promise<Row | undefined> {
  try {
    return table.columns[0] === '#1' ? headerByShape(await openingRows(table)) : undefined;
  } finally {
    table.close();
  }
}

async function openingRows({ batches, columns }: Table): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const batch of batches) {
    for (let record = 0; record < batch.count; record++) {
      // A header that is longer than most records is found as the first row all the same.
      if (batch.faults.has(record) && rows.length === 0) return rows;
      if (batch.faults.has(record)) continue;
      const cells = columns.map((_, column) => batch.value(record, column));
      if (rows.push({ line: batch.line(record) ?? 0, cells }) === SHAPE_ROWS) return rows;
    }
  }
  return rows;
}
