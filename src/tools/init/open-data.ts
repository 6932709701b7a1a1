import { columnFinder, columnPosition } from '../../model/columns.js';
import type { ReadOptions } from '../../model/options.js';
import { openTable } from '../../sources/open-table.js';
import { headerByShape, type Row, SHAPE_ROWS } from '../../sources/row-shapes.js';
import type { Table } from '../../sources/table.js';

const LONGEST_NAME = 200;

interface OpenData {
  readonly table: Table;
  /** Set when a run would not find the header by itself. */
  readonly headerRow?: number;
}

/**
 * A run finds the header by the columns that its rules name. Here there are no rules yet, so the start of the
 * file is read as bare rows to guess the header, and then again just as a run with those names will read it.
 */
export async function openData(
  name: string,
  chunks: AsyncIterator<Uint8Array>,
  options: ReadOptions,
): Promise<OpenData> {
  const seen: Uint8Array[] = [];
  let keeping = true;
  async function* fromStart(): AsyncGenerator<Uint8Array> {
    for (const chunk of seen) yield Buffer.from(chunk);
    for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
      if (keeping) seen.push(Buffer.from(next.value));
      yield next.value;
    }
  }
  const open = (more: ReadOptions, wanted: readonly string[] = []): Promise<Table> =>
    openTable(fromStart(), { ...options, ...more, name, wanted });

  const isGiven = options.header === false || options.headerRow !== undefined;
  const header = isGiven ? undefined : await guessHeader(await open({ header: false }));
  const names = columnReferences(header?.cells ?? []).filter((cell) => columnPosition(cell) === undefined);
  let table = await open({}, names);
  const headerRow = header && table.headerLine !== header.line ? header.line : undefined;
  if (headerRow !== undefined) table = await open({ headerRow }, names);
  keeping = false;
  return { table, headerRow };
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
async function guessHeader(table: Table): Promise<Row | undefined> {
  if (table.columns[0] !== '#1') return undefined;
  return headerByShape(await openingRows(table));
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
