// Where each array starts in the memory. kernel.ts makes its views from these, each up to the start of the next.

const WORD: usize = 4;
const BATCH_BYTES: usize = 1 << 20;
const BATCH_RECORDS: usize = 1 << 14;

/** A state is where its row starts in the table: a step for each byte, then at this place its verdict. */
export const VERDICT: i32 = 256;
/** With rows of a power of two, the steps on one byte would all compete for the same lines of the cache. */
export const ROW: i32 = 272;

export const BYTES: usize = 0;
export const MARKS: usize = BYTES + 2 * BATCH_BYTES;
export const OFFSETS: usize = MARKS + WORD * (BATCH_BYTES + 64);
export const ENDS: usize = OFFSETS + WORD * (1 << 20);
export const STARTS: usize = ENDS + WORD * BATCH_RECORDS;
export const SIZES: usize = STARTS + WORD * (BATCH_RECORDS + 64);
export const VERDICTS: usize = SIZES + WORD * (BATCH_RECORDS + 64);
export const MISSED: usize = VERDICTS + WORD * BATCH_RECORDS;
export const SETS: usize = MISSED + WORD * BATCH_RECORDS;
export const LENGTHS: usize = SETS + WORD * BATCH_RECORDS;
export const WIDE_STEPS: usize = LENGTHS + WORD * 16384;
export const TABLE: usize = WIDE_STEPS + WORD * 4 * 16384;
export const END: usize = TABLE + WORD * ROW * 16384;

memory.grow(i32(END >> 16) + 1);

export const QUOTE: i32 = 0x22;

export function byteAt(at: i32): i32 {
  return load<u8>(at, BYTES);
}
