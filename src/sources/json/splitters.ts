import { EdqCheckError } from '../../model/error.js';
import { CR, LF } from '../delimited/record-splitter.js';
import type { TextForm } from '../encoding/text-form.js';

export interface Piece {
  readonly end: number;
  /** False for the brackets, commas and spaces between records. */
  readonly isRecord: boolean;
}

export interface Splitter {
  /** The piece that starts here, or undefined if more bytes are needed to see its end. */
  next(bytes: Buffer, start: number, last: boolean, line: number): Piece | undefined;
  finish(line: number): void;
}

const [QUOTE, BACKSLASH, COMMA, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\,[]{}');
const SPACE = 0x20;

export const LINE_SPLITTER: Splitter = {
  next(bytes, start, last) {
    let at = start;
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
    if (!last && bytes[at] !== LF && at + 1 >= bytes.length) return undefined;
    const lineEnd = bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1;
    return { end: Math.min(at + lineEnd, bytes.length), isRecord: true };
  },
  finish() {},
};

export function damagedArray(name: string, line: number, fault: string): EdqCheckError {
  const message = `${name} is not a whole JSON array: on line ${line}, ${fault}. Correct the file or export it again.`;
  return new EdqCheckError('damaged-json', message);
}

export class ArraySplitter implements Splitter {
  private expected: 'array' | 'first record' | 'record' | 'comma' | 'nothing' = 'array';

  constructor(
    private readonly name: string,
    private readonly text: TextForm,
  ) {}

  get isClosed(): boolean {
    return this.expected === 'nothing';
  }

  next(bytes: Buffer, start: number, last: boolean, line: number): Piece | undefined {
    const { expected } = this;
    const byte = bytes[start];
    if (byte <= SPACE) return { end: start + 1, isRecord: false };
    if (expected === 'nothing') throw damagedArray(this.name, line, 'more text follows its closing bracket');
    if (expected === 'array') this.expected = 'first record';
    else if (byte === CLOSE_ARRAY && expected !== 'record') this.expected = 'nothing';
    else if (expected !== 'comma') return this.record(bytes, start, last, line);
    else if (byte === COMMA) this.expected = 'record';
    else throw damagedArray(this.name, line, 'a comma is missing between two records');
    return { end: start + 1, isRecord: false };
  }

  finish(line: number): void {
    if (this.isClosed) return;
    throw damagedArray(this.name, line, 'the file is cut short before its closing bracket');
  }

  private record(bytes: Buffer, start: number, last: boolean, line: number): Piece | undefined {
    const end = valueEnd(bytes, start, this.text);
    if (end === start) throw damagedArray(this.name, line, 'a comma or bracket stands where a record should');
    if (end === undefined && last) throw damagedArray(this.name, line, 'a record starts and is cut short');
    if (end === undefined) return undefined;
    this.expected = 'comma';
    return { end, isRecord: true };
  }
}

/** Undefined if the bytes end first. A value that is no object or array reaches to the next comma or bracket. */
export function valueEnd(bytes: Buffer, start: number, text: TextForm): number | undefined {
  let depth = 0;
  for (let at = start; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) at = closingQuote(bytes, at, text);
    else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) depth++;
    else if (depth === 0 && (byte === COMMA || byte === CLOSE_ARRAY || byte === CLOSE_OBJECT)) return at;
    else if ((byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) && --depth === 0) return at + 1;
  }
  return undefined;
}

/** At or beyond the end of the bytes if they end first. */
export function closingQuote(bytes: Buffer, opening: number, text: TextForm): number {
  const doubleByte = text.codec.kind === 'double-byte';
  let boundary = opening;
  let at = opening + 1;
  for (; at < bytes.length && bytes[at] !== QUOTE; at++) {
    if (bytes[at] !== BACKSLASH) continue;
    if (!doubleByte || text.decode(bytes, boundary, at + 1).endsWith('\\')) at++;
    boundary = at + 1;
  }
  return at;
}
