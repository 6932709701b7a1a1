import { CodePointCache } from '../../language/patterns/code-point-cache.js';
import type { Codec } from '../../sources/encoding/codec.js';

/** Marks, Hangul jamo, and the range of old scripts in which even letters compose. */
const COMPOSES = /\p{M}|[\u1100-\u11FF]|[\u{11000}-\u{16FFF}]/u;

const stability = new CodePointCache((codePoint) => {
  const character = String.fromCodePoint(codePoint);
  return Number(!COMPOSES.test(character) && character.normalize('NFC') === character);
});

/** Text made only of such characters is in form NFC as it stands. */
export function isStable(codePoint: number): boolean {
  return codePoint < 0x300 || stability.get(codePoint) === 1;
}

/** For a character outside ASCII that starts with this byte. */
export function sequenceLength(lead: number, codec: Codec): number {
  return codec.characters === undefined ? Math.clz32(~lead << 24) : 1;
}

/** The character outside ASCII that starts here, in sound text. */
export function codePointAt(bytes: Buffer, at: number, codec: Codec): number {
  if (codec.characters !== undefined) return codec.characters.charCodeAt(bytes[at]);
  const length = sequenceLength(bytes[at], codec);
  let codePoint = bytes[at] & (0x7f >> length);
  for (let next = 1; next < length; next++) codePoint = (codePoint << 6) | (bytes[at + next] & 0x3f);
  return codePoint;
}
