import { trimBlanks } from '../../model/blank.js';
import { EdqCheckError } from '../../model/error.js';
import { LIMITS } from '../../model/limits.js';
import type { ByteWindow } from '../byte-window.js';
import { recordTooLarge } from '../delimited/record-reader.js';
import { CR, LF } from '../delimited/record-splitter.js';
import type { TextForm } from '../encoding/text-form.js';
import { isJson, type Member, splitMembers } from './members.js';
import { ArraySplitter, damagedArray, LINE_SPLITTER, type Splitter } from './splitters.js';

export interface JsonRecord {
  readonly line: number;
  /** Where it starts in the text. */
  readonly offset: number;
  /** In JSON Lines, with the line end. */
  readonly bytes: Buffer;
  readonly json: string;
  /** Undefined when the record is not an object. */
  readonly members: readonly Member[] | undefined;
  readonly fault: string | undefined;
}

export type RecordStream = AsyncGenerator<JsonRecord[], void>;

const BATCH_BYTES = 65_536;
export const NOT_JSON =
  'The line is not valid JSON. Write each record as one whole object, such as {"id": 1}, on a line of its own.';
export const NOT_OBJECT =
  'The record is not a JSON object. Write it with its keys, such as {"id": 1}, or remove it.';

export function notRecordsError(name: string): EdqCheckError {
  return new EdqCheckError(
    'not-json-records',
    `${name} is not a list of JSON records. Give an array of objects, [{…}, {…}], or JSON Lines with one whole ` +
      'object on each line.',
  );
}

export function readRecords(
  window: ByteWindow,
  text: TextForm,
  name: string,
  isArray: boolean,
): RecordStream {
  return splitRecords(window, text, name, isArray ? new ArraySplitter(name, text) : LINE_SPLITTER);
}

export async function* splitRecords(
  window: ByteWindow,
  text: TextForm,
  name: string,
  splitter: Splitter,
): RecordStream {
  const isArray = splitter !== LINE_SPLITTER;
  const lines = new LineCounter();
  let wanted = BATCH_BYTES;
  let first = true;
  while (window.bytes.length > 0 || !window.ended) {
    await window.fill(wanted);
    await text.settle(window);
    // A copy, since the records of the opening sample outlive the window's storage.
    const bytes = Buffer.from(window.bytes.subarray(0, wanted));
    const last = window.ended && bytes.length === window.bytes.length;
    const records: JsonRecord[] = [];
    let at = 0;
    while (at < bytes.length) {
      const { line } = lines;
      const piece = splitter.next(bytes, at, last, line);
      // The two bytes of a line end do not count.
      if ((piece?.end ?? bytes.length) - at > LIMITS.recordBytes + 2) throw recordTooLarge(`${name}:${line}`);
      if (piece === undefined) break;
      const record =
        piece.isRecord && readRecord(bytes.subarray(at, piece.end), line, window.consumed + at, text);
      if (record) {
        if (record.fault === NOT_JSON && isArray)
          throw damagedArray(name, line, 'a record starts that is not valid JSON');
        if (record.fault === NOT_JSON && first && runsOn(record.json)) throw notRecordsError(name);
        records.push(record);
        first = false;
      }
      lines.pass(bytes, at, piece.end);
      at = piece.end;
    }
    window.consume(at);
    if (records.length > 0) yield records;
    wanted = at === 0 ? wanted * 2 : BATCH_BYTES;
  }
  splitter.finish(lines.line);
}

/** Whether a line ends where JSON that is spread over several lines would. */
export function runsOn(line: string): boolean {
  return /[{[,:]/.test(line.trimEnd().slice(-1));
}

function readRecord(bytes: Buffer, line: number, offset: number, text: TextForm): JsonRecord | undefined {
  const json = trimBlanks(text.decode(bytes, 0, bytes.length));
  if (json === '') return undefined;
  const valid = isJson(json);
  const members = valid && json.startsWith('{') ? splitMembers(json) : undefined;
  const unsound = json.includes('\uFFFD') && !text.isSound(bytes);
  const fault = !valid ? NOT_JSON : unsound ? text.badBytes : members ? undefined : NOT_OBJECT;
  return { line, offset, bytes, json, members, fault };
}

class LineCounter {
  line = 1;
  private previous = 0;

  pass(bytes: Buffer, start: number, end: number): void {
    let { previous } = this;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (byte === CR || (byte === LF && previous !== CR)) this.line++;
      previous = byte;
    }
    this.previous = previous;
  }
}

/** An array of objects, JSON Lines, or one object over several lines. */
export type JsonLayout = 'array' | 'lines' | 'object';
