import type * as Chevrotain from 'chevrotain';
import { quote } from '../../../model/names.js';
import { FormulaFault } from './fault.js';
import { callNode, joinOperands, leafNode, type Node, operatorNode } from './nodes.js';
import { Tokenizer, type TokenTypes } from './tokens.js';

type Token = Chevrotain.IToken;

/** The library is an argument because it is loaded only for rules that have a formula. */
export function createParser(library: typeof Chevrotain): (source: string) => Node {
  const tokenizer = new Tokenizer(library);
  const { types } = tokenizer;

  class Parser extends library.EmbeddedActionsParser {
    constructor() {
      super(Object.values(types), { maxLookahead: 2 });
      this.performSelfAnalysis();
    }

    readonly expression: () => Node = this.RULE('expression', () => {
      const operands = [this.SUBRULE(this.operand)];
      const operators: Token[] = [];
      this.MANY(() => {
        operators.push(
          this.OR([{ ALT: () => this.CONSUME(types.sign) }, { ALT: () => this.CONSUME(types.operator) }]),
        );
        operands.push(this.SUBRULE2(this.operand));
      });
      return this.ACTION(() => joinOperands(operands, operators));
    });

    /** As in Excel, a sign binds tighter than any other operator, so -2^2 is 4. */
    private readonly operand: () => Node = this.RULE('operand', () => {
      const marks: Token[] = [];
      this.MANY(() => marks.push(this.CONSUME(types.sign)));
      marks.reverse();
      const primary = this.OR<Node>([
        { ALT: () => this.SUBRULE(this.call) },
        { ALT: () => this.SUBRULE(this.leaf) },
        { ALT: () => this.SUBRULE(this.group) },
      ]);
      this.MANY2(() => marks.push(this.CONSUME(types.percent)));
      return this.ACTION(() =>
        marks.reduce((node, mark) => (mark.image === '+' ? node : operatorNode(mark, [node])), primary),
      );
    });

    private readonly leaf: () => Node = this.RULE('leaf', () => {
      const token = this.OR([
        { ALT: () => this.CONSUME(types.text) },
        { ALT: () => this.CONSUME(types.number) },
        { ALT: () => this.CONSUME(types.column) },
        { ALT: () => this.CONSUME(types.name) },
      ]);
      return this.ACTION(() => leafNode(token));
    });

    private readonly group: () => Node = this.RULE('group', () => {
      this.CONSUME(types.open);
      const node = this.SUBRULE(this.expression);
      this.CONSUME(types.close);
      return this.ACTION(() => ({ ...node, comparison: false }));
    });

    private readonly call: () => Node = this.RULE('call', () => {
      const name = this.CONSUME(types.name);
      const parts: Node[] = [];
      const separators: Separator[] = [];
      this.CONSUME(types.open);
      this.OPTION(() => {
        parts.push(this.SUBRULE(this.expression));
        this.MANY(() => {
          const token = this.CONSUME(types.separator);
          this.ACTION(() => separators.push({ token, inNumber: isInNumber(this.LA(-1), token, this.LA(1)) }));
          parts.push(this.SUBRULE2(this.expression));
        });
      });
      this.CONSUME(types.close);
      return this.ACTION(() => {
        const node = callNode(name, parts);
        refuseCommaInNumber(name, parts, separators);
        return node;
      });
    });
  }

  const parser = new Parser();
  return (source) => {
    const tokens = tokenizer.tokenize(source);
    parser.input = tokens[0]?.image === '=' ? tokens.slice(1) : tokens;
    const node = parser.expression();
    if (parser.errors.length === 0) return node;
    const at = tokens.indexOf(parser.errors[0].token);
    if (at >= 0) throw new FormulaFault(tokens[at].startOffset, misplaced(tokens, at, types));
    throw new FormulaFault(source.trimEnd().length, 'The formula ends too soon. Add the missing value.');
  };
}

interface Separator {
  readonly token: Token;
  readonly inNumber: boolean;
}

const NUMBER_ADVICE =
  'In a formula, write a number with a point and without grouping, as in 1500.5. Put a space after a comma between two arguments.';

function isInNumber(before: Token, comma: Token, after: Token | undefined): boolean {
  return (
    comma.image === ',' &&
    [before, after].every((token) => token?.tokenType.name === 'number') &&
    before.startOffset + before.image.length + 1 === after?.startOffset
  );
}

/** `OR(ISBLANK(value), value < 1,500)` would otherwise have a third argument, 500, and always be TRUE. */
function refuseCommaInNumber(name: Token, parts: readonly Node[], separators: readonly Separator[]): void {
  const mixed = separators.some(({ token }) => token.image === ';');
  const splitsTest = (index: number): boolean =>
    /^(and|or)$/i.test(name.image) &&
    parts[index].comparison === true &&
    parts[index + 1].expression.kind === 'number';
  const comma = separators.find(({ inNumber }, index) => inNumber && (mixed || splitsTest(index)));
  if (comma !== undefined) throw new FormulaFault(comma.token.startOffset, NUMBER_ADVICE);
}

function misplaced(tokens: readonly Token[], at: number, types: TokenTypes): string {
  const [before, token] = [at > 0 ? tokens[at - 1] : undefined, tokens[at]];
  const pair = `${before?.image}${token.image}`;
  const word = token.image.toUpperCase();
  if (before !== undefined && isInNumber(before, token, tokens.at(at + 1))) return NUMBER_ADVICE;
  if (word === 'AND' || word === 'OR') return `${word} goes before its parts, as in ${word}(a > 0, b > 0).`;
  if (pair === '&&') return 'Write AND(a, b) for "a and b".';
  if (pair === '==') return 'Write a single = for "is equal to".';
  if (pair === '=>' || pair === '=<') return `Write ${token.image}= instead of ${pair}.`;
  const afterValue = [types.text, types.number, types.column, types.name, types.close, types.percent];
  if (before === undefined || !afterValue.includes(before.tokenType))
    return `A value is missing before ${quote(token.image)}. Add one, such as value, a number, or text in double quotes.`;
  if (before.tokenType === types.name && token.tokenType === types.name)
    return `An operator is missing before ${quote(token.image)}. If this is one column, write [${before.image} ${token.image}].`;
  return token.tokenType === types.separator
    ? `${quote(token.image)} belongs only between the arguments of a function. To require several things, write AND(a, b).`
    : `An operator or a comma is missing before ${quote(token.image)}.`;
}
