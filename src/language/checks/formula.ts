import { isBlank } from '../../model/blank.js';
import type { CheckLogic, DecimalSign } from '../../model/check.js';
import { type Expression, tagsOf } from '../../model/expression.js';
import { shorten } from '../../model/names.js';
import { conditionWords, isUnwritten } from '../formula/condition-words.js';
import { parseFormula } from '../formula/parse.js';
import type { CheckDefinition, CheckType, Claim, Entry, NamedCheck, Wording } from './check-type.js';
import { formulaSql } from './sql/formula-sql.js';
import { unsure } from './sql/sure-sql.js';

declare module '../../model/check.js' {
  interface CheckLogics {
    formula: { source: string; expression: Expression; decimal: DecimalSign };
  }
}

export const FORMULA_CHECK: NamedCheck = {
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
  faults: Pick<CheckDefinition, 'fault'>,
): Promise<CheckLogic> {
  const source = text.normalize('NFC');
  const parsed = await parseFormula(source);
  if ('expression' in parsed) return { kind: 'formula', source, expression: parsed.expression, decimal };
  faults.fault(parsed.code, place, parsed.message);
  return { kind: 'fail' };
}

function conditionClaim(expression: Expression, columnFor: Wording['columnFor'], longest: number): Claim {
  const denied = expression.kind === 'call' && expression.name === 'NOT';
  const words = conditionWords(denied ? expression.arguments[0] : expression, columnFor);
  return { verb: 'satisfy', rest: `this condition: ${shorten(words, longest)}`, denied };
}

export const FORMULA: CheckType<'formula'> = {
  names: [FORMULA_CHECK],
  describe: ({ source, expression }, { check, columnFor, longest }) =>
    isUnwritten(check)
      ? conditionClaim(expression, columnFor, longest)
      : { verb: 'satisfy', rest: `the formula ${shorten(source.trim(), longest)}` },
  tags: ({ expression }) => tagsOf(expression),
  judgesBlanks: true,
  sql: (logic, subject) => unsure(formulaSql(logic, subject)),
};
