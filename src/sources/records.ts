import type { ValueKind } from '../model/check.js';

/** Some consecutive records, indexed from 0. */
export interface Records {
  readonly count: number;
  /** The records that cannot be read, each with the reason and what to do. */
  readonly faults: ReadonlyMap<number, string>;
  /** Its number in the input. Absent where the records follow on from those of the batch before. */
  number?(record: number): number;
  /** Where the record starts, or for a fault, where the fault lies. */
  line(record: number): number | null;
  /** A missing value is the empty string. */
  value(record: number, column: number): string;
  /** Whether an empty value is text of no length rather than missing. Absent where the file cannot tell. */
  isEmptyText?(record: number, column: number): boolean;
  /** Absent where every value is text. */
  kind?(record: number, column: number): ValueKind;
}

/** Valid until the next batch is asked for. */
export interface RecordBatch extends Records {
  /** These records, given in order, as they are to be written after `Table.head`. */
  copy(records: readonly number[]): Uint8Array;
}

/** Can be read once. Memory stays flat as long as earlier batches are let go. */
export type Batches = AsyncIterable<RecordBatch> | Iterable<RecordBatch>;

export function recordNumber(batch: Records, record: number, recordsBefore: number): number {
  return batch.number?.(record) ?? recordsBefore + record + 1;
}

export interface NumberedBatch {
  readonly batch: RecordBatch;
  readonly recordsBefore: number;
}

export async function* numberedBatches({
  batches,
}: {
  readonly batches: Batches;
}): AsyncGenerator<NumberedBatch> {
  let recordsBefore = 0;
  for await (const batch of batches) {
    yield { batch, recordsBefore };
    recordsBefore += batch.count;
  }
}
