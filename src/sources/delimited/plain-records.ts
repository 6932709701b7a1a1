import type { DelimitedBatch } from './delimited-batch.js';

/** The part of the scanner's WebAssembly kernel that splits records. */
export interface SplitKernel {
  readonly bytes: Uint8Array;
  readonly offsets: Int32Array;
  readonly ends: Int32Array;
  readonly loops: {
    mark(end: number, delimiter: number): void;
    splitPlain(from: number, delimiter: number, width: number, most: number): number;
  };
}

/** The scanner's quick way through ordinary records. It stops at any other row, which is left to `RecordSplitter`. */
export class PlainRecords {
  constructor(
    private readonly kernel: SplitKernel,
    private readonly delimiter: number,
  ) {}

  /** Prepares to read the bytes before `end`. */
  index(bytes: Buffer, end: number): void {
    this.kernel.bytes.set(bytes.subarray(0, end));
    this.kernel.loops.mark(end, this.delimiter);
  }

  /** Adds the plain records from `from` on, and returns where the first other row starts. */
  read(batch: DelimitedBatch, from: number): number {
    const { loops, offsets, ends } = this.kernel;
    const { width } = batch;
    const count = loops.splitPlain(from, this.delimiter, width, batch.capacity - batch.count);
    if (count === 0) return from;
    batch.offsets.set(offsets.subarray(0, count * (width + 1)), batch.count * (width + 1));
    batch.ends.set(ends.subarray(0, count), batch.count);
    for (let record = 0; record < count; record++)
      batch.lines[batch.count + record] = batch.lineCount + record;
    batch.count += count;
    batch.lineCount += count;
    return ends[count - 1];
  }
}
