import type * as Chevrotain from 'chevrotain';
import { LIMITS } from '../../../model/limits.js';
import { quote } from '../../../model/names.js';
import { FormulaFault } from './fault.js';
import { tooDeep } from './nodes.js';

const PATTERNS = {
  space: /[\s\u200B]+/y,
  text: /"(?:[^"]|"")*"(?!")/y,
  number: /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?(?![\p{L}\d_.])/iuy,
  column: /\[(?:[^[\]]|\[[^[\]]*\])+\]/y,
  name: /[\p{L}_][\p{L}\p{M}\p{N}_.]*/uy,
  sign: /[+-]/y,
  operator: /<>|<=|>=|[*/^&=<>]/y,
  percent: /%/y,
  open: /\(/y,
  close: /\)/y,
  separator: /[,;]/y,
};

export type TokenTypes = Readonly<Record<keyof typeof PATTERNS, Chevrotain.TokenType>>;

const STRAY_ADVICE: readonly (readonly [RegExp, string])[] = [
  [/^"/, 'This quotation mark is never closed. Add " after the text, and double any " within it.'],
  [
    /^[“”„‘’«»']/,
    'Put text between straight double quotes, as in "GB". Curly and single quotes will not do.',
  ],
  [/^\[/, 'Put the name of a column between [ and ], as in [Order Date].'],
  [/^!=|^≠/, 'Write <> for "is not equal to".'],
  [/^[≤≥]/, 'Write <= or >= instead.'],
  [/^\|/, 'Write OR(a, b) for "a or b".'],
  [/^[−–—]/, 'This dash is not a minus sign. Type - instead.'],
  [/^[$:!]/, 'A formula cannot refer to cells or ranges. Name a column instead, as in [Order Date].'],
  [/^\{/, 'A formula has no lists in braces. Write OR(value = "a", value = "b"), or use a List Check.'],
  [
    /^#/,
    'This looks like an error that Excel showed in place of a formula. Type the formula again, as text.',
  ],
  [/^\d/, 'This is not a number. If it is a column, put its name in square brackets, as in [2nd Line].'],
];

/** Read as arithmetic, it would equal no date, and a condition on it would skip every record. */
const BARE_DATE = /^(?:(?:19|20)\d\d([-/])[01]?\d\1[0-3]?\d|[0-3]?\d([-/])[0-3]?\d\2(?:19|20)\d\d)(?![\d.])/;

export class Tokenizer {
  readonly types: TokenTypes;
  private readonly lexer: Chevrotain.Lexer;

  constructor({ createToken, Lexer }: typeof Chevrotain) {
    // Given as functions, since the lexer would drop the flag that Unicode classes need.
    const types = Object.entries(PATTERNS).map(([name, pattern]) =>
      createToken({
        name,
        pattern: (text, offset) => Object.assign(pattern, { lastIndex: offset }).exec(text),
        line_breaks: false,
        ...(name === 'space' && { group: Lexer.SKIPPED }),
      }),
    );
    this.types = Object.fromEntries(types.map((type) => [type.name, type])) as TokenTypes;
    this.lexer = new Lexer(types, { positionTracking: 'onlyOffset', recoveryEnabled: false });
  }

  /** The brackets of the result are balanced, and shallow enough for the parser's stack. */
  tokenize(source: string): Chevrotain.IToken[] {
    const { tokens, errors } = this.lexer.tokenize(source);
    if (errors.length > 0) throw strayCharacter(source, errors[0].offset);
    const open: number[] = [];
    for (const { image, startOffset } of tokens) {
      if (BARE_DATE.test(source.slice(startOffset))) {
        const message =
          'A date needs double quotes, with the year first, as in "2024-12-31". If this is arithmetic, put spaces around its signs.';
        throw new FormulaFault(startOffset, message);
      }
      if (image === '(' && open.push(startOffset) > LIMITS.depth) throw tooDeep(startOffset);
      if (image === ')' && open.pop() === undefined)
        throw new FormulaFault(startOffset, 'This bracket closes nothing. Remove it, or add ( before it.');
    }
    if (open.length === 0) return tokens;
    throw new FormulaFault(open[open.length - 1], 'This bracket is never closed. Add ) where it should end.');
  }
}

function strayCharacter(source: string, offset: number): FormulaFault {
  const rest = source.slice(offset);
  const advice = STRAY_ADVICE.find(([pattern]) => pattern.test(rest))?.[1];
  return new FormulaFault(
    offset,
    advice ??
      `A formula cannot have ${quote([...rest][0])} here. Put text in double quotes, and the name of a column in square brackets.`,
  );
}
