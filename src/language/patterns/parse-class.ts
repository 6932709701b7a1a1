import { type CharSet, complement, intersection, union } from './char-set.js';
import { literalSet, rangeSet } from './letter-case.js';
import { parseEscape } from './parse-escape.js';
import type { Scanner } from './scanner.js';

/** Reads `[…]`, whose opening bracket is already taken. */
export function parseClass(scanner: Scanner): CharSet {
  const start = scanner.position - 1;
  return scanner.nested(start, () => {
    const negated = scanner.peekRaw() === '^' && scanner.eat('^');
    const set = intersection(parseOperands(scanner, start).map(union));
    return negated ? complement(set) : set;
  });
}

/** The members on each side of `&&`. Java's results for a stray `&` are accidents, so it is refused. */
function parseOperands(scanner: Scanner, start: number): CharSet[][] {
  let members: CharSet[] = [];
  const operands = [members];
  let onlyClasses = true;
  const refuseAmpersand = (): never =>
    scanner.fail(
      scanner.position,
      'An & is out of place',
      'Put characters on both sides of &&, or write \\& for an ampersand',
    );
  for (;;) {
    const character = scanner.peek();
    if (!character) {
      scanner.fail(start, 'A [ is never closed', 'Add the missing ], or write \\[ for a bracket');
    }
    if (character === ']' && (members.length > 0 || operands.length > 1)) {
      if (members.length === 0) refuseAmpersand();
      scanner.take();
      return operands;
    }
    if (character === '&' && scanner.peekRaw(1) === '&') {
      if (members.length === 0) refuseAmpersand();
      scanner.position += 2;
      operands.push((members = []));
      onlyClasses = true;
    } else if (scanner.eat('[')) {
      members.push(parseClass(scanner));
    } else {
      const beforeComment = scanner.has('x') && /[\s#]/.test(scanner.peekRaw(1));
      const afterOperator = operands.length > 1 && onlyClasses;
      if (character === '&' && (beforeComment || afterOperator)) refuseAmpersand();
      members.push(parseRange(scanner));
      onlyClasses = false;
    }
  }
}

function parseRange(scanner: Scanner): CharSet {
  const start = scanner.position;
  const from = parseMember(scanner, scanner.peekRaw(2) === '-');
  if (typeof from !== 'number') return from;
  if (scanner.peek() !== '-' || ['[', ']', ''].includes(scanner.peekRaw(1))) {
    return literalSet(from, scanner.caseMode, false);
  }
  scanner.take();
  const to = parseMember(scanner, true);
  if (typeof to === 'number' && to >= from) return rangeSet(from, to, scanner.caseMode);
  return scanner.fail(
    start,
    'A range does not run from a lower character to a higher one',
    'Swap its ends, or write \\- for a hyphen',
  );
}

function parseMember(scanner: Scanner, inRange: boolean): number | CharSet {
  const character = scanner.take();
  if (character !== '\\') return character.codePointAt(0) ?? -1;
  // At an end of a range, \v keeps its old meaning of a vertical tab.
  return inRange && scanner.peekRaw() === 'v' && scanner.eat('v') ? 0x0b : parseEscape(scanner);
}
