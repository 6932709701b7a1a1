import { EdqCheckError } from '../../model/error.js';
import { LIMITS, MIB } from '../../model/limits.js';
import { counted } from '../../model/names.js';
import type { TextForm } from '../encoding/text-form.js';
import { type DelimitedBatch, MOST_BATCH_BYTES } from './delimited-batch.js';
import { isStandard, splitterFor, type TextDialect } from './dialect.js';
import { PlainRecords, type SplitKernel } from './plain-records.js';
import { CR, CTRL_Z, LF, type RecordSplitter } from './record-splitter.js';

const NEEDS_MORE = -1;

/** Files with these delimiters are often written with no quoting at all. */
export const QUOTELESS = ['\t', '|', '\x01'];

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
  readonly splitter: RecordSplitter;
  private plain: PlainRecords | undefined;
  private readonly isStandard: boolean;
  /** In a one-column file, the run of empty lines last looked through, by positions in the stream. */
  private readonly emptyLines = { start: 0, end: 0 };
  private consumed = 0;

  constructor(
    private readonly name: string,
    private readonly dialect: TextDialect,
    text: TextForm,
  ) {
    this.splitter = splitterFor(dialect, text);
    this.isStandard = isStandard(dialect);
  }

  useKernel(kernel: SplitKernel): void {
    if (this.isStandard) this.plain = new PlainRecords(kernel, this.splitter.delimiter);
  }

  /** Fills the batch with rows that start before `stop`, and returns how many of its bytes they take. They follow `consumed` others. */
  fill(batch: DelimitedBatch, stop: number, last: boolean, consumed: number): number {
    const end = Math.min(stop, batch.source.length, MOST_BATCH_BYTES);
    this.consumed = consumed;
    this.plain?.index(batch.source, end);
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
    const { source: bytes, width } = batch;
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
    const { emptyLines, consumed } = this;
    if (consumed + start < emptyLines.start || consumed + start > emptyLines.end)
      emptyLines.start = emptyLines.end = consumed + start;
    let at = emptyLines.end - consumed;
    while (at < bytes.length && (bytes[at] === LF || bytes[at] === CR || bytes[at] === CTRL_Z)) at++;
    emptyLines.end = consumed + at;
    return at >= bytes.length;
  }

  private add(batch: DelimitedBatch): void {
    const { offsets, fieldCount, innerBreaks, unclosed, end } = this.splitter;
    const { source: bytes, width } = batch;
    const first = batch.count * (width + 1);
    if (!this.isStandard) batch.standardise(this.splitter);
    else
      for (let field = 0; field <= width; field++)
        batch.offsets[first + field] = offsets[Math.min(field, fieldCount)];
    const record = batch.count++;
    batch.ends[record] = end;
    batch.lines[record] = batch.lineCount + (unclosed ? innerBreaks : 0);
    if (unclosed) {
      batch.faults.set(record, UNCLOSED_QUOTE);
      const { quote, delimiter } = this.dialect;
      if (quote === 'double' && bytes.subarray(offsets[0], end).includes('\\"'))
        batch.oddities.push({ kind: 'backslash-quotes', record });
      else if (QUOTELESS.includes(delimiter)) batch.oddities.push({ kind: 'quote-in-value', record });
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
