import type { TextForm } from '../encoding/text-form.js';
import type { RecordBatch } from '../records.js';
import type { Oddity } from './oddities.js';
import { fieldText, type RecordSplitter } from './record-splitter.js';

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
  /** The text as it came. */
  source: Buffer = Buffer.alloc(0);
  /** Set for another dialect than the standard: the fields, written again as that has them. */
  private standardised: Buffer | undefined;
  count = 0;
  readonly faults = new Map<number, string>();
  /** For each record, where in `bytes` each field starts, then one past the end of the last. */
  readonly offsets: Int32Array;
  /** For each record, the position in `source` after its line end. */
  readonly ends: Int32Array;
  /** For each record, its line counted from `firstLine`. */
  readonly lines: Int32Array;
  private readonly starts: Int32Array;
  readonly oddities: { readonly kind: Oddity; readonly record: number }[] = [];
  firstLine = 0;
  lineCount = 0;

  constructor(
    readonly width: number,
    readonly text: TextForm,
  ) {
    this.capacity = batchCapacity(width);
    this.offsets = new Int32Array(this.capacity * (width + 1));
    this.starts = new Int32Array(this.capacity);
    this.ends = new Int32Array(this.capacity);
    this.lines = new Int32Array(this.capacity);
  }

  get bytes(): Buffer {
    return this.standardised ?? this.source;
  }

  /** How many of `bytes` the fields take. */
  get length(): number {
    return this.offsets[this.count * (this.width + 1) - 1] ?? 0;
  }

  /** Takes the fields of the next record, which the splitter has just found in another dialect than the standard. */
  standardise(splitter: RecordSplitter): void {
    const { length, width, count } = this;
    let target = this.standardised ?? Buffer.alloc(0);
    const needed = length + splitter.standardLength;
    if (needed > target.length) target = Buffer.concat([target], 2 * needed);
    this.standardised = target;
    this.starts[count] = splitter.offsets[0];
    splitter.standardise(
      this.source,
      target,
      length,
      this.offsets.subarray(count * (width + 1), (count + 1) * (width + 1)),
    );
  }

  /** Leaves only the others, in their order. */
  remove(records: ReadonlySet<number>): void {
    const { offsets, faults } = this;
    const size = this.width + 1;
    const before = new Map(faults);
    faults.clear();
    let kept = 0;
    for (let record = 0; record < this.count; record++) {
      if (records.has(record)) continue;
      offsets.copyWithin(kept * size, record * size, (record + 1) * size);
      for (const list of [this.starts, this.ends, this.lines]) list[kept] = list[record];
      const fault = before.get(record);
      if (fault !== undefined) faults.set(kept, fault);
      kept++;
    }
    this.count = kept;
  }

  reset(source: Buffer, firstLine: number): void {
    this.source = source;
    this.firstLine = firstLine;
    this.count = this.lineCount = 0;
    this.faults.clear();
    this.oddities.length = 0;
  }

  start(record: number): number {
    return this.standardised ? this.starts[record] : this.offsets[record * (this.width + 1)];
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
      runs.push(this.source.subarray(start, this.ends[records[at]]));
    }
    return this.text.restore(Buffer.concat(runs));
  }
}
