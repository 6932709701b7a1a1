import { EdqCheckError } from '../../model/error.js';
import { LIMITS, MIB } from '../../model/limits.js';
import { counted } from '../../model/names.js';
import type { TextForm } from '../encoding/text-form.js';
import { type DelimitedBatch, MOST_BATCH_BYTES } from './delimited-batch.js';
import { PlainRecords, type SplitKernel } from './plain-records.js';
import { CR, LF, RecordSplitter } from './record-splitter.js';

const NEEDS_MORE = -1;

export const UNCLOSED_QUOTE =
  'A quoted field opens on this line and never closes properly. ' +
  'End it with a quote just before the delimiter, and double any quote inside it.';

export function tooManyFields(fields: string, width: number): string {
  return `The record has ${fields} but the file has ${counted(width, 'column')}. Put quotes around any value that holds the delimiter.`;
}

export function recordTooLarge(place: string): EdqCheckError {
  return new EdqCheckError(
    'record-too-large',
    `The record at ${place} is larger than ${LIMITS.recordBytes / MIB} MiB, the limit for the size of one record. ` +
      'Check that the file has line breaks between its records.',
  );
}

/** Decides what each row of delimited text is: a record, a record that cannot be read, or nothing. */
export class RecordReader {
  private readonly splitter: RecordSplitter;
  private plain: PlainRecords | undefined;
  /** In a one-column file, the end of the run of empty lines last looked through. */
  private emptyLinesEnd = 0;

  constructor(
    private readonly name: string,
    delimiter: number,
    text: TextForm,
  ) {
    this.splitter = new RecordSplitter(delimiter, text);
  }

  useKernel(kernel: SplitKernel): void {
    this.plain = new PlainRecords(kernel, this.splitter.delimiter);
  }

  /** Fills the batch with rows that start before `stop`, and returns how many of its bytes they take. */
  fill(batch: DelimitedBatch, stop: number, last: boolean): number {
    const end = Math.min(stop, batch.bytes.length, MOST_BATCH_BYTES);
    this.emptyLinesEnd = 0;
    this.plain?.index(batch.bytes, end);
    let at = 0;
    for (;;) {
      at = this.plain?.read(batch, at) ?? at;
      if (at >= end || batch.count === batch.capacity) return at;
      const next = this.readRow(batch, at, last);
      if (next === NEEDS_MORE) return at;
      at = next;
    }
  }

  private readRow(batch: DelimitedBatch, start: number, last: boolean): number {
    const { splitter } = this;
    const { bytes, width } = batch;
    const whole = splitter.split(bytes, start, last);
    // A few bytes beyond the limit may be needed to see that a record ends at it.
    if ((whole ? splitter.textEnd : bytes.length - 4) - start > LIMITS.recordBytes) {
      throw recordTooLarge(`${this.name}:${batch.firstLine + batch.lineCount}`);
    }
    if (!whole) return NEEDS_MORE;
    const empty = width === 1 ? this.isAfterLastRecord(bytes, start) : splitter.isEmptyFrom(bytes, 0);
    if (empty && width === 1 && !last && bytes.length - start <= LIMITS.recordBytes) return NEEDS_MORE;
    if (!empty || splitter.unclosed) this.add(batch);
    batch.lineCount += splitter.innerBreaks + 1;
    return splitter.end;
  }

  private isAfterLastRecord(bytes: Buffer, start: number): boolean {
    let at = Math.max(start, this.emptyLinesEnd);
    while (at < bytes.length && (bytes[at] === LF || bytes[at] === CR || bytes[at] === 0x1a)) at++;
    this.emptyLinesEnd = at;
    return at === bytes.length;
  }

  private add(batch: DelimitedBatch): void {
    const { offsets, fieldCount, innerBreaks, unclosed, end } = this.splitter;
    const { bytes, width } = batch;
    const record = batch.count++;
    const first = record * (width + 1);
    for (let field = 0; field <= width; field++)
      batch.offsets[first + field] = offsets[Math.min(field, fieldCount)];
    batch.ends[record] = end;
    batch.lines[record] = batch.lineCount + (unclosed ? innerBreaks : 0);
    if (unclosed) {
      batch.faults.set(record, UNCLOSED_QUOTE);
    } else if (fieldCount > width && !this.splitter.isEmptyFrom(bytes, width)) {
      batch.faults.set(record, tooManyFields(counted(fieldCount, 'field'), width));
    } else {
      if (fieldCount < width) batch.oddities.push({ kind: 'short-records', record });
      if (innerBreaks > 0 && this.swallowsRecords(bytes, width))
        batch.oddities.push({ kind: 'records-inside-quotes', record });
    }
  }

  /** Two stray quotes make one valid field of the lines between them, each as wide as the header. */
  private swallowsRecords(bytes: Buffer, width: number): boolean {
    const { offsets, textEnd, innerBreaks, delimiter } = this.splitter;
    let delimiters = 0;
    for (let at = offsets[0]; at < textEnd; at++) if (bytes[at] === delimiter) delimiters++;
    return width > 1 && delimiters === (innerBreaks + 1) * (width - 1);
  }
}
