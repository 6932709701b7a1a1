import { ANY, complement, LINE_ENDS, range } from './char-set.js';
import { literalSet } from './letter-case.js';
import { parseClass } from './parse-class.js';
import { parseEscape } from './parse-escape.js';
import { parseRepeat, startsRepeat } from './parse-repeat.js';
import { PatternSyntaxError, Scanner } from './scanner.js';
import {
  type Anchor,
  hasAtomicRounds,
  isMeasurable,
  lengthOf,
  LINE_BREAK,
  type Look,
  setTree,
  someNode,
  type Tree,
} from './tree.js';

/** As much as an Excel cell holds. */
const MAX_LENGTH = 32_767;
const MAX_LOOK_BEHIND = 2 ** 30;

/** Throws a PatternSyntaxError for what Java rejects, and for what cannot be given its meaning. */
export function parsePattern(source: string): Tree {
  return parseWithGroups(source).tree;
}

export interface ParsedPattern {
  readonly tree: Tree;
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
}

export function parseWithGroups(source: string): ParsedPattern {
  if (source.length > MAX_LENGTH) {
    throw new PatternSyntaxError(
      'The pattern is longer than 32,767 characters. Split it into a list of shorter patterns.',
    );
  }
  return new Parser(new Scanner(source)).parse();
}

const anchorTree = (anchor: Anchor): Tree => ({ kind: 'anchor', anchor });

class Parser {
  private groupCount = 0;
  private readonly groupNames = new Map<string, number>();
  private readonly references: { readonly group: number; readonly start: number }[] = [];
  /** Repeated groups that match no text: what Java keeps of them is not consistent. */
  private readonly emptyGroups = new Set<number>();

  constructor(private readonly scanner: Scanner) {}

  parse(): ParsedPattern {
    const { scanner } = this;
    const tree = this.choice();
    if (scanner.peek()) {
      scanner.fail(scanner.position, 'A ) closes nothing', 'Remove it, or write \\) for a bracket');
    }
    for (const { group, start } of this.references) {
      if (group > this.groupCount) {
        scanner.fail(
          start,
          `There is no group ${group} to refer to`,
          'Put ( ) round the part that must recur',
        );
      }
      if (this.emptyGroups.has(group)) {
        scanner.fail(
          start,
          'A reference to a repeated group that can be empty is not supported',
          'Make the group match at least one character',
        );
      }
    }
    return { tree, groupCount: this.groupCount, groupNames: this.groupNames };
  }

  private choice(): Tree {
    const parts = [this.sequence()];
    while (this.scanner.eat('|')) parts.push(this.sequence());
    return parts.length === 1 ? parts[0] : { kind: 'choice', parts };
  }

  private sequence(): Tree {
    const { scanner } = this;
    const parts: Tree[] = [];
    let run: number[] = [];
    let { caseMode } = scanner;
    const endRun = (): void => {
      for (const literal of run) parts.push(setTree(literalSet(literal, caseMode, run.length > 1)));
      run = [];
      caseMode = scanner.caseMode;
    };
    while (!['', '|', ')'].includes(scanner.peek())) {
      const atom = this.atom();
      const repeated = atom !== undefined && startsRepeat(scanner.peek());
      if (typeof atom === 'number' && !repeated) {
        run.push(atom);
        continue;
      }
      endRun();
      const part = typeof atom === 'number' ? setTree(literalSet(atom, caseMode, false)) : atom;
      if (part) parts.push(repeated ? this.repeat(part) : part);
    }
    endRun();
    return { kind: 'sequence', parts };
  }

  private repeat(body: Tree): Tree {
    const tree = parseRepeat(this.scanner, body);
    const repeat = tree.kind === 'atomic' ? tree.body : tree;
    if (repeat.kind === 'repeat' && repeat.max > 0 && lengthOf(body)[0] === 0) {
      if (hasAtomicRounds(repeat) || (repeat.body.kind === 'atomic' && repeat.max > 1)) {
        someNode(body, (node) => {
          if (node.kind === 'capture') this.emptyGroups.add(node.group);
          return false;
        });
      }
    }
    return tree;
  }

  /** A literal comes back as its code point, and a group that only sets flags as nothing. */
  private atom(): Tree | number | undefined {
    const { scanner } = this;
    const start = scanner.position;
    const character = scanner.take();
    if (startsRepeat(character)) {
      scanner.fail(
        start,
        `There is nothing for ${character} to repeat`,
        `Write \\${character} for the character itself, or .* for any text`,
      );
    }
    switch (character) {
      case '(':
        return scanner.nested(start, () => this.group(start));
      case '[':
        return setTree(parseClass(scanner));
      case '\\':
        return this.escape(start);
      case '.':
        return setTree(scanner.has('s') ? ANY : complement(scanner.has('d') ? range(10) : LINE_ENDS));
      case '^':
        return scanner.has('m') ? this.lineAnchor('line-start') : anchorTree('start');
      case '$':
        return this.lineAnchor(scanner.has('m') ? 'line-end' : 'last-line-end');
      default:
        return character.codePointAt(0);
    }
  }

