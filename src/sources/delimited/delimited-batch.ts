import type { TextForm } from '../encoding/text-form.js';
import type { RecordBatch } from '../records.js';
import type { Oddity } from './oddities.js';
import { fieldText } from './record-splitter.js';

// The kernel's arrays are laid out for these sizes.
/** A batch takes no row that starts later. */
export const MOST_BATCH_BYTES = 1 << 20;
const MOST_RECORDS = 16_384;
const MOST_OFFSETS = 1 << 20;

export function batchCapacity(width: number): number {
  return Math.min(MOST_RECORDS, Math.floor(MOST_OFFSETS / (width + 1)));
}

/** Records as positions in the bytes that they came in. A value becomes a string only when asked for. */
export class DelimitedBatch implements RecordBatch {
  readonly capacity: number;
  bytes: Buffer = Buffer.alloc(0);
  count = 0;
  readonly faults = new Map<number, string>();
  /** For each record, where each field starts, then one past the end of the last. */
  readonly offsets: Int32Array;
  /** For each record, the position after its line end. */
  readonly ends: Int32Array;
  /** For each record, its line counted from `firstLine`. */
  readonly lines: Int32Array;
  readonly oddities: { readonly kind: Oddity; readonly record: number }[] = [];
  firstLine = 0;
  lineCount = 0;

  constructor(
    readonly width: number,
    readonly text: TextForm,
  ) {
    this.capacity = batchCapacity(width);
    this.offsets = new Int32Array(this.capacity * (width + 1));
    this.ends = new Int32Array(this.capacity);
    this.lines = new Int32Array(this.capacity);
  }

  reset(bytes: Buffer, firstLine: number): void {
    this.bytes = bytes;
    this.firstLine = firstLine;
    this.count = this.lineCount = 0;
    this.faults.clear();
    this.oddities.length = 0;
  }

  start(record: number): number {
    return this.offsets[record * (this.width + 1)];
  }

  line(record: number): number {
    return this.firstLine + this.lines[record];
  }

  value(record: number, column: number): string {
    const field = record * (this.width + 1) + column;
    return fieldText(this.bytes, this.offsets[field], this.offsets[field + 1] - 1, this.text.codec);
  }

  copy(records: readonly number[]): Uint8Array {
    const runs: Buffer[] = [];
    for (let at = 0; at < records.length; at++) {
      const start = this.start(records[at]);
      while (at + 1 < records.length && this.start(records[at + 1]) === this.ends[records[at]]) at++;
      runs.push(this.bytes.subarray(start, this.ends[records[at]]));
    }
    return this.text.restore(Buffer.concat(runs));
  }
}
