import { parseFormula } from '../formula/parse.js';
import { isBlank } from '../model/blank.js';
import type { CheckLogic } from '../model/check.js';
import type { DecimalSign } from '../model/value-kind.js';
import type { CheckOptions, CheckType, Entry } from './check-type.js';

export const FORMULA_CHECK: CheckType = {
  name: 'Formula',
  options: [1],
  read(options) {
    const option = options.option(1);
    if (!isBlank(option.text)) return readFormula(option, options.settings.decimal, options);
    options.fault('missing-option', option.place, 'Type a formula in Option 1, such as LEN(value) > 2.');
    return { kind: 'fail' };
  },
};

/** The logic is used only if no fault was reported. */
export async function readFormula(
  { text, place }: Entry,
  decimal: DecimalSign,
  faults: Pick<CheckOptions, 'fault'>,
): Promise<CheckLogic> {
  const source = text.normalize('NFC');
  const parsed = await parseFormula(source);
  if ('expression' in parsed) return { kind: 'formula', source, expression: parsed.expression, decimal };
  faults.fault(parsed.code, place, parsed.message);
  return { kind: 'fail' };
}
