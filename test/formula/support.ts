import { compileFormula } from '../../dist/language/formula/compile.js';
import { parseFormula } from '../../dist/language/formula/parse.js';
import { readClock } from '../../dist/model/clock.js';

/** The formula's result as text, and its verdict, for these attributes. */
export async function evaluate(source, row = {}, { decimal = '.', kind = 'text' } = {}) {
  const parsed = await parseFormula(source);
  if (!parsed.expression) throw new Error(parsed.message);
  const formula = compileFormula(parsed.expression, decimal);
  const inputs = {
    texts: formula.tags.map((tag) => row[tag ?? 'value']),
    kinds: formula.tags.map(() => kind),
    clock: readClock(new Date('2026-06-15T12:00:00Z')),
  };
  return { text: formula.text(inputs), verdict: formula.verdict(inputs) };
}
