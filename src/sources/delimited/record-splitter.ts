import { shortAscii } from '../encoding/short-ascii.js';
import { LIMITS } from '../../model/limits.js';
import type { Codec } from '../encoding/codec.js';

export const QUOTE = 0x22;
export const CR = 0x0d;
export const LF = 0x0a;

export const CTRL_Z = 0x1a;
export const EQUALS = 0x3d;
const SPACE = 0x20;

const NEEDS_MORE = -1;
const NEVER_CLOSES = -2;

/** Finds the fields of one record, by RFC 4180 or a dialect of it. The results stand until the next `split`. */
export class RecordSplitter {
  /** Field `n`, with its quotes, runs from `offsets[n]` to one before `ends[n]`. The last offset is one past the last end. */
  readonly offsets = new Int32Array(LIMITS.columns + 2);
  readonly ends = new Int32Array(LIMITS.columns + 2);
  fieldCount = 0;
  /** Where the record's line end begins. */
  textEnd = 0;
  /** Where the next record begins. */
  end = 0;
  /** Line breaks inside quoted fields. */
  innerBreaks = 0;
  /** Whether the last field's quote never closes. The record then ends with the line on which it opened. */
  unclosed = false;

  /** The first byte of the delimiter. */
  readonly delimiter: number;

  constructor(
    private readonly delimiterBytes: readonly number[],
    private readonly text: { readonly codec: Codec },
    private readonly quote = QUOTE,
    /** Inside quotes, it makes a quote or itself plain text. */
    private readonly escape = -1,
    /** Whether one space after a delimiter belongs to it. */
    private readonly spaced = false,
    /** Whether `="a,b"` is one field. */
    private readonly guards = false,
  ) {
    this.delimiter = delimiterBytes[0];
  }

