import type { Diagnostic } from '../model/diagnostic.js';
import type { ReadOptions } from '../model/options.js';
import type { ValueKind } from '../model/value-kind.js';
import type { DelimitedText } from './delimited/delimited-table.js';

export interface TableRequest extends ReadOptions {
  /** Names the file in messages. */
  readonly name: string;
  /** Where the same bytes can be read, for a form in which the reader must seek. */
  readonly path?: string;
  /** The columns that the reader needs, by name or as `#3`. They pick the delimiter, sheet and header. */
  readonly wanted: readonly string[];
  /** For some wanted names, another that serves when no column has the first. */
  readonly fallbacks?: ReadonlyMap<string, string>;
  /** Whether a real TRUE or FALSE in a sheet is read as `true` or `false`. */
  readonly lowerCaseTruths?: boolean;
}

/** An open file. When it lacks wanted columns, it still opens with its likeliest header. */
export interface Table {
  readonly columns: readonly string[];
  /** For each column, whether the file itself declares it to be text. */
  readonly declaredText?: readonly boolean[];
  /** The line or row of the header, where there is one. */
  readonly headerLine: number | null;
  /** Can be read once. Memory stays flat as long as earlier batches are let go. */
  readonly batches: AsyncIterable<RecordBatch> | Iterable<RecordBatch>;
  /** What stands before the records in a file that holds some of them. */
  readonly head: Uint8Array;
  /** For delimited text, what it takes to read the records in other threads instead of through `batches`. */
  readonly delimited?: DelimitedText;
  /** For another kind of file that a back end can read by itself. */
  readonly fileKind?: 'json-lines' | 'json-array' | 'parquet';
  /** What was detected, in a few words for people. Final once every batch has been read. */
  describe(): string;
  /** Final once every batch has been read. */
  warnings(): Diagnostic[];
}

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

export function recordNumber(batch: Records, record: number, recordsBefore: number): number {
  return batch.number?.(record) ?? recordsBefore + record + 1;
}

export interface NumberedBatch {
  readonly batch: RecordBatch;
  readonly recordsBefore: number;
}

export async function* numberedBatches({ batches }: Pick<Table, 'batches'>): AsyncGenerator<NumberedBatch> {
  let recordsBefore = 0;
  for await (const batch of batches) {
    yield { batch, recordsBefore };
    recordsBefore += batch.count;
  }
}
