import { createRequire } from 'node:module';
import type { AnyNode, Program } from 'acorn';

export function parseScript(source: string): Program {
  const { parse } = createRequire(import.meta.url)('acorn') as typeof import('acorn');
  return parse(source, { ecmaVersion: 'latest', allowReturnOutsideFunction: true, allowHashBang: false });
}

export function childrenOf(node: AnyNode): AnyNode[] {
  return (Object.values(node) as unknown[])
    .flat()
    .filter((part): part is AnyNode => typeof part === 'object' && part !== null && 'type' in part)
    .sort((first, second) => first.start - second.start);
}

export function everyNode(root: AnyNode): AnyNode[] {
  const nodes = [root];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}

/** The variables that this node itself assigns to. */
export function assignedNames(node: AnyNode): string[] {
  switch (node.type) {
    case 'AssignmentExpression':
    case 'ForInStatement':
    case 'ForOfStatement':
      return namesInPattern(node.left);
    case 'UpdateExpression':
      return namesInPattern(node.argument);
    default:
      return [];
  }
}

/** The names that a statement declares with `let`, `const` or `class`. */
export function lexicalNames(node: AnyNode): string[] {
  if (node.type === 'ClassDeclaration') return node.id ? [node.id.name] : [];
  if (node.type !== 'VariableDeclaration' || node.kind === 'var') return [];
  return node.declarations.flatMap(({ id }) => namesInPattern(id));
}

function namesInPattern(node: AnyNode): string[] {
  switch (node.type) {
    case 'Identifier':
      return [node.name];
    case 'Property':
      return namesInPattern(node.value);
    case 'AssignmentPattern':
      return namesInPattern(node.left);
    case 'ObjectPattern':
    case 'ArrayPattern':
    case 'RestElement':
      return childrenOf(node).flatMap(namesInPattern);
    default:
      return [];
  }
}