  private lineAnchor(anchor: 'line-start' | 'line-end' | 'last-line-end'): Tree {
    return anchorTree(this.scanner.has('d') ? `unix-${anchor}` : anchor);
  }

  private escape(start: number): Tree | number {
    const { scanner } = this;
    if (!/[1-9AbBGkRzZ]/.test(scanner.peekRaw())) {
      const meaning = parseEscape(scanner);
      return typeof meaning === 'number' ? meaning : setTree(meaning);
    }
    const letter = scanner.takeRaw();
    const boundary = scanner.has('U') ? 'unicode-boundary' : 'boundary';
    switch (letter) {
      case 'A':
      case 'G':
        return anchorTree('start');
      case 'z':
        return anchorTree('end');
      case 'Z':
        return this.lineAnchor('last-line-end');
      case 'b':
        if (scanner.peek() !== '{' || scanner.peekRaw(1) !== 'g') return anchorTree(boundary);
        return scanner.fail(start, '\\b{g} is not supported', 'Use \\b for the edge of a word');
      case 'B':
        return anchorTree(`no-${boundary}`);
      case 'R':
        return LINE_BREAK;
      default: {
        const group = letter === 'k' ? this.namedGroup(start) : this.numberedGroup(Number(letter));
        this.references.push({ group, start });
        return { kind: 'reference', group, caseMode: scanner.caseMode };
      }
    }
  }

  /** A further digit belongs to the number only if that many groups have been opened. */
  private numberedGroup(group: number): number {
    const digit = this.scanner.peek();
    const longer = group * 10 + Number(digit);
    if (!/\d/.test(digit) || longer > this.groupCount) return group;
    this.scanner.take();
    return this.numberedGroup(longer);
  }

  private namedGroup(start: number): number {
    const group = this.scanner.eat('<') ? this.groupNames.get(this.groupName(start)) : undefined;
    return (
      group ??
      this.scanner.fail(start, '\\k names no earlier group', 'Write (?<name>…) first, then \\k<name>')
    );
  }

  private groupName(start: number): string {
    const name = this.scanner.takeWhile(/[\da-z]/i);
    if (/^[a-z]/i.test(name) && this.scanner.eat('>')) return name;
    return this.scanner.fail(
      start,
      'A group name is faulty',
      'Use only A to Z and digits, starting with a letter, as in (?<year>…)',
    );
  }

  private group(start: number): Tree | undefined {
    const { scanner } = this;
    const outerFlags = scanner.flags;
    const body = (): Tree => {
      const tree = this.choice();
      if (!scanner.eat(')')) {
        scanner.fail(start, 'A ( is never closed', 'Add the missing ), or write \\( for a bracket');
      }
      scanner.flags = outerFlags;
      return tree;
    };
    if (!scanner.eat('?')) return { kind: 'capture', group: ++this.groupCount, body: body() };
    const sign = /[=!<>]/.test(scanner.peekRaw()) ? scanner.takeRaw() : '';
    if (sign === '>') return { kind: 'atomic', body: body() };
    if (sign === '<' && /[=!]/.test(scanner.peek())) return this.lookBehind(start, body);
    if (sign === '<') {
      const name = this.groupName(start);
      if (this.groupNames.has(name)) scanner.fail(start, `Two groups are named ${name}`, 'Rename one');
      this.groupNames.set(name, ++this.groupCount);
      return { kind: 'capture', group: this.groupCount, body: body() };
    }
    if (sign) return { kind: 'look', behind: false, negated: sign === '!', body: body() };
    this.flags();
    if (scanner.eat(')')) return undefined;
    if (scanner.eat(':')) return body();
    return scanner.fail(
      start,
      'What follows (? is unknown or not supported',
      'Use (?:…), (?<name>…), a look-around, or the flags i, d, m, s, u, x and U',
    );
  }

  private flags(): void {
    const { scanner } = this;
    const readFlags = (on: boolean): void => {
      while (/[idmsuxU]/.test(scanner.peek())) {
        for (const flag of scanner.take().replace('U', 'Uu')) {
          scanner.flags = scanner.flags.replace(flag, '') + (on ? flag : '');
        }
      }
    };
    readFlags(true);
    if (scanner.eat('-')) readFlags(false);
  }

  private lookBehind(start: number, readBody: () => Tree): Look {
    const { scanner } = this;
    const negated = scanner.take() === '!';
    const body = readBody();
    if (!isMeasurable(body) || lengthOf(body)[1] > MAX_LOOK_BEHIND) {
      scanner.fail(
        start,
        'A look-behind has no longest length',
        'Replace * or + by a count such as {0,50}, and leave out back-references and repeated groups',
      );
    }
    const behind = scanner.hasWideCharacterFrom(start) ? 'code-points' : 'units';
    return { kind: 'look', behind, negated, body };
  }
}
