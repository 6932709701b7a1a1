export function codePointCount(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; count++) at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  return count;
}

/** The offset that lies this many code points after `start`, or the end of the text. */
export function offsetAfter(text: string, start: number, codePoints: number): number {
  let at = start;
  for (; codePoints > 0 && at < text.length; codePoints--) at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  return at;
}
