import { filterNamed } from './filters.js';
import { attributeOf, itemOf, sliceOf } from './members.js';
import { calculate, COMPARISONS } from './operators.js';
import type { Scope } from './scope.js';
import { type Applied, table } from './signature.js';
import { testNamed } from './tests.js';
import type { Tokens } from './tokens.js';
import {
  Callable,
  fail,
  isNumeric,
  isTruthy,
  keyOf,
  type Keywords,
  Missing,
  metered,
  spend,
  tuple,
  typeName,
  type Value,
} from './value.js';

export type Expression = (scope: Scope) => Value;
type Arguments = (scope: Scope) => [Value[], Keywords];

const CONSTANTS = table<Value>({
  true: true,
  True: true,
  false: false,
  False: false,
  none: null,
  None: null,
});

/** From the loosest to the tightest. */
const ARITHMETIC = [['+', '-'], ['~'], ['*', '/', '//', '%'], ['**']];

/** Values with commas between them make a tuple. */
export function readTuple(tokens: Tokens, read = readExpression): Expression {
  const items = [read(tokens)];
  if (tokens.key() !== ',') return items[0];
  while (tokens.skip(',') && ![')', '}}', '%}'].includes(tokens.key())) items.push(read(tokens));
  return (scope) => metered(tuple(items.map((item) => item(scope))));
}

export function readExpression(tokens: Tokens): Expression {
  return tokens.nested(() => {
    const value = readLogic(tokens);
    if (!tokens.skip('if')) return value;
    const condition = readLogic(tokens);
    const other = tokens.skip('else') ? readExpression(tokens) : () => new Missing();
    return (scope) => (isTruthy(condition(scope)) ? value(scope) : other(scope));
  });
}

export function readLogic(tokens: Tokens, word = 'or'): Expression {
  const operands: Expression[] = [];
  do operands.push(word === 'or' ? readLogic(tokens, 'and') : readComparison(tokens));
  while (tokens.skip(word));
  if (operands.length === 1) return operands[0];
  return (scope) => {
    let value: Value = null;
    for (const operand of operands) if (isTruthy((value = operand(scope))) === (word === 'or')) break;
    return value;
  };
}

function readComparison(tokens: Tokens): Expression {
  if (tokens.skip('not')) {
    const operand = tokens.nested(() => readComparison(tokens));
    return (scope) => !isTruthy(operand(scope));
  }
  const first = readArithmetic(tokens, 0);
  const links: [(left: Value, right: Value) => boolean, Expression][] = [];
  for (;;) {
    const link = [...COMPARISONS].find(([symbol]) => tokens.skip(...symbol.split(' ')));
    if (!link) break;
    links.push([link[1], readArithmetic(tokens, 0)]);
  }
  if (links.length === 0) return first;
  return (scope) => {
    let left = first(scope);
    return links.every(([holds, right]) => holds(left, (left = right(scope))));
  };
}

function readArithmetic(tokens: Tokens, level: number): Expression {
  if (level === ARITHMETIC.length) return readFilters(tokens, readSigned(tokens));
  let result = readArithmetic(tokens, level + 1);
  while (ARITHMETIC[level].includes(tokens.key())) {
    const [left, operator, right] = [result, tokens.next(), readArithmetic(tokens, level + 1)];
    result = (scope) => metered(calculate(operator, left(scope), right(scope)));
  }
  return result;
}

function readSigned(tokens: Tokens): Expression {
  if (!['-', '+'].includes(tokens.key())) return readPostfix(tokens);
  const [sign, operand] = [tokens.next(), tokens.nested(() => readSigned(tokens))];
  return (scope) => {
    const value = operand(scope);
    return isNumeric(value)
      ? calculate('*', value, BigInt(`${sign}1`))
      : fail(`it puts ${sign} before ${typeName(value)}`);
  };
}

