import type { RunContext } from '../engines/program.js';
import { isValueLogic, otherTags, valueTest } from '../language/checks/check-types.js';
import { compileFormula } from '../language/formula/compile.js';
import { SlowPatternError } from '../language/patterns/pattern.js';
import { parseDecimal } from '../language/values/decimal.js';
import { isBlank, trimBlanks } from '../model/blank.js';
import type { CheckLogic, DecimalSign } from '../model/check.js';
import { type Clock, readClock } from '../model/clock.js';
import type { Diagnostic } from '../model/error.js';
import { quote, quoteAll } from '../model/names.js';
import { toNfc } from '../model/nfc.js';
import type { Rule } from '../model/rule-set.js';
import type { Tally } from './tally.js';

interface ValueSettings {
  readonly trim: boolean;
  readonly decimal: DecimalSign;
}

type Setting = keyof ValueSettings;

/** What might be set otherwise, the least first. */
const CHANGES: readonly (readonly Setting[])[] = [['trim'], ['decimal'], ['trim', 'decimal']];

/** The sign in `1,234` may as well separate thousands, and the other setting would then misread the number. */
const MAYBE_THOUSANDS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

interface Cure {
  readonly ruleId: string;
  readonly change: readonly Setting[];
  /** A value that fails without the change. */
  readonly value: string;
}

/** Names the setting under which a rule that fails at least half of its values would pass most of its examples. */
export function warnOfSettings(input: string, tally: Tally, context: RunContext): Diagnostic[] {
  const { decimal, trim } = context.ruleSet;
  if (decimal === undefined) return [];
  const cures = context.rules.flatMap((rule, at) => {
    if (tally.failed[at] < tally.passed[at]) return [];
    const values = (tally.examples.get(rule.id) ?? []).flatMap(({ value }) => value ?? []);
    return cureOf(rule, values, { decimal, trim }, readClock(context.now)) ?? [];
  });
  const warning = (setting: Setting, code: string, fault: string, advice: string): Diagnostic[] => {
    const own = cures.filter(({ change }) => change.includes(setting));
    if (own.length === 0) return [];
    const ids = own.map(({ ruleId }) => ruleId);
    const message =
      `Values ${fault}, such as ${quote(own[0].value)}, fail the rule${ids.length > 1 ? 's' : ''} ${quoteAll(ids, 5)}. ` +
      `${advice}, or change ${setting} on the Settings sheet.`;
    return [{ code, message, place: input }];
  };
  const sign = otherSign(decimal);
  return [
    ...warning(
      'trim',
      'padded-values',
      'with spaces around them',
      'If those are only padding, add --set trim=yes',
    ),
    ...warning(
      'decimal',
      'other-decimal-sign',
      `with a decimal ${sign === ',' ? 'comma' : 'point'}`,
      `If this file writes its numbers so, add --set "decimal=${sign}"`,
    ),
  ];
}

const otherSign = (sign: DecimalSign): DecimalSign => (sign === '.' ? ',' : '.');

function cureOf(rule: Rule, values: readonly string[], now: ValueSettings, clock: Clock): Cure | undefined {
  const calls = (value: string, setting: Setting): boolean =>
    setting === 'trim'
      ? !now.trim && !isBlank(value) && trimBlanks(value) !== value
      : parseDecimal(value, now.decimal) === undefined &&
        parseDecimal(value, otherSign(now.decimal)) !== undefined &&
        !MAYBE_THOUSANDS.test(trimBlanks(value));
  for (const change of CHANGES) {
    const cured = values.filter(
      (value) => change.every((setting) => calls(value, setting)) && isCured(rule, value, now, change, clock),
    );
    if (cured.length > 0 && cured.length * 2 >= values.length)
      return { ruleId: rule.id, change, value: cured[0] };
  }
  return undefined;
}

function isCured(
  { checks }: Rule,
  value: string,
  now: ValueSettings,
  change: readonly Setting[],
  clock: Clock,
): boolean {
  const verdicts = ({ trim, decimal }: ValueSettings): (boolean | undefined)[] =>
    checks.map(({ logic }) =>
      passes(
        'decimal' in logic ? { ...logic, decimal } : logic,
        toNfc(trim ? trimBlanks(value) : value),
        clock,
      ),
    );
  const changed = {
    trim: now.trim || change.includes('trim'),
    decimal: change.includes('decimal') ? otherSign(now.decimal) : now.decimal,
  };
  if (verdicts(changed).includes(false)) return false;
  // These cannot be tried on one value, but padding fails any lookup, and the wrong sign any arithmetic.
  const untried = change.includes('decimal') ? 'formula' : 'lookup';
  return verdicts(now).some(
    (passed, at) => passed === false || (!passed && checks[at].logic.kind === untried),
  );
}

/** Undefined for a check that needs more than the value. */
function passes(logic: CheckLogic, value: string, clock: Clock): boolean | undefined {
  try {
    if (isValueLogic(logic)) return valueTest(logic)(value, 'text', clock);
    if (logic.kind !== 'formula' || otherTags(logic).length > 0) return undefined;
    const formula = compileFormula(logic.expression, logic.decimal);
    return formula.verdict({ texts: [value], kinds: ['text'], clock }) === true;
  } catch (error) {
    if (error instanceof SlowPatternError) return false;
    throw error;
  }
}
