import type { IToken as Token } from 'chevrotain';
import type { Expression } from '../../../model/expression.js';
import { LIMITS } from '../../../model/limits.js';
import { counted, didYouMean, quote } from '../../../model/names.js';
import { parseDecimal } from '../../values/decimal.js';
import { FORMULA_FUNCTIONS } from '../functions/table.js';
import type { FormulaFunction } from '../functions/definition.js';
import { FormulaFault } from './fault.js';

/** An expression with what is needed only while it is being read. */
export interface Node {
  readonly expression: Expression;
  readonly offset: number;
  readonly depth: number;
  /** Whether it is a comparison with no brackets around it. */
  readonly comparison?: boolean;
}

const COMPARISONS = ['=', '<>', '<', '<=', '>', '>='];
/** From the tightest to the loosest. As in Excel, each groups from the left, `^` too. */
const PRECEDENCE = [['^'], ['*', '/'], ['+', '-'], ['&'], COMPARISONS];

export function leafNode(token: Token): Node {
  return { expression: leaf(token), offset: token.startOffset, depth: 0 };
}

function leaf({ image, tokenType, startOffset }: Token): Expression {
  if (tokenType.name === 'text') return { kind: 'text', text: image.slice(1, -1).replaceAll('""', '"') };
  if (tokenType.name === 'number') {
    const number = parseDecimal(image.replace(/\.(?!\d)/, ''), '.');
    if (!number) throw new FormulaFault(startOffset, 'This number has too many digits. Use a shorter one.');
    return { kind: 'number', digits: number.toString() };
  }
  const word = image.toUpperCase();
  if (word === 'TRUE' || word === 'FALSE') return { kind: 'boolean', value: word === 'TRUE' };
  return { kind: 'attribute', tag: word === 'VALUE' ? null : image };
}

export function operatorNode({ image, startOffset }: Token, parts: readonly Node[]): Node {
  const comparison = COMPARISONS.includes(image);
  if (comparison && parts[0].comparison && parts[1].expression.kind !== 'boolean') {
    const message = 'Comparisons cannot be chained. Join them with AND, as in AND(0 < value, value < 10).';
    throw new FormulaFault(startOffset, message);
  }
  const name = image === '-' && parts.length === 1 ? 'unary -' : image;
  return { ...branch(name, startOffset, parts), offset: Math.min(startOffset, parts[0].offset), comparison };
}

/** There is one operator between each operand and the next. */
export function joinOperands(operands: readonly Node[], operators: readonly Token[]): Node {
  for (const level of PRECEDENCE) {
    const joined = [operands[0]];
    operators = operators.filter((operator, index) => {
      const [last, right] = [joined.length - 1, operands[index + 1]];
      if (!level.includes(operator.image)) return joined.push(right);
      joined[last] = operatorNode(operator, [joined[last], right]);
      return false;
    });
    operands = joined;
  }
  return operands[0];
}

export function callNode(token: Token, parts: readonly Node[]): Node {
  const { image, startOffset } = token;
  if (/^(true|false)$/i.test(image) && parts.length === 0) return leafNode(token);
  const definition = FORMULA_FUNCTIONS.find(({ name }) => name === image.toUpperCase());
  if (definition === undefined) {
    const names = FORMULA_FUNCTIONS.map(({ name }) => name);
    const hint = didYouMean(image, names) || ` The functions are ${names.sort().join(', ')}.`;
    const message = `There is no function called ${quote(image)}.${hint}`;
    throw new FormulaFault(startOffset, message, 'unknown-function');
  }
  checkCount(definition, parts.length, startOffset);
  parts.forEach(({ expression, offset }, index) => {
    const literal = expression.kind === 'text' ? expression.text : undefined;
    const fault = literal === undefined ? undefined : definition.parameters.at(index)?.fault?.(literal);
    if (fault !== undefined) throw new FormulaFault(offset, fault);
  });
  return branch(definition.name, startOffset, parts);
}

function checkCount({ name, parameters, repeats }: FormulaFunction, count: number, offset: number): void {
  const least = parameters.filter(({ fallback }) => fallback === undefined).length;
  const most = repeats ? Infinity : parameters.length;
  if (count >= least && count <= most) return;
  const names = parameters.map((parameter, index) =>
    index < least ? parameter.name : `[${parameter.name}]`,
  );
  const range = repeats ? `at least ${least}` : `${least} or ${most}`;
  const wanted = least === most ? counted(least, 'argument') : `${range} argument${repeats ? '' : 's'}`;
  const usage = `${name}(${[...names, ...(repeats ? ['…'] : [])].join(', ')})`;
  throw new FormulaFault(offset, `${name} takes ${wanted}, but has ${count}. Write it as ${usage}.`);
}

function branch(name: string, offset: number, parts: readonly Node[]): Node {
  const depth = 1 + parts.reduce((most, part) => Math.max(most, part.depth), 0);
  if (depth > LIMITS.depth) throw tooDeep(offset);
  return {
    expression: { kind: 'call', name, arguments: parts.map((part) => part.expression) },
    offset,
    depth,
  };
}

export function tooDeep(offset: number): FormulaFault {
  const message = `The formula has brackets or operators more than ${LIMITS.depth} deep, which is the limit. Use SUM or CONCAT for a long chain, or split it into several checks.`;
  return new FormulaFault(offset, message, 'too-deep');
}
