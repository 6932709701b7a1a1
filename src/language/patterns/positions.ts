import { ACCENT, anchorHolds, EDGE, onlyOnLastLine, traitsAfter } from './anchors.js';
import type { CodePointCache } from './code-point-cache.js';
import { type CaseMode, fold } from './letter-case.js';
import type { Anchor } from './tree.js';

export const NO_MATCH = -1;

export function widthOf(codePoint: number): number {
  return codePoint > 0xffff ? 2 : 1;
}

export function previous(value: string, position: number): number {
  return position - (position > 1 ? widthOf(value.codePointAt(position - 2)!) : 1);
}

/** The position after the next character, if the set holds it. */
export function passMember(value: string, position: number, members: CodePointCache): number {
  if (position >= value.length) return NO_MATCH;
  const codePoint = value.codePointAt(position)!;
  return members.get(codePoint) === 1 ? position + widthOf(codePoint) : NO_MATCH;
}

/** Where the text that decides an anchor begins: the last character that is not an accent. */
export function contextStart(value: string, position: number, traits: CodePointCache): number {
  let start = position;
  while (start > 0) {
    start = previous(value, start);
    if (!(traits.get(value.codePointAt(start)!) & ACCENT)) break;
  }
  return start;
}

export function anchorHoldsAt(
  value: string,
  start: number,
  position: number,
  anchor: Anchor,
  traits: CodePointCache,
): boolean {
  const left = value.length - position;
  if (onlyOnLastLine(anchor) && left > (value.startsWith('\r\n', position) ? 2 : 1)) return false;
  let before = EDGE;
  for (let index = start; index < position;) {
    // A look-behind can stand between the two halves of a character.
    const codePoint = index + 1 < position ? value.codePointAt(index)! : value.charCodeAt(index);
    before = traitsAfter(before, traits.get(codePoint));
    index += widthOf(codePoint);
  }
  return anchorHolds(anchor, before, left > 0 ? traits.get(value.codePointAt(position)!) : EDGE);
}

/** How many units of the text between `from` and `to` recur at `position`. */
export function recurringLength(
  value: string,
  position: number,
  from: number,
  to: number,
  caseMode: CaseMode,
): number {
  let length = 0;
  while (from + length < to && position + length < value.length) {
    const wanted = value.codePointAt(from + length)!;
    const found = value.codePointAt(position + length)!;
    if (wanted !== found && fold(wanted, caseMode) !== fold(found, caseMode)) break;
    length += widthOf(wanted);
  }
  return length;
}
