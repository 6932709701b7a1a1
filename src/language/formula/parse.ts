import type { Expression } from '../../model/expression.js';
import { LIMITS } from '../../model/limits.js';
import { formatCount } from '../../model/names.js';
import { loadChevrotain } from '../../system/chevrotain.js';
import { FormulaFault } from './syntax/fault.js';
import type { Node } from './syntax/nodes.js';

type ParsedFormula =
  { readonly expression: Expression } | { readonly code: string; readonly message: string };

let parser: Promise<(source: string) => Node> | undefined;

async function loadParser(): Promise<(source: string) => Node> {
  const library = await loadChevrotain();
  return (await import('./syntax/grammar.js')).createParser(library);
}

/** Gives the expression, or the first fault. */
export async function parseFormula(source: string): Promise<ParsedFormula> {
  const parse = await (parser ??= loadParser());
  try {
    if (source.length <= LIMITS.formulaCharacters) return { expression: parse(source).expression };
    const message = `The formula is longer than ${formatCount(LIMITS.formulaCharacters)} characters, which is the limit. Split it into several checks, or use a List Check.`;
    throw new FormulaFault(LIMITS.formulaCharacters, message);
  } catch (error) {
    if (!(error instanceof FormulaFault)) throw error;
    return { code: error.code, message: error.describe(source) };
  }
}
