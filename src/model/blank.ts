const BLANK_CHARACTER = /[\p{White_Space}\p{Cc}\u200B\uFEFF]/u;

export function isBlankCharacter(codePoint: number): boolean {
  if (codePoint <= 0xa0) return codePoint <= 0x20 || codePoint >= 0x7f;
  return codePoint >= 0x1680 && BLANK_CHARACTER.test(String.fromCodePoint(codePoint));
}

/** Empty, or only white space and control characters. */
export function isBlank(value: string): boolean {
  for (let at = 0; at < value.length; at++) {
    if (!isBlankCharacter(value.charCodeAt(at))) return false;
  }
  return true;
}

export function trimBlanks(value: string): string {
  let start = 0;
  let end = value.length;
  while (start < end && isBlankCharacter(value.charCodeAt(start))) start++;
  while (end > start && isBlankCharacter(value.charCodeAt(end - 1))) end--;
  return value.slice(start, end);
}
