import type { ByteWindow } from '../byte-window.js';
import type { TextForm } from '../encoding/text-form.js';
import { type DelimitedBody, findBodyEnd, tailBytes } from './body.js';
import { DelimitedBatch } from './delimited-batch.js';
import { noOddities, noteNonRecords, noteOddity, type Oddities } from './oddities.js';
import { RecordReader } from './record-reader.js';
import { CTRL_Z } from './record-splitter.js';
import { RepeatedHeaders } from './repeated-header.js';

const LEAST_BATCH_BYTES = 65_536;

/** Moves through a window batch by batch. `split` leaves no trace, so it can be tried on a guess. */
export class BatchCursor {
  readonly batch: DelimitedBatch;
  readonly oddities = noOddities();
  readonly reader: RecordReader;
  private readonly repeats: RepeatedHeaders | undefined;
  private used = 0;
  private countLines: readonly number[] = [];

  constructor(
    private readonly body: DelimitedBody,
    private readonly window: ByteWindow,
    private readonly text: TextForm,
  ) {
    this.batch = new DelimitedBatch(body.width, text);
    this.reader = new RecordReader(body.name, body.dialect, text);
    this.repeats = body.header && new RepeatedHeaders(body.header, body.name);
  }

  get atEnd(): boolean {
    return this.window.ended && this.window.bytes.length === 0;
  }

  /** Fills the batch with the next rows that start before position `stop` of the stream. */
  async split(firstLine: number, stop: number): Promise<void> {
    const { window, batch, reader, body } = this;
    const tail = tailBytes(body);
    // Doubling keeps the time for one long record in proportion to its length.
    for (
      let wanted = Math.min(LEAST_BATCH_BYTES, stop - window.consumed);
      ;
      wanted = window.bytes.length * 2
    ) {
      await window.fill(wanted + tail);
      let { bytes } = window;
      if (window.ended) bytes = bytes.subarray(0, bytes.findLastIndex((byte) => byte !== CTRL_Z) + 1);
      const end = window.bytes.length <= tail ? findBodyEnd(bytes, reader.splitter, body) : undefined;
      batch.reset(bytes.subarray(0, end?.position), firstLine);
      const isOver = batch.source.length === 0;
      const before = Math.min(stop - window.consumed, end?.position ?? window.bytes.length - tail);
      this.countLines = (isOver && end?.countLines) || [];
      this.used = isOver ? window.bytes.length : reader.fill(batch, before, window.ended, window.consumed);
      if (this.used > 0 || window.ended) return;
    }
  }

  /** Takes the rows that were split as read. The batch stays valid until the next `split`. */
  async accept(firstLine: number): Promise<void> {
    const { window, batch, text } = this;
    await text.settle(window);
    batch.source = window.bytes;
    batch.firstLine = firstLine;
    window.consume(this.used);
    const repeats = this.repeats?.find(batch) ?? new Set();
    const lines = [
      ...Array.from(repeats, (record) => batch.line(record)),
      ...this.countLines.map((line) => firstLine + line),
    ];
    noteNonRecords(this.oddities, lines);
    for (const { kind, record } of batch.oddities)
      if (!repeats.has(record)) noteOddity(this.oddities, kind, { count: 1, firstLine: batch.line(record) });
    if (repeats.size > 0) batch.remove(repeats);
    if (text.isSound(batch.source.subarray(0, this.used))) return;
    for (let record = 0; record < batch.count; record++) {
      if (!text.isSound(batch.source.subarray(batch.start(record), batch.ends[record])))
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
