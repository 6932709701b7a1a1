import type { CaseMode } from './letter-case.js';

/** The pattern cannot be used. The message is a sentence for its author. */
export class PatternSyntaxError extends Error {}

const MAX_DEPTH = 100;

/** A cursor over a pattern's characters, with the flags in force there. It gives '' at the end. */
export class Scanner {
  position = 0;
  flags = '';
  private depth = 0;
  private readonly lastWide: number;
  private readonly characters: string[] = [];
  private readonly origins: number[] = [];

  /** Like Java, rewrites `\Q…\E` as escapes before anything else is read. */
  constructor(source: string) {
    const written = [...source];
    let quoteStart = -1;
    for (let index = 0; index < written.length; index++) {
      const origin = index;
      let text = written[index];
      const escaped = text === '\\' ? (written[index + 1] ?? '') : '';
      if (escaped === (quoteStart < 0 ? 'Q' : 'E')) {
        index++;
        quoteStart = quoteStart < 0 ? index + 1 : -1;
        continue;
      }
      if (quoteStart < 0) text += escaped && written[++index];
      else if (index === quoteStart && /\d/.test(text)) text = `\\x3${text}`;
      else if (text < '\x80' && !/[\da-z]/i.test(text)) text = `\\${text}`;
      for (const character of text) {
        this.characters.push(character);
        this.origins.push(origin);
      }
    }
    this.origins.push(written.length - 1);
    this.lastWide = this.characters.findLastIndex((character) => character.length > 1);
  }

  has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  get caseMode(): CaseMode {
    if (!this.has('i')) return 'exact';
    return this.has('u') ? 'unicode' : 'ascii';
  }

  /** Looks ahead without passing over the spaces and comments that `(?x)` allows. */
  peekRaw(offset = 0): string {
    return this.characters[this.position + offset] ?? '';
  }

  takeRaw(): string {
    const character = this.peekRaw();
    if (character) this.position++;
    return character;
  }

  peek(): string {
    while (this.has('x') && /[ \t-\r#]/.test(this.peekRaw())) {
      if (this.takeRaw() !== '#') continue;
      const stops = this.has('d') ? '\0\n' : '\0\n\r\x85\u2028\u2029';
      while (this.peekRaw() && !stops.includes(this.peekRaw())) this.position++;
    }
    return this.peekRaw();
  }

  take(): string {
    this.peek();
    return this.takeRaw();
  }

  eat(character: string): boolean {
    if (this.peek() !== character) return false;
    this.position++;
    return true;
  }

  takeWhile(allowed: RegExp, most = Infinity): string {
    let text = '';
    while (text.length < most && allowed.test(this.peek())) text += this.takeRaw();
    return text;
  }

  hasWideCharacterFrom(position: number): boolean {
    return this.lastWide >= position;
  }

  nested<Result>(start: number, read: () => Result): Result {
    if (++this.depth > MAX_DEPTH) {
      this.fail(start, `Brackets are nested more than ${MAX_DEPTH} deep`, 'Simplify the pattern');
    }
    const result = read();
    this.depth--;
    return result;
  }

  fail(position: number, problem: string, remedy: string): never {
    const place = `at character ${this.origins[position] + 1} of the pattern`;
    throw new PatternSyntaxError(`${problem}, ${place}. ${remedy}.`);
  }
}
