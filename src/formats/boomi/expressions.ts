import type { Expression } from '../../model/expression.js';

export function text(content: string): Expression {
  return { kind: 'text', text: content };
}

/** A call of one of Boomi's entries in the function table. */
export function call(name: string, ...parts: readonly Expression[]): Expression {
  return { kind: 'call', name: `boomi:${name}`, arguments: parts };
}
