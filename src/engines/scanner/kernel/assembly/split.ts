import { byteAt, BYTES, ENDS, MARKS, OFFSETS, QUOTE } from './layout';

const LF: i32 = 0x0a;
const CR: i32 = 0x0d;

/** The marks are the positions of the delimiters, quotes and line breaks, in order. */
let markCount: i32 = 0;
let nextMark: i32 = 0;

function markAt(index: i32): i32 {
  return load<i32>(index << 2, MARKS);
}

function isLineBreak(byte: i32): bool {
  return byte === LF || byte === CR;
}

/** A bit for each of 16 bytes. */
function marked(at: i32, delimiter: v128): u64 {
  const bytes = v128.load(at, BYTES);
  const breaks = v128.or(i8x16.eq(bytes, i8x16.splat(i8(LF))), i8x16.eq(bytes, i8x16.splat(i8(CR))));
  const others = v128.or(i8x16.eq(bytes, delimiter), i8x16.eq(bytes, i8x16.splat(i8(QUOTE))));
  return i8x16.bitmask(v128.or(breaks, others));
}

/** The last mark is a line break, so a walk along them cannot overrun, and the byte after it lies before `end`. */
export function mark(end: i32, delimiter: i32): void {
  const lanes = i8x16.splat(i8(delimiter));
  let count = 0;
  for (let at = 0; at + 64 < end; at += 64) {
    let found =
      marked(at, lanes) |
      (marked(at + 16, lanes) << 16) |
      (marked(at + 32, lanes) << 32) |
      (marked(at + 48, lanes) << 48);
    for (; found !== 0; found &= found - 1) store<i32>(count++ << 2, at + i32(ctz(found)), MARKS);
  }
  while (count > 0 && !isLineBreak(byteAt(markAt(count - 1)))) count--;
  markCount = count;
  nextMark = 0;
}

function mayBeEmpty(start: i32, end: i32, delimiter: i32): bool {
  for (let at = start; at < end; at++) if (byteAt(at) > QUOTE && byteAt(at) !== delimiter) return false;
  return true;
}

/**
 * Finds the fields of the records from `from` on that lie on one line, have this width and are quoted by the
 * book. It stops at any other row, and returns how many it took.
 */
export function splitPlain(from: i32, delimiter: i32, width: i32, most: i32): i32 {
  while (nextMark < markCount && markAt(nextMark) < from) nextMark++;
  let next = nextMark;
  let start = from;
  let field = 0;
  let count = 0;
  while (next < markCount && count < most) {
    const lastField = field + width;
    let at = start - 1;
    let byte = delimiter;
    while (byte === delimiter && field < lastField) {
      const fieldStart = at + 1;
      store<i32>(field++ << 2, fieldStart, OFFSETS);
      at = markAt(next++);
      byte = byteAt(at);
      if (byte === QUOTE && at !== fieldStart) return count;
      // Each round passes a quoted stretch; a doubled quote ends one and opens the next.
      while (byte === QUOTE) {
        while (byteAt(markAt(next)) === delimiter) next++;
        if (byteAt(markAt(next)) !== QUOTE || markAt(next + 1) !== markAt(next) + 1) return count;
        at = markAt(next + 1);
        byte = byteAt(at);
        next += 2;
      }
    }
    if (field !== lastField || !isLineBreak(byte) || mayBeEmpty(start, at, delimiter)) break;
    start = at + 1;
    store<i32>(field++ << 2, start, OFFSETS);
    if (byte === CR && byteAt(start) === LF) {
      start++;
      next++;
    }
    store<i32>(count++ << 2, start, ENDS);
    nextMark = next;
  }
  return count;
}
