import type { ByteWindow } from '../byte-window.js';
import type { TextForm } from '../encoding/text-form.js';
import { DelimitedBatch } from './delimited-batch.js';
import { noteOddity, type Oddities } from './oddities.js';
import { RecordReader } from './record-reader.js';

const LEAST_BATCH_BYTES = 65_536;

interface Dialect {
  readonly name: string;
  readonly delimiter: number;
  readonly width: number;
}

/** Moves through a window batch by batch. `split` leaves no trace, so it can be tried on a guess. */
export class BatchCursor {
  readonly batch: DelimitedBatch;
  readonly oddities: Oddities = new Map();
  readonly reader: RecordReader;
  private used = 0;

  constructor(
    { name, delimiter, width }: Dialect,
    private readonly window: ByteWindow,
    private readonly text: TextForm,
  ) {
    this.batch = new DelimitedBatch(width, text);
    this.reader = new RecordReader(name, delimiter, text);
  }

  get atEnd(): boolean {
    return this.window.ended && this.window.bytes.length === 0;
  }

  /** Fills the batch with the next rows that start before position `stop` of the stream. */
  async split(firstLine: number, stop: number): Promise<void> {
    const { window, batch } = this;
    // Doubling keeps the time for one long record in proportion to its length.
    for (
      let wanted = Math.min(LEAST_BATCH_BYTES, stop - window.consumed);
      ;
      wanted = window.bytes.length * 2
    ) {
      await window.fill(wanted);
      batch.reset(window.bytes, firstLine);
      this.used = this.reader.fill(batch, stop - window.consumed, window.ended);
      if (this.used > 0 || window.ended) return;
    }
  }

  /** Takes the rows that were split as read. The batch stays valid until the next `split`. */
  async accept(firstLine: number): Promise<void> {
    const { window, batch, text } = this;
    await text.settle(window);
    batch.bytes = window.bytes;
    batch.firstLine = firstLine;
    window.consume(this.used);
    for (const { kind, record } of batch.oddities)
      noteOddity(this.oddities, kind, { count: 1, firstLine: batch.line(record) });
    if (text.isSound(batch.bytes.subarray(0, this.used))) return;
    for (let record = 0; record < batch.count; record++) {
      if (!text.isSound(batch.bytes.subarray(batch.start(record), batch.ends[record])))
        batch.faults.set(record, text.badBytes);
    }
  }
}

export interface DelimitedText {
  /** Plain data that can be sent to another thread. */
  readonly body: DelimitedBody;
  readonly text: TextForm;
  readonly oddities: Oddities;
  readonly reader: RecordReader;
  readonly isLong: boolean;
  /** Whether the text is the file's own bytes, so that reading can start anywhere. Not so in gzip or UTF-16. */
  readonly isDirect: boolean;
}

/** Where the records start. */
export interface DelimitedBody extends Dialect {
  readonly start: number;
  readonly firstLine: number;
  /** Judging by the first rows. */
  readonly bytesPerRecord: number;
}
