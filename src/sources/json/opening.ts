import { MIB } from '../../model/limits.js';
import type { JsonRecord } from './json-records.js';

const SAMPLE_BYTES = MIB;

export interface Opening {
  /** The first records, which show the columns. */
  readonly sample: readonly JsonRecord[];
  /** Whether there are no others. */
  readonly whole: boolean;
  /** All the records, those of the sample included. */
  readonly stream: AsyncIterable<JsonRecord[]>;
}

/** Reads until a record starts beyond the sample, or the records end. */
export async function readOpening(
  source: AsyncGenerator<JsonRecord[], void> | Generator<JsonRecord[], void>,
): Promise<Opening> {
  const batches: JsonRecord[][] = [];
  const isSample = ({ offset }: JsonRecord): boolean => offset - batches[0][0].offset < SAMPLE_BYTES;
  while (batches.at(-1)?.every(isSample) ?? true) {
    const next = await source.next();
    if (next.done) break;
    batches.push(next.value);
  }
  const sample = batches.flat().filter(isSample);
  async function* all(): AsyncGenerator<JsonRecord[], void> {
    yield* batches;
    yield* source;
  }
  return { sample, whole: sample.length === batches.flat().length, stream: all() };
}
