import { headingKey, isTellingHeader, reorderedHeader, repeatsHeader } from '../non-records.js';
import type { DelimitedBatch } from './delimited-batch.js';
import type { RecordSplitter } from './record-splitter.js';

const SIGNATURES = 1 << 16;

/** What may stand round a heading: spaces, quotes, an equals sign, Ctrl-Z and the bytes of a byte-order mark. */
const IS_EDGE = new Uint8Array(256).map((_, byte) =>
  Number(' \t"\'=\x1a\xef\xbb\xbf'.includes(String.fromCharCode(byte))),
);

/** The same for two fields that differ only in their edges and their letter case. */
function signature(bytes: Buffer, start: number, end: number): number {
  while (start < end && IS_EDGE[bytes[start]] === 1) start++;
  while (start < end && IS_EDGE[bytes[end - 1]] === 1) end--;
  return start >= end
    ? 0
    : (((bytes[start] | 0x20) * 251 + (bytes[end - 1] | 0x20)) * 31 + end - start) % SIGNATURES;
}

/** The rows of the header, for telling when they come again. Plain data that can be sent to another thread. */
export interface HeaderRows {
  /** The header first, then any others that are no record: a further row of headings, or dashes. */
  readonly rows: readonly (readonly string[])[];
  /** The column that is looked at first, and the signatures that it has in such a row. */
  readonly column: number;
  readonly signatures: readonly number[];
}

export function signaturesOf(bytes: Buffer, start: number, splitter: RecordSplitter): number[] {
  splitter.split(bytes, start, true);
  const { offsets, ends, fieldCount } = splitter;
  return Array.from(offsets.subarray(0, fieldCount), (offset, field) =>
    signature(bytes, offset, ends[field]),
  );
}

/** From the rows of the header and any dashes below them. In one column, a value may well spell the heading. */
export function headerRowsOf(
  all: readonly { cells: readonly string[]; signatures: readonly number[] }[],
): HeaderRows | undefined {
  const rows = all.filter(({ cells }) => isTellingHeader(cells));
  if (rows.length === 0 || rows[0].cells.length < 2) return undefined;
  const column = Math.max(
    0,
    rows[0].signatures.findIndex((known) => known !== 0),
  );
  const signatures = [
    ...rows[0].signatures.filter((known) => known !== 0),
    ...rows.slice(1).map((row) => row.signatures[column] ?? 0),
  ];
  return { rows: rows.map(({ cells }) => cells), column, signatures };
}

/** Finds the header where it comes again: at each page of a spool, or where files were joined. It sees every record, so it is quick. */
export class RepeatedHeaders {
  private readonly isSuspect = new Uint8Array(SIGNATURES);

  constructor(
    private readonly header: HeaderRows,
    private readonly name: string,
  ) {
    for (const known of header.signatures) this.isSuspect[known] = 1;
  }

  /** Throws for a header in another order. */
  find(batch: DelimitedBatch): Set<number> {
    const { bytes, offsets, width, count } = batch;
    const { isSuspect } = this;
    const found = new Set<number>();
    for (let record = 0, field = this.header.column; record < count; record++, field += width + 1) {
      if (
        isSuspect[signature(bytes, offsets[field], offsets[field + 1] - 1)] === 1 &&
        this.isRepeat(batch, record)
      )
        found.add(record);
    }
    return found;
  }

  private isRepeat(batch: DelimitedBatch, record: number): boolean {
    if (batch.faults.has(record)) return false;
    const cells = Array.from({ length: batch.width }, (_, column) => batch.value(record, column));
    const [headings, ...others] = this.header.rows;
    const repeat = repeatsHeader(cells, headings);
    if (repeat === 'reordered') throw reorderedHeader(this.name, batch.line(record));
    const keys = new Set(cells.map(headingKey).filter(Boolean));
    const shared = headings.filter((heading) => keys.has(headingKey(heading))).length;
    if (repeat === undefined && shared >= 2 && shared * 2 > headings.length)
      batch.oddities.push({ kind: 'likely-header', record });
    return (
      repeat === 'same' ||
      others.some((row) => cells.every((cell, at) => headingKey(cell) === headingKey(row[at] ?? '')))
    );
  }
}
