import { EdqCheckError } from '../../model/error.js';
import type { TextForm } from '../encoding/text-form.js';
import { isJson, valueText } from './members.js';
import { ArraySplitter, closingQuote, type Piece, type Splitter, valueEnd } from './splitters.js';

/** An array that keys alone lead to. */
export interface InnerArray {
  /** Its keys, joined by dots. */
  readonly path: string;
  /** The last of them. */
  readonly key: string;
  /** Its first elements, as they are spelled. */
  readonly sample: string[];
  sampleLength: number;
}

const [QUOTE, COLON, COMMA, OPEN_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('":,[{}');
const SPACE = 0x20;
const MOST_DEPTH = 32;
const MOST_ARRAYS = 2000;
const SAMPLE_LENGTH = 262_144;

/** Walks a file that is one object, noting its arrays. The elements of the array at `chosen` are the records. */
export class ObjectSplitter implements Splitter {
  readonly arrays = new Map<string, InnerArray>();
  /** Whether `chosen` has turned out to be an object. */
  choseObject = false;
  private expected: 'first key' | 'key' | 'colon' | 'value' | 'comma' | 'nothing' = 'value';
  private readonly keys: string[] = [];
  private inner: { readonly array: InnerArray; readonly splitter: ArraySplitter } | undefined;

  constructor(
    private readonly name: string,
    private readonly text: TextForm,
    private readonly chosen?: string,
  ) {}

  get isClosed(): boolean {
    return this.expected === 'nothing';
  }

  next(bytes: Buffer, start: number, last: boolean, line: number): Piece | undefined {
    if (this.inner !== undefined) {
      const { array, splitter } = this.inner;
      const piece = splitter.next(bytes, start, last, line);
      if (splitter.isClosed) this.inner = undefined;
      if (!piece?.isRecord) return piece;
      const isRecord = array.path === this.chosen;
      const isSample = array.sampleLength < SAMPLE_LENGTH;
      if (isRecord && !isSample) return piece;
      const json = this.valid(bytes, start, piece.end, line);
      if (isSample) array.sample.push(json);
      array.sampleLength += json.length;
      return { end: piece.end, isRecord };
    }
    const end = bytes[start] <= SPACE ? start + 1 : this.tokenEnd(bytes, start, line);
    if (end === undefined && last) this.finish(line);
    return end === undefined ? undefined : { end, isRecord: false };
  }

  finish(line: number): void {
    if (!this.isClosed) throw this.damaged(line, 'the file is cut short before its closing brace');
  }

  private tokenEnd(bytes: Buffer, start: number, line: number): number | undefined {
    const { expected, keys } = this;
    const byte = bytes[start];
    if (expected === 'nothing') throw this.damaged(line, 'more text follows its closing brace');
    if (expected === 'value') return this.value(bytes, start, line);
    if (byte === QUOTE && (expected === 'key' || expected === 'first key')) {
      const end = closingQuote(bytes, start, this.text) + 1;
      if (end > bytes.length) return undefined;
      keys[keys.length - 1] = valueText(this.valid(bytes, start, end, line));
      this.expected = 'colon';
      return end;
    }
    if (byte === COLON && expected === 'colon') this.expected = 'value';
    else if (byte === COMMA && expected === 'comma') this.expected = 'key';
    else if (byte === CLOSE_OBJECT && (expected === 'comma' || expected === 'first key')) {
      keys.pop();
      this.expected = keys.length === 0 ? 'nothing' : 'comma';
    } else throw this.damaged(line, `a ${expected} is missing`);
    return start + 1;
  }

  private value(bytes: Buffer, start: number, line: number): number | undefined {
    const { keys, arrays } = this;
    if (bytes[start] === OPEN_OBJECT && keys.length < MOST_DEPTH) {
      this.choseObject ||= keys.join('.') === this.chosen;
      keys.push('');
      this.expected = 'first key';
      return start + 1;
    }
    if (bytes[start] === OPEN_ARRAY) {
      const path = keys.join('.');
      const array = arrays.get(path) ?? { path, key: keys[keys.length - 1], sample: [], sampleLength: 0 };
      if (arrays.size < MOST_ARRAYS || path === this.chosen) arrays.set(path, array);
      this.inner = { array, splitter: new ArraySplitter(this.name, this.text) };
      this.expected = 'comma';
      return this.inner.splitter.next(bytes, start, false, line)?.end;
    }
    const end = valueEnd(bytes, start, this.text);
    if (end === undefined) return undefined;
    this.valid(bytes, start, end, line);
    this.expected = 'comma';
    return end;
  }

  private valid(bytes: Buffer, start: number, end: number, line: number): string {
    const json = this.text.decode(bytes, start, end).trimEnd();
    if (isJson(json)) return json;
    throw this.damaged(line, 'a value starts that is not valid JSON, or that no comma follows');
  }

  private damaged(line: number, fault: string): EdqCheckError {
    const message = `${this.name} is not a whole JSON object: on line ${line}, ${fault}. Correct the file or export it again.`;
    return new EdqCheckError('damaged-json', message);
  }
}
