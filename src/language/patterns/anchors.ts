import { contains, LINE_ENDS, properties } from './char-set.js';
import { CodePointCache } from './code-point-cache.js';
import { UNICODE_WORD } from './named-sets.js';
import type { Anchor } from './tree.js';

// Traits: all that an anchor needs to know about the character on one side of it.
export const EDGE = 1;
export const LINE_FEED = 2;
export const RETURN = 4;
const LINE_END = 8;
const WORD = 16;
const UNICODE = 32;
/** A letter or digit: the accents that follow it are part of its word. */
const BASE = 64;
export const ACCENT = 128;
/** Java's search for an accent's letter stops at a character of two UTF-16 units. */
const WIDE = 256;

const LETTER_OR_DIGIT = properties('L Nd');
const NON_SPACING_MARK = properties('Mn');

const lineTraits = new CodePointCache(
  (codePoint) =>
    (codePoint === 10 ? LINE_FEED : 0) |
    (codePoint === 13 ? RETURN : 0) |
    (contains(LINE_ENDS, codePoint) ? LINE_END : 0),
);

const allTraits = new CodePointCache((codePoint) => {
  const wide = codePoint > 0xffff;
  let traits = lineTraits.get(codePoint) | (codePoint === 0x5f ? WORD : 0);
  if (contains(LETTER_OR_DIGIT, codePoint)) traits |= wide ? WORD : WORD | BASE;
  if (contains(NON_SPACING_MARK, codePoint)) traits |= wide ? ACCENT | WIDE : ACCENT;
  return contains(UNICODE_WORD, codePoint) ? traits | UNICODE : traits;
});

/** Word traits cost Unicode look-ups and split the alphabet, so only boundaries get them. */
export function traitsFor(anchors: readonly Anchor[]): CodePointCache {
  return anchors.some((anchor) => anchor.endsWith('boundary')) ? allTraits : lineTraits;
}

/** The traits to the left of a position, once a character has been passed. */
export function traitsAfter(before: number, passed: number): number {
  const joinsWord = before & BASE && (passed & (ACCENT | WIDE)) === ACCENT;
  return (passed & ~(ACCENT | WIDE)) | (joinsWord ? WORD | BASE : 0);
}

export function onlyOnLastLine(anchor: Anchor): boolean {
  return anchor === 'last-line-end' || anchor === 'unix-last-line-end';
}

/** For the anchors that are `onlyOnLastLine`, the caller must check that nothing follows the break. */
export function anchorHolds(anchor: Anchor, before: number, after: number): boolean {
  const insideBreak = (before & RETURN) !== 0 && (after & LINE_FEED) !== 0;
  switch (anchor) {
    case 'start':
      return before === EDGE;
    case 'end':
      return after === EDGE;
    case 'line-start':
      return after !== EDGE && (before & (EDGE | LINE_END)) !== 0 && !insideBreak;
    case 'unix-line-start':
      return after !== EDGE && (before & (EDGE | LINE_FEED)) !== 0;
    case 'line-end':
    case 'last-line-end':
      return (after & (EDGE | LINE_END)) !== 0 && !insideBreak;
    case 'unix-line-end':
    case 'unix-last-line-end':
      return (after & (EDGE | LINE_FEED)) !== 0;
    case 'boundary':
    case 'no-boundary': {
      const wordAfter = (after & WORD) !== 0 || ((after & ACCENT) !== 0 && (before & BASE) !== 0);
      return (((before & WORD) !== 0) !== wordAfter) === (anchor === 'boundary');
    }
    case 'unicode-boundary':
    case 'no-unicode-boundary':
      return (((before ^ after) & UNICODE) !== 0) === (anchor === 'unicode-boundary');
  }
}
