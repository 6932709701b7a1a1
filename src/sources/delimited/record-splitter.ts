import { shortAscii } from '../encoding/short-ascii.js';
import { LIMITS } from '../../model/limits.js';
import type { Codec } from '../encoding/codec.js';

export const QUOTE = 0x22;
export const CR = 0x0d;
export const LF = 0x0a;

const NEEDS_MORE = -1;
const NEVER_CLOSES = -2;

/** Finds the fields of one record, by RFC 4180. The results stand until the next `split`. */
export class RecordSplitter {
  /** Field `n`, with its quotes, runs from `offsets[n]` to one before `offsets[n + 1]`. */
  readonly offsets = new Int32Array(LIMITS.columns + 2);
  fieldCount = 0;
  /** Where the record's line end begins. */
  textEnd = 0;
  /** Where the next record begins. */
  end = 0;
  /** Line breaks inside quoted fields. */
  innerBreaks = 0;
  /** Whether the last field's quote never closes. The record then ends with the line on which it opened. */
  unclosed = false;

  constructor(
    readonly delimiter: number,
    private readonly text: { readonly codec: Codec },
    private readonly quote = QUOTE,
    /** Inside quotes, it makes a quote or itself plain text. */
    private readonly escape = -1,
  ) {}

  /** False when the record may go on beyond `bytes`, which it cannot if they are the `last`. */
  split(bytes: Buffer, start: number, last: boolean): boolean {
    const { offsets } = this;
    this.innerBreaks = 0;
    this.unclosed = false;
    let count = 0;
    let at = start;
    for (; ; at++) {
      if (count < offsets.length) offsets[count] = at;
      count++;
      const quoted = at < bytes.length && bytes[at] === this.quote;
      const end = quoted ? this.quotedEnd(bytes, at, start, last) : this.plainEnd(bytes, at);
      if (end === NEEDS_MORE) return false;
      this.unclosed = end === NEVER_CLOSES;
      at = this.unclosed ? lineEnd(bytes, at) : end;
      if (at === bytes.length || bytes[at] !== this.delimiter) break;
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
    const { delimiter, textEnd } = this;
    const start = this.offsets[field];
    for (let at = start; at < textEnd; at++) {
      const byte = bytes[at];
      if (byte === QUOTE && (at === start || bytes[at - 1] === delimiter) && bytes[at + 1] === QUOTE) at++;
      else if (byte !== delimiter && byte !== 0x20 && byte !== 0x09 && byte !== 0x1a) return false;
    }
    return true;
  }

  private plainEnd(bytes: Buffer, start: number): number {
    const { delimiter } = this;
    for (let at = start; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === LF || byte === CR) return at;
      if (byte === delimiter && (delimiter < 0x40 || !this.endsInHalfCharacter(bytes, start, at))) return at;
    }
    return bytes.length;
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
      if (++at === bytes.length && !last) return NEEDS_MORE;
      const next = at === bytes.length ? LF : bytes[at];
      if (next === quote) continue;
      if (next !== this.delimiter && next !== LF && next !== CR) return NEVER_CLOSES;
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
  if (bytes[start] !== QUOTE) return shortAscii(bytes, start, end) ?? codec.decode(bytes, start, end);
  return codec.decode(bytes, start + 1, end - 1).replaceAll('""', '"');
}
