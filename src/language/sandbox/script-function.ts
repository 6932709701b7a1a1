import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import type { AnyNode, Program } from 'acorn';
import type { ScriptFunction } from './protocol.js';

const GIVEN = ['value', 'input1', 'row', 'output1'];
const WAYS_TO_GLOBALS = ['globalThis', 'eval', 'Function'];
const LAST = '$edqLastExpression';

/** As with `eval`, these leave no last expression unless one inside them runs. */
const CONTROL_FLOW = /^(If|For|ForIn|ForOf|While|DoWhile|Switch|Try|With|Labeled)Statement$/;

/**
 * Rewrites a script as a function that returns its verdict. `eval` would give the last expression without
 * this, but it allows no `return` and is many times slower. Throws when the script is not JavaScript.
 */
export function scriptFunction(source: string): ScriptFunction {
  const program = parseScript(source);
  const nodes = everyNode(program);
  const assigned = new Set(nodes.flatMap(assignedNames));
  const declared = new Set(program.body.flatMap(lexicalNames));

  // As parameters, variables that the script never declares start afresh on each record.
  const implicit = [...assigned].filter((name) => !(name in globalThis) && name !== 'arguments');
  const parameters = [...new Set([...GIVEN, ...implicit, LAST])].map((name, position) =>
    declared.has(name) ? `${LAST}${position}` : name,
  );
  const body = rewriteProgram(program, source);
  return {
    code: `(function (${parameters.join(', ')}) {${body}\n;return output1 !== void 0 ? output1 : ${LAST};})`,
    mayLeaveGlobals: implicit.length < assigned.size || nodes.some(reachesGlobals),
  };
}

function reachesGlobals(node: AnyNode): boolean {
  return (
    node.type === 'ThisExpression' || (node.type === 'Identifier' && WAYS_TO_GLOBALS.includes(node.name))
  );
}

function rewriteProgram(program: Program, source: string): string {
  const text = (node: AnyNode): string => source.slice(node.start, node.end);

  function rewrite(node: AnyNode, parent: AnyNode): string {
    if (node.type === 'ExpressionStatement') return ` ${LAST} = (${text(node.expression)});`;
    if (node.type === 'ReturnStatement') {
      const returned = node.argument ? text(node.argument) : 'void 0';
      return `return (${LAST} = (${returned})) !== void 0 ? ${LAST} : output1;`;
    }
    if (parent.type === 'TryStatement' && parent.finalizer === node) {
      return `{const ${LAST}Kept = ${LAST}; ${rewriteParts(node)} ${LAST} = ${LAST}Kept;}`;
    }
    // A label has to stay next to its loop.
    if (CONTROL_FLOW.test(node.type) && parent.type !== 'LabeledStatement') {
      return `{${LAST} = void 0; ${rewriteParts(node)}}`;
    }
    return /Statement$|^SwitchCase$|^CatchClause$/.test(node.type) ? rewriteParts(node) : text(node);
  }

  function rewriteParts(node: AnyNode): string {
    let rewritten = '';
    let at = node.start;
    for (const child of childrenOf(node)) {
      rewritten += source.slice(at, child.start) + rewrite(child, node);
      at = child.end;
    }
    return rewritten + source.slice(at, node.end);
  }

  const isStrict = program.body.some((node) => 'directive' in node && node.directive === 'use strict');
  return `${isStrict ? '"use strict";' : ''}${rewriteParts(program)}`;
}

/** Why this text is not JavaScript, if it is not. The script is compiled and never run. */
export function scriptFault(source: string): string | undefined {
  try {
    // The engine's own wording is clearer than the parser's, so it goes first.
    compileFunction(source, [], { filename: 'script' });
    scriptFunction(source);
    return undefined;
  } catch (error) {
    const { name, message, stack, loc } = error as Error & { loc?: { line: number } };
    if (name === 'RangeError') return 'The script is nested too deeply to be read. Simplify it.';
    const line = loc?.line ?? /^script:(\d+)/.exec(stack ?? '')?.[1] ?? 1;
    const problem = message.replace(/ \(\d+:\d+\)$/, '').slice(0, 200);
    return `The script has a JavaScript syntax error on line ${line}: ${problem}.`;
  }
}

function parseScript(source: string): Program {
  const { parse } = createRequire(import.meta.url)('acorn') as typeof import('acorn');
  return parse(source, { ecmaVersion: 'latest', allowReturnOutsideFunction: true, allowHashBang: false });
}

function childrenOf(node: AnyNode): AnyNode[] {
  return (Object.values(node) as unknown[])
    .flat()
    .filter((part): part is AnyNode => typeof part === 'object' && part !== null && 'type' in part)
    .sort((first, second) => first.start - second.start);
}

function everyNode(root: AnyNode): AnyNode[] {
  const nodes = [root];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}

/** The variables that this node itself assigns to. */
function assignedNames(node: AnyNode): string[] {
  if (
    node.type === 'AssignmentExpression' ||
    node.type === 'ForInStatement' ||
    node.type === 'ForOfStatement'
  )
    return namesInPattern(node.left);
  return node.type === 'UpdateExpression' ? namesInPattern(node.argument) : [];
}

/** The names that a statement declares with `let`, `const` or `class`. */
function lexicalNames(node: AnyNode): string[] {
  if (node.type === 'ClassDeclaration') return node.id ? [node.id.name] : [];
  if (node.type !== 'VariableDeclaration' || node.kind === 'var') return [];
  return node.declarations.flatMap(({ id }) => namesInPattern(id));
}

function namesInPattern(node: AnyNode): string[] {
  if (node.type === 'Identifier') return [node.name];
  if (node.type === 'Property') return namesInPattern(node.value);
  if (node.type === 'AssignmentPattern') return namesInPattern(node.left);
  const hasParts = ['ObjectPattern', 'ArrayPattern', 'RestElement'].includes(node.type);
  return hasParts ? childrenOf(node).flatMap(namesInPattern) : [];
}
