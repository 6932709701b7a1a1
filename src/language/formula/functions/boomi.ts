import { parseDecimal } from '../../values/decimal.js';
import { BOOMI_TEXT_FUNCTIONS } from './boomi-text.js';
import { BOOMI_VALUE_FUNCTIONS } from './boomi-values.js';
import { eager, type FormulaFunction } from './definition.js';
import { anything, text } from './parameters.js';

const TEXT = text('text');

function operator(name: string, holds: (left: string, right: string) => boolean): FormulaFunction {
  return eager(name, [TEXT, TEXT], holds);
}

function order(left: string, right: string): number {
  const first = parseDecimal(left);
  const second = first && parseDecimal(right);
  if (first && second) return first.compare(second);
  return left < right ? -1 : Number(left > right);
}

const BOOMI_OPERATORS = [
  operator('EQUAL', (left, right) => left === right),
  operator('NOT_EQUAL', (left, right) => left !== right),
  operator('LESS_THAN', (left, right) => order(left, right) < 0),
  operator('GREATER_THAN', (left, right) => order(left, right) > 0),
  operator('LESS_OR_EQUAL', (left, right) => order(left, right) <= 0),
  operator('GREATER_OR_EQUAL', (left, right) => order(left, right) >= 0),
  operator('CONTAINS', (left, right) => left.includes(right)),
  operator('NOT_CONTAINS', (left, right) => !left.includes(right)),
  operator('STARTS_WITH', (left, right) => left.startsWith(right)),
  eager('IS_EMPTY', [TEXT], (value) => value === ''),
  eager('IS_NOT_EMPTY', [TEXT], (value) => value !== ''),
  eager('default', [anything('field'), TEXT], (value, otherwise) => (value === '' ? otherwise : value)),
];

/** The prefix keeps them apart from the names that a formula can spell. */
export const BOOMI_FUNCTIONS: readonly FormulaFunction[] = [
  ...BOOMI_OPERATORS,
  ...BOOMI_TEXT_FUNCTIONS,
  ...BOOMI_VALUE_FUNCTIONS,
].map((definition) => ({ ...definition, name: `boomi:${definition.name}` }));