  /** False when the record may go on beyond `bytes`, which it cannot if they are the `last`. */
  split(bytes: Buffer, start: number, last: boolean): boolean {
    const { offsets } = this;
    this.innerBreaks = 0;
    this.unclosed = false;
    let count = 0;
    let at = start;
    for (;;) {
      if (count < offsets.length) offsets[count] = at;
      const quoted = at < bytes.length && bytes[at] === this.quote;
      const isGuarded =
        this.guards && at + 1 < bytes.length && bytes[at] === EQUALS && bytes[at + 1] === QUOTE;
      const end = quoted
        ? this.quotedEnd(bytes, at, start, last)
        : isGuarded
          ? this.guardedEnd(bytes, at, last)
          : this.plainEnd(bytes, at);
      if (end === NEEDS_MORE) return false;
      this.unclosed = end === NEVER_CLOSES;
      at = this.unclosed ? lineEnd(bytes, at) : end;
      if (count++ < offsets.length) this.ends[count - 1] = at;
      if (!this.isDelimiter(bytes, at)) break;
      at += this.delimiterBytes.length;
      if (this.spaced && bytes[at] === SPACE) at++;
    }
    if (!last && (at === bytes.length || (at + 1 === bytes.length && bytes[at] === CR))) return false;
    if (count < offsets.length) offsets[count] = at + 1;
    this.fieldCount = count;
    this.textEnd = at;
    this.end = Math.min(bytes.length, at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1));
    return true;
  }

  /** Whether the fields from this one on hold nothing but spaces, tabs and DOS's end-of-file mark. */
  isEmptyFrom(bytes: Buffer, field: number): boolean {
    const { offsets, ends, quote } = this;
    if (this.fieldCount > offsets.length) return false;
    for (; field < this.fieldCount; field++) {
      let at = offsets[field];
      if (bytes[at] === quote && bytes[at + 1] === quote && at < ends[field]) at += 2;
      for (; at < ends[field]; at++)
        if (bytes[at] !== SPACE && bytes[at] !== 0x09 && bytes[at] !== CTRL_Z) return false;
    }
    return true;
  }

  /** The values of the record. One with more fields than any table may have is cut to one too many. */
  cells(bytes: Buffer): string[] {
    const values = Buffer.allocUnsafe(this.standardLength);
    const offsets = new Int32Array(Math.min(this.fieldCount, LIMITS.columns + 1) + 1);
    this.standardise(bytes, values, 0, offsets);
    return Array.from(offsets.subarray(1), (next, field) =>
      fieldText(values, offsets[field], next - 1, this.text.codec),
    );
  }

  /** The most that `standardise` writes. */
  get standardLength(): number {
    return 2 * (this.textEnd - this.offsets[0]) + 3 * this.fieldCount;
  }

  /**
   * Writes the fields as RFC 4180 has them, with one byte after each, so that one reader of values serves every dialect.
   * It fills `offsets` with where each starts, as many as it holds, and returns where the last ends.
   */
  standardise(bytes: Buffer, target: Buffer, start: number, offsets: Int32Array): number {
    const { quote, escape } = this;
    let to = start;
    for (let field = 0; field < offsets.length - 1; field++) {
      offsets[field] = to;
      if (field >= this.fieldCount) continue;
      let at = this.offsets[field];
      let end = this.ends[field];
      const isQuoted = at < end && bytes[at] === quote;
      if (isQuoted) [at, end] = [at + 1, end - 1];
      target[to++] = QUOTE;
      for (; at < end; at++) {
        const byte = bytes[at];
        const isPair =
          isQuoted &&
          (byte === quote || byte === escape) &&
          (bytes[at + 1] === quote || bytes[at + 1] === byte);
        if ((target[to++] = isPair ? bytes[++at] : byte) === QUOTE) target[to++] = QUOTE;
      }
      target[to++] = QUOTE;
      target[to++] = LF;
    }
    return (offsets[offsets.length - 1] = to);
  }

  private isDelimiter(bytes: Buffer, at: number): boolean {
    const { delimiterBytes } = this;
    for (let next = 0; next < delimiterBytes.length; next++)
      if (bytes[at + next] !== delimiterBytes[next]) return false;
    return true;
  }

  private plainEnd(bytes: Buffer, start: number): number {
    const { delimiter } = this;
    for (let at = start; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === LF || byte === CR) return at;
      if (byte !== delimiter || !this.isDelimiter(bytes, at)) continue;
      if (delimiter < 0x40 || !this.endsInHalfCharacter(bytes, start, at)) return at;
    }
    return bytes.length;
  }

  /** Unless its quote closes properly on the same line, it is a field like any other. */
  private guardedEnd(bytes: Buffer, start: number, last: boolean): number {
    let at = start + 2;
    while (
      at < bytes.length &&
      bytes[at] !== LF &&
      bytes[at] !== CR &&
      (bytes[at] !== QUOTE || bytes[++at] === QUOTE)
    )
      at++;
    if (at + this.delimiterBytes.length > bytes.length && !last) return NEEDS_MORE;
    const closes =
      at > start + 2 &&
      bytes[at - 1] === QUOTE &&
      (at === bytes.length || bytes[at] === LF || bytes[at] === CR || this.isDelimiter(bytes, at));
    return closes ? at : this.plainEnd(bytes, start);
  }

  private endsInHalfCharacter(bytes: Buffer, start: number, end: number): boolean {
    const { codec } = this.text;
    if (codec.kind !== 'double-byte') return false;
    let first = end;
    while (first > start && bytes[first - 1] >= 0x80) first--;
    return codec.decode(bytes, first, end).endsWith('\uFFFD');
  }

  /** A quote that is still open at the size limit of a record counts as never closing. */
  private quotedEnd(bytes: Buffer, open: number, recordStart: number, last: boolean): number {
    const limit = Math.min(bytes.length, recordStart + LIMITS.recordBytes);
    const { quote, escape } = this;
    let breaks = 0;
    for (let at = open + 1; at < limit; at++) {
      const byte = bytes[at];
      if (byte === CR || (byte === LF && bytes[at - 1] !== CR)) breaks++;
      if (byte === escape && (bytes[at + 1] === quote || bytes[at + 1] === escape)) at++;
      if (byte !== quote) continue;
      if (++at + this.delimiterBytes.length > bytes.length && !last) return NEEDS_MORE;
      const next = at === bytes.length ? LF : bytes[at];
      if (next === quote) continue;
      if (next !== LF && next !== CR && !this.isDelimiter(bytes, at)) return NEVER_CLOSES;
      this.innerBreaks += breaks;
      return at;
    }
    return last || limit < bytes.length ? NEVER_CLOSES : NEEDS_MORE;
  }
}

export function lineEnd(bytes: Buffer, start: number): number {
  let at = start;
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return at;
}

export function fieldText(bytes: Buffer, start: number, end: number, codec: Codec): string {
  if (end <= start) return '';
  const first = bytes[start];
  if (first !== QUOTE && first !== EQUALS)
    return shortAscii(bytes, start, end) ?? codec.decode(bytes, start, end);
  const text =
    first === QUOTE
      ? codec.decode(bytes, start + 1, end - 1).replaceAll('""', '"')
      : codec.decode(bytes, start, end);
  return text.startsWith('="') ? withoutFormula(text) : text;
}

/** An export writes `="001"` to keep Excel from dropping the zeros. */
function withoutFormula(text: string): string {
  const inner = text.slice(2, -1);
  const isOneText = text.length > 2 && text.endsWith('"') && !inner.replaceAll('""', '').includes('"');
  return isOneText ? inner.replaceAll('""', '"') : text;
}
