import { type DelimitedBatch, MOST_BATCH_BYTES } from './delimited-batch.js';
import { areEmptyFields, CR, LF, QUOTE } from './record-splitter.js';

const BLOCK = 32;

/**
 * The quick way through records that lie on one line, have the header's width and are quoted by the book.
 * It stops at any other row, which is left to `RecordSplitter`.
 */
export class PlainRecords {
  /** For each pair of bytes, two bits that say which of them is a delimiter, a quote or a line break. */
  private readonly pairs = new Uint8Array(65_536);
  /** The positions of those bytes, in order. The last is a line break, so a walk along them cannot overrun. */
  private readonly marks = new Int32Array(MOST_BATCH_BYTES);
  private markCount = 0;
  private nextMark = 0;

  constructor(private readonly delimiter: number) {
    for (const byte of [delimiter, QUOTE, CR, LF]) {
      for (let other = 0; other < 256; other++) {
        this.pairs[byte | (other << 8)] |= 1;
        this.pairs[other | (byte << 8)] |= 2;
      }
    }
  }

  index(bytes: Buffer, end: number): void {
    const { marks } = this;
    let count = this.mark(bytes, end);
    while (count > 0 && bytes[marks[count - 1]] !== LF && bytes[marks[count - 1]] !== CR) count--;
    this.markCount = count;
    this.nextMark = 0;
  }

  /** Testing a block at a time, with no branch on each byte, is nearly three times as fast as a plain loop. */
  private mark(bytes: Buffer, end: number): number {
    const { pairs, marks } = this;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let count = 0;
    for (let block = 0; block + BLOCK < end; block += BLOCK) {
      let found = 0;
      for (let at = 0; at < BLOCK; at += 8) {
        const low = view.getInt32(block + at, true);
        const high = view.getInt32(block + at + 4, true);
        found |=
          (pairs[low & 0xffff] |
            (pairs[low >>> 16] << 2) |
            (pairs[high & 0xffff] << 4) |
            (pairs[high >>> 16] << 6)) <<
          at;
      }
      for (; found !== 0; found &= (found - 1) | 0)
        marks[count++] = block + 31 - Math.clz32(found & ((0 - found) | 0));
    }
    return count;
  }

  /** Adds the plain records from `from` on, and returns where the first other row starts. */
  read(batch: DelimitedBatch, from: number): number {
    const { marks, markCount, delimiter } = this;
    const { bytes, offsets, ends, lines, width, capacity } = batch;
    while (this.nextMark < markCount && marks[this.nextMark] < from) this.nextMark++;
    let mark = this.nextMark;
    let start = from;
    while (mark < markCount && batch.count < capacity) {
      let field = batch.count * (width + 1);
      const lastField = field + width;
      let at = start - 1;
      let byte = delimiter;
      for (; byte === delimiter && field < lastField; field++) {
        const fieldStart = (offsets[field] = at + 1);
        byte = bytes[(at = marks[mark++])];
        if (byte !== QUOTE || at !== fieldStart) continue;
        // Each round passes a quoted stretch; a doubled quote ends one and opens the next.
        while (byte === QUOTE) {
          while (bytes[marks[mark]] === delimiter) mark++;
          if (bytes[marks[mark]] !== QUOTE || marks[mark + 1] !== marks[mark] + 1) return start;
          byte = bytes[(at = marks[mark + 1])];
          mark += 2;
        }
      }
      if (field !== lastField || (byte !== LF && byte !== CR) || areEmptyFields(bytes, start, at, delimiter))
        break;
      offsets[field] = start = at + 1;
      if (byte === CR && bytes[start] === LF) {
        start++;
        mark++;
      }
      ends[batch.count] = start;
      lines[batch.count++] = batch.lineCount++;
      this.nextMark = mark;
    }
    return start;
  }
}
