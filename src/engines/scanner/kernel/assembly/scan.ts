import {
  byteAt,
  BYTES,
  LENGTHS,
  MARKS,
  MISSED,
  OFFSETS,
  QUOTE,
  SETS,
  SIZES,
  STARTS,
  TABLE,
  VERDICT,
  VERDICTS,
} from './layout';
import { wideStep } from './wide-steps';

const MISS: i32 = 0;
const BLANK: i32 = 1;

function step(state: i32, column: i32): i32 {
  return load<i32>((state + column) << 2, TABLE);
}

function isSpace(byte: i32): bool {
  return byte <= 0x20 || byte === 0x7f;
}

/** Notes the start and size of each value of a column, without its quotes. One that was not loaded has size -1. */
function findValues(column: i32, width: i32, count: i32, trim: bool): void {
  for (let record = 0, field = column; record < count; record++, field += width + 1) {
    let start = load<i32>(field << 2, OFFSETS);
    let end = max(start, load<i32>((field + 1) << 2, OFFSETS) - 1);
    if (usize(end) >= MARKS - BYTES) {
      start = 0;
      end = -1;
    }
    if (byteAt(start) === QUOTE && start + 1 < end) {
      start++;
      end--;
    }
    if (trim) {
      while (start < end && isSpace(byteAt(start))) start++;
      while (start < end && isSpace(byteAt(end - 1))) end--;
    }
    store<i32>(record << 2, start, STARTS);
    store<i32>(record << 2, end - start, SIZES);
  }
  v128.store(count << 2, i32x4.splat(0), STARTS);
  v128.store(count << 2, i32x4.splat(0), SIZES);
}

/** Each step waits for the one before, so four values go side by side. One that has ended stays where it is. */
function runFour(first: i32, record: i32): void {
  const at = record << 2;
  const startA = load<i32>(at, STARTS);
  const startB = load<i32>(at, STARTS + 4);
  const startC = load<i32>(at, STARTS + 8);
  const startD = load<i32>(at, STARTS + 12);
  const sizeA = load<i32>(at, SIZES);
  const sizeB = load<i32>(at, SIZES + 4);
  const sizeC = load<i32>(at, SIZES + 8);
  const sizeD = load<i32>(at, SIZES + 12);
  let a = first;
  let b = first;
  let c = first;
  let d = first;
  let done = 0;
  for (const least = min(min(sizeA, sizeB), min(sizeC, sizeD)); done < least; done++) {
    a = step(a, byteAt(startA + done));
    b = step(b, byteAt(startB + done));
    c = step(c, byteAt(startC + done));
    d = step(d, byteAt(startD + done));
  }
  for (const most = max(max(sizeA, sizeB), max(sizeC, sizeD)); done < most; done++) {
    a = select(step(a, byteAt(startA + done)), a, done < sizeA);
    b = select(step(b, byteAt(startB + done)), b, done < sizeB);
    c = select(step(c, byteAt(startC + done)), c, done < sizeC);
    d = select(step(d, byteAt(startD + done)), d, done < sizeD);
  }
  v128.store(at, i32x4(a, b, c, d), VERDICTS);
}

/** For a value with bytes outside ASCII. If every step is known, it notes the state and the length in characters. */
function runWide(first: i32, record: i32, isUtf8: bool): void {
  let at = load<i32>(record << 2, STARTS);
  const end = at + load<i32>(record << 2, SIZES);
  let state = first;
  let length = 0;
  for (; at < end && state !== MISS; length++) {
    const byte = byteAt(at);
    const size = byte >= 0x80 && isUtf8 ? min(4, clz(~byte << 24)) : 1;
    state =
      byte < 0x80 ? step(state, byte) : wideStep(state, load<u32>(at, BYTES) & (u32(-1) >> (32 - 8 * size)));
    at += size;
  }
  if (state === MISS || end < 0) return;
  store<i32>(record << 2, state, VERDICTS);
  store<i32>(record << 2, length, SIZES);
}

/**
 * Runs the automaton that starts in state `first` over one column, and writes a verdict for each record. It lists
 * the records whose value was not loaded or needs a step that is not in the table, and returns their number.
 */
export function scanColumn(
  column: i32,
  width: i32,
  count: i32,
  first: i32,
  longest: i32,
  trim: bool,
  isUtf8: bool,
): i32 {
  findValues(column, width, count, trim);
  for (let record = 0; record < count; record += 4) runFour(first, record);
  let missed = 0;
  for (let record = 0; record < count; record++) {
    if (load<i32>(record << 2, VERDICTS) === MISS) runWide(first, record, isUtf8);
    const state = load<i32>(record << 2, VERDICTS);
    const size = load<i32>(record << 2, SIZES);
    if (state === MISS || size < 0) {
      store<i32>(missed++ << 2, record, MISSED);
    } else {
      const verdict = step(state, VERDICT);
      const ofLength = load<i32>(min(size, longest) << 2, LENGTHS);
      store<i32>(record << 2, select(verdict, verdict | ofLength, verdict & BLANK), VERDICTS);
    }
  }
  return missed;
}

/** Turns a word of bits for each record into, for each bit in turn, `words` words that hold a bit for each record. */
export function gatherBits(words: i32, bitCount: i32): void {
  for (let bit = 0; bit < bitCount; bit++) {
    for (let word = 0; word < words; word++) {
      let bits = 0;
      for (let record = 0; record < 32; record += 4) {
        const verdicts = v128.load(((word << 5) + record) << 2, VERDICTS);
        bits |= i32x4.bitmask(i32x4.shl(verdicts, 31 - bit)) << record;
      }
      store<i32>((bit * words + word) << 2, bits, SETS);
    }
  }
}
