import type { Diagnostic } from '../../model/diagnostic.js';
import { EdqCheckError } from '../../model/error.js';
import { LIMITS, MIB } from '../../model/limits.js';
import { counted } from '../../model/names.js';
import type { TextForm } from '../encoding/text-form.js';
import type { DelimitedBatch } from './delimited-batch.js';
import { CR, LF, RecordSplitter } from './record-splitter.js';

export const NEEDS_MORE = -1;

const UNCLOSED_QUOTE =
  'A quoted field opens on this line and never closes properly. ' +
  'End it with a quote just before the delimiter, and double any quote inside it.';

export function recordTooLarge(place: string): EdqCheckError {
  return new EdqCheckError(
    'record-too-large',
    `The record at ${place} is larger than ${LIMITS.recordBytes / MIB} MiB, the limit for the size of one record. ` +
      'Check that the file has line breaks between its records.',
  );
}

interface Occurrences {
  count: number;
  firstLine: number;
}

/** Decides what each row of delimited text is: a record, a record that cannot be read, or nothing. */
export class RecordReader {
  private readonly splitter: RecordSplitter;
  private readonly short: Occurrences = { count: 0, firstLine: 0 };
  private readonly swallowing: Occurrences = { count: 0, firstLine: 0 };
  /** In a one-column file, the end of the run of empty lines last looked through. */
  private emptyLinesEnd = 0;

  constructor(
    private readonly name: string,
    delimiter: number,
    private readonly text: TextForm,
  ) {
    this.splitter = new RecordSplitter(delimiter, text);
  }

  /** Fills the batch from the start of its bytes, and returns how many of them it used. */
  fill(batch: DelimitedBatch, last: boolean): number {
    this.emptyLinesEnd = 0;
    let at = 0;
    while (at < batch.bytes.length && batch.count < batch.capacity) {
      const next = this.readRow(batch, at, last);
      if (next === NEEDS_MORE) break;
      at = next;
    }
    if (!this.text.isSound(batch.bytes.subarray(0, at))) this.findBadBytes(batch);
    return at;
  }

  warnings(): Diagnostic[] {
    const warn = ({ count, firstLine }: Occurrences, code: string, what: string): Diagnostic[] => {
      const message = `${counted(count, 'record')}, the first on line ${firstLine}, ${what}`;
      return count === 0 ? [] : [{ code, message, place: `${this.name}:${firstLine}` }];
    };
    return [
      ...warn(
        this.short,
        'short-records',
        'had fewer fields than the header. The missing ones were read as blank.',
      ),
      ...warn(
        this.swallowing,
        'records-inside-quotes',
        'had a quoted field over several lines that look like records. If they are, remove the stray quote.',
      ),
    ];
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
      const counts = `The record has ${counted(fieldCount, 'field')} but the file has ${counted(width, 'column')}.`;
      batch.faults.set(record, `${counts} Put quotes around any value that holds the delimiter.`);
    } else {
      if (fieldCount < width) note(this.short, batch.line(record));
      if (innerBreaks > 0 && this.swallowsRecords(bytes, width)) note(this.swallowing, batch.line(record));
    }
  }

  /** Two stray quotes make one valid field of the lines between them, each as wide as the header. */
  private swallowsRecords(bytes: Buffer, width: number): boolean {
    const { offsets, textEnd, innerBreaks, delimiter } = this.splitter;
    let delimiters = 0;
    for (let at = offsets[0]; at < textEnd; at++) if (bytes[at] === delimiter) delimiters++;
    return width > 1 && delimiters === (innerBreaks + 1) * (width - 1);
  }

  private findBadBytes(batch: DelimitedBatch): void {
    for (let record = 0; record < batch.count; record++) {
      const bytes = batch.bytes.subarray(batch.start(record), batch.ends[record]);
      if (!this.text.isSound(bytes)) batch.faults.set(record, this.text.badBytes);
    }
  }
}

function note(occurrences: Occurrences, line: number): void {
  if (occurrences.count++ === 0) occurrences.firstLine = line;
}
