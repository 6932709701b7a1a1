import { isValueLogic, skipWhenBlank } from '../../language/checks/check-types.js';
import { compileFormula } from '../../language/formula/compile.js';
import type { Check, CheckLogic } from '../../model/check.js';
import { readClock } from '../../model/clock.js';
import { type Expression, tagsOf } from '../../model/expression.js';
import { nameKey } from '../../model/names.js';
import type { Condition, Rule } from '../../model/rule-set.js';
import { mayMeet, noValueMeets } from './value-search.js';

/** That a check passes, or does not, on an attribute of some record. */
export interface Assumption {
  readonly check: Check;
  readonly attribute: string | null;
  readonly passes: boolean;
  /** How a blank is judged in the rule. Absent for an assumption of a condition. */
  readonly blanks?: Rule['blanks'];
}

/** Each way is a set of assumptions that hold together. */
type Ways = readonly (readonly Assumption[])[];

const MOST_WAYS = 64;
const MOST_PARTS = 500;
const UNKNOWN: Ways = [[]];

/** The ways for a condition to be true. What is too large to unfold assumes nothing. */
export function waysOf(whole: Condition | null): Ways {
  let partsLeft = MOST_PARTS;
  const unfold = (condition: Condition, passes: boolean): Ways => {
    if (partsLeft-- < 0) return UNKNOWN;
    if (condition.kind === 'check')
      return [[{ check: condition.check, attribute: condition.attribute, passes }]];
    if (condition.kind === 'not') return unfold(condition.part, !passes);
    const parts = condition.parts.map((part) => unfold(part, passes));
    if ((condition.kind === 'or') === passes) return parts.flat().length > MOST_WAYS ? UNKNOWN : parts.flat();
    return parts.reduce((ways, more) =>
      ways.length * more.length > MOST_WAYS
        ? ways
        : ways.flatMap((way) => more.map((other) => [...way, ...other])),
    );
  };
  return whole === null ? UNKNOWN : unfold(whole, true);
}

/** True only when it is certain. `judged` is a rule that must not skip the record for being blank. */
export function isImpossible(assumptions: readonly Assumption[], judged?: Rule): boolean {
  if (assumptions.some(({ check, passes }) => fixedVerdict(check.logic) === !passes)) return true;
  const skipsBlanks = judged?.blanks === 'skip' && judged.checks.every(({ logic }) => sparesBlank(logic));
  const keyOf = (attribute: string | null): string => nameKey(attribute ?? '');
  return [...new Set(assumptions.map(({ attribute }) => keyOf(attribute)))].some((key) => {
    const own = assumptions.filter(({ attribute }) => keyOf(attribute) === key);
    if (own.some((one) => own.some((other) => contradicts(one, other)))) return true;
    const mayBeBlank = !(skipsBlanks && keyOf(judged.attribute) === key) && own.every(mayHoldOfBlank);
    const constraints = own.flatMap(({ check: { logic }, passes }) =>
      isValueLogic(logic) ? [{ logic, passes }] : [],
    );
    return !mayBeBlank && noValueMeets(constraints);
  });
}

/** A rule and a condition treat a blank differently, so only assumptions of the same side are compared. */
function contradicts(one: Assumption, other: Assumption): boolean {
  return one.check === other.check && one.blanks === other.blanks && one.passes !== other.passes;
}

function sparesBlank(logic: CheckLogic): boolean {
  const tags = skipWhenBlank(logic);
  return tags.length === 1 && tags[0] === null;
}

function mayHoldOfBlank({ check: { logic }, passes, blanks }: Assumption): boolean {
  if (!isValueLogic(logic)) return true;
  if (blanks === 'skip' && sparesBlank(logic)) return passes;
  return (blanks === 'keep' && logic.kind !== 'population') || mayMeet({ logic, passes }, '');
}

/** The verdict of a check that gives the same one whatever the record and the day. */
function fixedVerdict(logic: CheckLogic): boolean | undefined {
  if (logic.kind === 'fail') return false;
  if (logic.kind !== 'formula' || tagsOf(logic.expression).length > 0 || !isTimeless(logic.expression))
    return undefined;
  const inputs = { texts: [], kinds: [], clock: readClock(undefined) };
  const verdict = compileFormula(logic.expression, logic.decimal).verdict(inputs);
  return typeof verdict === 'boolean' ? verdict : undefined;
}

function isTimeless(expression: Expression): boolean {
  return (
    expression.kind !== 'call' ||
    (!/today|now|date|regex/i.test(expression.name) && expression.arguments.every(isTimeless))
  );
}