export function readFilters(tokens: Tokens, subject: Expression): Expression {
  for (let result = subject; ;) {
    const operand = result;
    const apply =
      (applied: Applied, values: Arguments): Expression =>
      (scope) =>
        metered(applied(metered(operand(scope)), ...values(scope)));
    if (tokens.skip('|')) result = apply(filterNamed(tokens.name()), readArguments(tokens));
    else if (tokens.skip('is')) {
      const [isNegated, test] = [tokens.skip('not'), testNamed(tokens.name())];
      const isBare =
        tokens.peek().kind === 'symbol'
          ? ['[', '{'].includes(tokens.key())
          : !['else', 'or', 'and', 'if'].includes(tokens.key());
      const bare = isBare ? readPostfix(tokens) : undefined;
      result = apply(
        (...values) => test(...values) !== isNegated,
        bare ? (scope) => [[bare(scope)], new Map()] : readArguments(tokens),
      );
    } else return result;
  }
}

function readArguments(tokens: Tokens): Arguments {
  const [positional, keywords]: [Expression[], [string, Expression][]] = [[], []];
  if (tokens.skip('('))
    tokens.list(')', () => {
      const name = tokens.key();
      if (tokens.skip(name, '=')) keywords.push([name, readExpression(tokens)]);
      else positional.push(readExpression(tokens));
    });
  return (scope) => [
    positional.map((value) => value(scope)),
    new Map(keywords.map(([name, value]) => [name, value(scope)])),
  ];
}

function readPostfix(tokens: Tokens): Expression {
  for (let result = readPrimary(tokens); ;) {
    const subject = result;
    if (tokens.skip('.')) {
      const name = /^\d+$/.test(tokens.peek().value) ? BigInt(tokens.next()) : tokens.name();
      result = (scope) =>
        typeof name === 'string' ? attributeOf(subject(scope), name) : itemOf(subject(scope), name);
    } else if (tokens.skip('[')) {
      const parts: Expression[] = [];
      do parts.push([':', ']'].includes(tokens.key()) ? () => null : readExpression(tokens));
      while (tokens.skip(':'));
      tokens.expect(']');
      result = (scope) => {
        const [whole, keys] = [subject(scope), parts.map((part) => part(scope))];
        return keys.length === 1 ? itemOf(whole, keys[0]) : sliceOf(whole, keys);
      };
    } else if (tokens.key() === '(') {
      const values = readArguments(tokens);
      result = (scope) => {
        const callee = subject(scope);
        return callee instanceof Callable
          ? metered(callee.call(...values(scope)))
          : fail(`it calls ${typeName(callee)}`);
      };
    } else return result;
  }
}

function readPrimary(tokens: Tokens): Expression {
  const read = readAtom(tokens);
  return (scope) => {
    spend();
    return read(scope);
  };
}

function readAtom(tokens: Tokens): Expression {
  const { kind } = tokens.peek();
  if (kind === 'name') {
    const name = tokens.next();
    const constant = CONSTANTS.get(name);
    if (constant !== undefined) return () => constant;
    tokens.names.add(name);
    return (scope) => scope.read(name);
  }
  if (kind === 'number') {
    const digits = tokens.next().replaceAll('_', '');
    const number = metered(/^\d+$/.test(digits) ? BigInt(digits) : Number(digits));
    return () => number;
  }
  if (kind === 'text') {
    let text = '';
    while (tokens.peek().kind === 'text') text += tokens.next();
    return () => text;
  }
  if (tokens.skip('[')) {
    const items = tokens.list(']', () => readExpression(tokens));
    return (scope) => items.map((item) => item(scope));
  }
  if (tokens.skip('{')) {
    const pairs = tokens.list('}', () => {
      const key = readExpression(tokens);
      tokens.expect(':');
      return [key, readExpression(tokens)];
    });
    return (scope) => new Map(pairs.map(([key, value]) => [keyOf(key(scope)), value(scope)]));
  }
  if (tokens.skip('(', ')')) return () => tuple([]);
  if (!tokens.skip('(')) tokens.unexpected('a value');
  const inner = readTuple(tokens);
  tokens.expect(')');
  return inner;
}
