import { BOOMI_FUNCTIONS } from './boomi.js';
import { DATE_FUNCTIONS } from './dates.js';
import type { FormulaFunction } from './definition.js';
import { LOGIC_FUNCTIONS } from './logic.js';
import { NUMBER_FUNCTIONS } from './numbers.js';
import { OPERATORS } from './operators.js';
import { SEARCH_FUNCTIONS } from './search.js';
import { TEXT_FUNCTIONS } from './text.js';

/** Those that a formula can name. */
export const FORMULA_FUNCTIONS: readonly FormulaFunction[] = [
  ...LOGIC_FUNCTIONS,
  ...TEXT_FUNCTIONS,
  ...SEARCH_FUNCTIONS,
  ...NUMBER_FUNCTIONS,
  ...DATE_FUNCTIONS,
];

/** All that an expression can call, whichever format it came from. */
const CALLABLE = [...FORMULA_FUNCTIONS, ...OPERATORS, ...BOOMI_FUNCTIONS];

export function functionCalled(name: string): FormulaFunction {
  const definition = CALLABLE.find((candidate) => candidate.name === name);
  if (definition === undefined) throw new Error(`No function is called ${name}`);
  return definition;
}
