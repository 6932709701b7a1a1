import type { CheckLogic, CheckLogics } from '../../model/check.js';
import type { Automaton } from '../patterns/automaton.js';
import { CHARACTERS } from './characters.js';
import type { CheckType, NamedCheck, ValueCheckType, ValueLogic, ValueTest } from './check-type.js';
import { DATE } from './date.js';
import { EXTERNAL } from './external.js';
import { FORMAT } from './format.js';
import { FORMULA } from './formula.js';
import { LENGTH } from './length.js';
import { LIST } from './list.js';
import { NUMBER } from './number.js';
import { FAIL, POPULATION } from './presence.js';
import { REGEX } from './regex.js';
import { SCRIPT } from './script.js';
import { LOOKUP, SQL, UNIQUE } from './whole-table.js';

type Kind = keyof CheckLogics;

type Complete<Own extends Kind> = Own extends ValueLogic['kind'] ? ValueCheckType<Own> : CheckType<Own>;

/** In the order in which a workbook offers them. */
const CHECK_TYPES: { readonly [Own in Kind]: Complete<Own> } = {
  population: POPULATION,
  fail: FAIL,
  characters: CHARACTERS,
  length: LENGTH,
  list: LIST,
  regex: REGEX,
  script: SCRIPT,
  formula: FORMULA,
  number: NUMBER,
  date: DATE,
  format: FORMAT,
  unique: UNIQUE,
  lookup: LOOKUP,
  sql: SQL,
  external: EXTERNAL,
};

export const NAMED_CHECKS: readonly NamedCheck[] = Object.values(CHECK_TYPES).flatMap(({ names }) => names);

export function checkTypeOf({ kind }: CheckLogic): CheckType<Kind> {
  return CHECK_TYPES[kind];
}

export function isValueLogic(logic: CheckLogic): logic is ValueLogic {
  return 'test' in checkTypeOf(logic);
}

export function valueTest(logic: ValueLogic): ValueTest {
  const type: ValueCheckType<ValueLogic['kind']> = CHECK_TYPES[logic.kind];
  return type.test(logic);
}

export function checkAutomaton(logic: CheckLogic): Automaton | null {
  return checkTypeOf(logic).automaton?.(logic) ?? null;
}

/** The attributes that the check cannot do without. Null stands for the one that it is applied to. */
export function tagsNeeded(logic: CheckLogic): (string | null)[] {
  return checkTypeOf(logic).tags?.(logic) ?? [null];
}

/** Whether a rule with this check must name an attribute. */
export function needsValue(logic: CheckLogic): boolean {
  return tagsNeeded(logic).includes(null);
}

/** The attributes that the check reads besides the one it is applied to. */
export function otherTags(logic: CheckLogic): string[] {
  return tagsNeeded(logic).filter((tag) => tag !== null);
}

/** In a rule, the check has no say on a record in which all of these are blank. With none, it judges blanks too. */
export function skipWhenBlank(logic: CheckLogic): (string | null)[] {
  return checkTypeOf(logic).judgesBlanks ? [] : tagsNeeded(logic);
}
