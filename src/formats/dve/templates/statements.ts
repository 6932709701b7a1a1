import { type Expression, readExpression, readFilters, readLogic, readTuple } from './expression.js';
import { printValue } from './print.js';
import { namespaces, Scope } from './scope.js';
import { table, takes } from './signature.js';
import type { Tokens } from './tokens.js';
import { Callable, fail, isTruthy, itemsOf, type Key, Missing, metered, spend, type Value } from './value.js';

type Block = (scope: Scope) => string;
type Target = (scope: Scope, value: Value) => void;

/** Stops before a tag that starts with one of `enders`. */
export function readBlock(tokens: Tokens, ...enders: string[]): Block {
  const parts: Block[] = [];
  while (!(tokens.key() === '{%' && enders.includes(tokens.key(1)))) {
    if (tokens.peek().kind === 'end') {
      if (enders.length > 0) fail(`a block is never closed. Add {% ${enders[0]} %}`);
      break;
    }
    parts.push(tokens.nested(() => readPart(tokens)));
  }
  return (scope) => {
    let text = '';
    for (const part of parts) text += metered(part(scope));
    return text;
  };
}

function readPart(tokens: Tokens): Block {
  if (tokens.skip('{{')) {
    const value = readTuple(tokens);
    tokens.expect('}}');
    return (scope) => printValue(value(scope));
  }
  if (!tokens.skip('{%')) {
    const data = tokens.next();
    return () => data;
  }
  const name = tokens.name();
  const read =
    TAGS.get(name) ??
    fail(`{% ${name} %} cannot be used here. The tags are ${[...TAGS.keys()].join(', ')} and raw`);
  const block = read(tokens);
  tokens.expect('%}');
  return block;
}

function readBody(tokens: Tokens, ...enders: string[]): Block {
  tokens.expect('%}');
  return readBlock(tokens, ...enders);
}

function readEnd(tokens: Tokens, ender: string): Block {
  const body = readBody(tokens, ender);
  tokens.skip('{%', ender);
  return body;
}

const readElse = (tokens: Tokens, ender: string): Block =>
  !tokens.skip('{%', ender) && tokens.skip('{%', 'else') ? readEnd(tokens, ender) : () => '';

function readIf(tokens: Tokens): Block {
  const branches: [Expression, Block][] = [];
  do branches.push([readTuple(tokens), readBody(tokens, 'endif', 'elif', 'else')]);
  while (tokens.skip('{%', 'elif'));
  const other = readElse(tokens, 'endif');
  return (scope) => (branches.find(([condition]) => isTruthy(condition(scope)))?.[1] ?? other)(scope);
}

function readTarget(tokens: Tokens): Target {
  const targets: Target[] = [];
  do targets.push(readOneTarget(tokens));
  while (tokens.skip(','));
  if (targets.length === 1) return targets[0];
  return (scope, value) => {
    const items = itemsOf(value);
    if (items.length !== targets.length) fail(`it gives ${items.length} values to ${targets.length} names`);
    targets.forEach((target, index) => target(scope, items[index]));
  };
}

function readOneTarget(tokens: Tokens): Target {
  if (tokens.skip('(')) {
    const inner = tokens.nested(() => readTarget(tokens));
    tokens.expect(')');
    return inner;
  }
  const name = tokens.name();
  if (!tokens.skip('.')) return (scope, value) => scope.set(name, value);
  const field = tokens.name();
  return (scope, value) => {
    const owner = scope.read(name);
    if (!(owner instanceof Map) || !namespaces.has(owner))
      fail(`it sets a field of ${name}, which is not a namespace`);
    owner.set(field, value);
  };
}

function loopState(items: readonly Value[], index: number): Value {
  const left = items.length - index;
  return new Map<Key, Value>([
    ['index', BigInt(index + 1)],
    ['index0', BigInt(index)],
    ['revindex', BigInt(left)],
    ['revindex0', BigInt(left - 1)],
    ['first', index === 0],
    ['last', left === 1],
    ['length', BigInt(items.length)],
    ['previtem', index > 0 ? items[index - 1] : new Missing()],
    ['nextitem', left > 1 ? items[index + 1] : new Missing()],
    ['cycle', new Callable((values) => values[index % values.length] ?? null)],
  ]);
}

function readFor(tokens: Tokens): Block {
  const target = readTarget(tokens);
  tokens.expect('in');
  const source = readTuple(tokens, readLogic);
  const condition = tokens.skip('if') ? readExpression(tokens) : undefined;
  const [body, other] = [readBody(tokens, 'endfor', 'else'), readElse(tokens, 'endfor')];
  return (scope) => {
    const scopeOf = (item: Value): Scope => {
      const inner = new Scope(scope);
      spend(100);
      target(inner, item);
      return inner;
    };
    const items = itemsOf(source(scope)).filter((item) => !condition || isTruthy(condition(scopeOf(item))));
    const texts = items.map((item, index) => {
      const inner = scopeOf(item);
      inner.set('loop', loopState(items, index));
      return body(inner);
    });
    return items.length > 0 ? texts.join('') : other(scope);
  };
}

function readSet(tokens: Tokens): Block {
  const target = readTarget(tokens);
  const value = tokens.skip('=') ? readTuple(tokens) : readCaptured(tokens);
  return (scope) => {
    target(scope, value(scope));
    return '';
  };
}

function readCaptured(tokens: Tokens): Expression {
  const filtered = readFilters(tokens, (scope) => body(new Scope(scope)));
  const body: Block = readEnd(tokens, 'endset');
  return filtered;
}

function readWith(tokens: Tokens): Block {
  const values: [Target, Expression][] = [];
  while (tokens.key() !== '%}') {
    const target = readOneTarget(tokens);
    tokens.expect('=');
    values.push([target, readExpression(tokens)]);
    tokens.skip(',');
  }
  const body = readEnd(tokens, 'endwith');
  return (scope) => {
    const inner = new Scope(scope);
    for (const [target, value] of values) target(inner, value(scope));
    return body(inner);
  };
}

function readMacro(tokens: Tokens): Block {
  const name = tokens.name();
  tokens.expect('(');
  const parameters = tokens.list(')', (): [string, Expression] => {
    const parameter = tokens.name();
    return [parameter, tokens.skip('=') ? readExpression(tokens) : () => new Missing(parameter)];
  });
  const body = readEnd(tokens, 'endmacro');
  return (scope) => {
    const defaults = Object.fromEntries(parameters.map(([parameter, value]) => [parameter, value(scope)]));
    const run = takes(defaults, (inner: Scope, ...values) => {
      spend(100 * values.length ** 2);
      Object.keys(defaults).forEach((parameter, index) => inner.set(parameter, values[index]));
      return body(inner);
    });
    scope.set(name, new Callable((positional, keywords) => run(new Scope(scope), positional, keywords)));
    return '';
  };
}

const TAGS = table({ if: readIf, for: readFor, set: readSet, with: readWith, macro: readMacro });
