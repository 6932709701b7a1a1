import { readFormula } from '../../language/checks/formula.js';
import type { Check, DecimalSign } from '../../model/check.js';
import type { Diagnostic } from '../../model/error.js';
import { quote } from '../../model/names.js';
import type { Problems } from '../problems.js';
import type { Catalogue } from './catalogue.js';
import { type Checks, findCheckType } from './checks.js';
import { liveFormulaFault } from './formulas.js';
import type { ConditionNode } from './link-conditions.js';
import type { Field } from './rows.js';

/** All that a cell can name. */
export interface Names {
  readonly checks: Checks;
  /** For a formula that stands in place of a name. */
  readonly decimal: DecimalSign;
  readonly conditions: { readonly defined: Catalogue<ConditionNode>; readonly state: Checks['state'] };
}

/** The check that a filled cell names. Null means that a fault has been reported, here or at the check. */
export function checkNamed(
  { trimmed: name, place }: Field,
  { checks, conditions }: Names,
  problems: Problems,
): Check | null {
  const check = checks.defined.use(name, problems);
  if (check !== undefined) return check;
  const type = findCheckType(name);
  const builtIn = type && checks.builtIn.get(type.name);
  if (builtIn !== undefined) return builtIn;
  if (checks.state === 'partial') return null;
  if (conditions.defined.has(name)) {
    const message = `${quote(name)} is a condition, but a check is needed here. Name a check, and use the condition in a rule's Condition column, or in a condition whose Type is Conditions.`;
    problems.fault('condition-as-check', place, message);
  } else if (type !== undefined) {
    const message = `${quote(name)} is a type of check that needs options. Add a row of that type to Checks, and use its Check Name here.`;
    problems.fault('unknown-check', place, message);
  } else if (name.startsWith('=')) {
    const message = `${quote(name)} is a formula, but the name of a check is needed here. Add a row of the type Formula to Checks, and use its Check Name.`;
    problems.fault('unknown-check', place, message);
  } else {
    const hint =
      checks.defined.suggest(name, [...checks.builtIn.keys()]) || adviceToAdd('Checks', checks.state);
    problems.fault('unknown-check', place, `There is no check called ${quote(name)}.${hint}`);
  }
  return null;
}

/** The condition that a filled cell names. Null means that a fault has been reported. */
export function conditionNamed(
  { trimmed: name, place }: Field,
  { checks, conditions }: Names,
  problems: Problems,
): ConditionNode | null {
  const definition = conditions.defined.use(name, problems);
  if (definition !== undefined) return definition;
  if (conditions.state === 'partial') return null;
  if (isCheckName(name, checks)) {
    const message = `${quote(name)} is a check, but a condition is needed here. Add a row to Conditions with the Type Checks, the attribute to test in Attribute or Check, and ${quote(name)} in Condition1. Then use that row's name here.`;
    problems.fault('check-as-condition', place, message);
  } else {
    const hint =
      conditions.defined.suggest(name) ||
      (/[<>=(]/.test(name) ? ' If it is a formula, start it with =, and type it as text.' : '') ||
      adviceToAdd('Conditions', conditions.state);
    problems.fault('unknown-condition', place, `There is no condition called ${quote(name)}.${hint}`);
  }
  return null;
}

export function isCheckName(name: string, { defined, builtIn }: Checks): boolean {
  return defined.has(name) || builtIn.has(findCheckType(name)?.name ?? '');
}

function adviceToAdd(sheet: string, state: Checks['state']): string {
  return state === 'absent'
    ? ` The rules have no ${sheet} sheet. Add one that defines it.`
    : ` Add it to ${sheet}, or correct the name.`;
}

/** Where a condition is expected. A condition may have a number as its name. */
export function liveConditionFault(field: Field, { conditions }: Names): Diagnostic | undefined {
  const named = field.state === 'filled' && conditions.defined.has(field.trimmed);
  const fault = named ? undefined : liveFormulaFault(field);
  if (fault === undefined || field.cell?.kind !== 'number') return fault;
  return { ...fault, message: `${fault.message} If it is the name of a condition, add that to Conditions.` };
}

export function holdsFormula({ trimmed }: Field, { conditions }: Names): boolean {
  return trimmed.startsWith('=') && !conditions.defined.has(trimmed);
}

/** The check behind a formula that stands where the name of a condition is expected. */
export async function conditionCheck(field: Field, { decimal }: Names, problems: Problems): Promise<Check> {
  return { name: field.trimmed, place: field.place, logic: await readFormula(field, decimal, problems) };
}
