import type { Scanner } from './scanner.js';
import { LINE_BREAK, type Tree } from './tree.js';

const MAX_COUNT = 2 ** 31 - 1;

export function startsRepeat(character: string): boolean {
  return /[?*+{]/.test(character);
}

/** Reads the quantifier that follows `body`. */
export function parseRepeat(scanner: Scanner, body: Tree): Tree {
  const [min, max] = parseCounts(scanner);
  const lazy = scanner.eat('?');
  const possessive = !lazy && scanner.eat('+');
  const atomicRounds = body === LINE_BREAK || (possessive && body.kind !== 'set');
  const round: Tree = atomicRounds ? { kind: 'atomic', body } : body;
  const repeat: Tree = { kind: 'repeat', body: round, min, max, lazy };
  return possessive ? { kind: 'atomic', body: repeat } : repeat;
}

function parseCounts(scanner: Scanner): readonly [min: number, max: number] {
  const start = scanner.position;
  const sign = scanner.take();
  if (sign !== '{') return [sign === '+' ? 1 : 0, sign === '?' ? 1 : Infinity];
  const first = /\d/.test(scanner.peekRaw()) ? scanner.takeWhile(/\d/) : '';
  const second = scanner.eat(',') ? scanner.takeWhile(/\d/) : first;
  if (!first || !scanner.eat('}')) {
    scanner.fail(start, 'A { does not start a count', 'Write {3}, {3,} or {3,5}, or \\{ for a brace');
  }
  const [min, max] = [Number(first), second ? Number(second) : MAX_COUNT];
  if (Math.max(min, max) > MAX_COUNT) {
    scanner.fail(start, 'A count is too large', 'Leave the upper limit out, as in {3,}');
  }
  if (max < min) scanner.fail(start, 'A count runs backwards', 'Put the smaller number first');
  return [min, max === MAX_COUNT ? Infinity : max];
}
