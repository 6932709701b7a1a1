import { type CharSet, characters, complement, properties, VERTICAL_SPACE } from './char-set.js';
import { namedSet, UNICODE_WORD } from './named-sets.js';
import type { Scanner } from './scanner.js';

const CONTROLS: Readonly<Record<string, number>> = { a: 7, e: 27, f: 12, n: 10, r: 13, t: 9 };
const HEX_DIGIT = /[\da-f]/i;

const SHORTHANDS: Readonly<Record<string, readonly [plain: CharSet, unicode?: CharSet]>> = {
  d: [characters('0-9'), properties('Nd')],
  s: [characters(' \t-\r'), properties('White_Space')],
  w: [characters('0-9A-Z_a-z'), UNICODE_WORD],
  h: [characters(' \t\xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000')],
  v: [VERTICAL_SPACE],
};

/** Reads an escape that stands for a code point or a set. The backslash is already taken. */
export function parseEscape(scanner: Scanner): number | CharSet {
  const start = scanner.position - 1;
  const letter = scanner.takeRaw();
  if (!letter) scanner.fail(start, 'Nothing follows the \\', 'Write \\\\ for a backslash');
  if (!/[\dA-Za-z]/.test(letter)) return letter.codePointAt(0)!;
  const small = letter.toLowerCase();
  if (small === 'p' || small in SHORTHANDS) {
    const [plain, unicode = plain] = SHORTHANDS[small] ?? [parseProperty(scanner, start)];
    const set = scanner.has('U') ? unicode : plain;
    return letter === small ? set : complement(set);
  }
  switch (letter) {
    case '0':
      return parseOctal(scanner, start);
    case 'x':
      return parseHex(scanner, start);
    case 'u':
      return parseUtf16(scanner, start);
    case 'c':
      if (scanner.peek()) return scanner.take().codePointAt(0)! ^ 64;
      return scanner.fail(start, 'Nothing follows \\c', 'Add a letter, as in \\cM');
    case 'N':
      return scanner.fail(start, '\\N{name} is not supported', 'Write the character itself');
    case 'X':
      return scanner.fail(start, '\\X is not supported', 'For a letter and its accents write \\P{M}\\p{M}*');
    default:
      return (
        CONTROLS[letter] ??
        scanner.fail(
          start,
          `\\${letter} has no meaning here`,
          'Remove the backslash, or write \\\\ for a real one',
        )
      );
  }
}

function parseProperty(scanner: Scanner, start: number): CharSet {
  let name = scanner.take();
  if (name === '{') {
    scanner.peek();
    for (name = ''; scanner.peekRaw() !== '}'; name += scanner.takeRaw()) {
      if (!scanner.peekRaw()) scanner.fail(start, '\\p{ is never closed', 'Add the missing }');
    }
    scanner.takeRaw();
  }
  return (
    namedSet(name, scanner.has('i'), scanner.has('U')) ??
    scanner.fail(
      start,
      `The character property ${JSON.stringify(name.slice(0, 60))} is unknown or not supported`,
      'Use a name such as \\p{L}, \\p{Alpha} or \\p{IsLatin}, or a range such as [\\u0370-\\u03FF]',
    )
  );
}

function parseOctal(scanner: Scanner, start: number): number {
  const digits = scanner.takeWhile(/[0-7]/, scanner.peek() <= '3' ? 3 : 2);
  if (!digits) scanner.fail(start, '\\0 needs a digit from 0 to 7', 'Write it as in \\011');
  return parseInt(digits, 8);
}

function parseHex(scanner: Scanner, start: number): number {
  const braced = scanner.eat('{');
  const digits = scanner.takeWhile(HEX_DIGIT, braced ? Infinity : 2);
  const codePoint = parseInt(digits, 16);
  if (codePoint <= 0x10ffff && (braced ? scanner.eat('}') : digits.length === 2)) return codePoint;
  return scanner.fail(start, '\\x needs a character code', 'Write it as in \\xE9 or \\x{20AC}');
}

function parseUtf16(scanner: Scanner, start: number): number {
  const readUnit = (): number => {
    const digits = scanner.takeWhile(HEX_DIGIT, 4);
    if (digits.length === 4) return parseInt(digits, 16);
    return scanner.fail(start, '\\u needs four hexadecimal digits', 'Write it as in \\u00E9');
  };
  const first = readUnit();
  const afterFirst = scanner.position;
  if (first >= 0xd800 && first <= 0xdbff && scanner.eat('\\') && scanner.eat('u')) {
    const joined = String.fromCharCode(first, readUnit()).codePointAt(0)!;
    if (joined > 0xffff) return joined;
  }
  scanner.position = afterFirst;
  return first;
}
