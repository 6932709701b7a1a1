import type { NamedCheck, OptionNumber } from '../../language/checks/check-type.js';
import { NAMED_CHECKS } from '../../language/checks/check-types.js';
import { DATE_CHECK } from '../../language/checks/date.js';
import { FORMULA_CHECK } from '../../language/checks/formula.js';
import type { Check } from '../../model/check.js';
import { didYouMean, offerChoices, quote } from '../../model/names.js';
import type { Problems } from '../problems.js';
import { Catalogue } from './catalogue.js';
import { checkOptions, type CheckSources, orFault } from './check-options.js';
import { addRowFaults, liveFormulaFault, refuseSavedToday, warnOfBareVerdict } from './formulas.js';
import type { CHECKS } from './layouts.js';
import { type Field, isGiven, type Row, type Rows } from './rows.js';
import { wordKey } from './spelling.js';

const OPTION_NUMBERS = [1, 2, 3] as const;
const TYPE_NAMES = NAMED_CHECKS.map((type) => type.name);
const NO_OPTION: Field = { header: '', text: '', trimmed: '', place: '', state: 'empty' };

export interface Checks {
  /** Null stands for a faulty check. */
  readonly defined: Catalogue<Check | null>;
  /** The checks that need no row, by the name of their type. */
  readonly builtIn: ReadonlyMap<string, Check>;
  readonly state: Rows<typeof CHECKS>['state'];
}

export function findCheckType(name: string): NamedCheck | undefined {
  const typeKey = (text: string): string => wordKey(text).replace(/check$/, '');
  const key = typeKey(name);
  return NAMED_CHECKS.find((type) => typeKey(type.name) === key);
}

export async function readChecks(
  { rows, state }: Rows<typeof CHECKS>,
  sources: CheckSources,
  whole: Problems,
): Promise<Checks> {
  const defined = new Catalogue<Check | null>('check');
  for (const row of rows) {
    const problems = whole.part();
    const name = row.field('Check Name');
    const type = findCheckType(row.field('Check Type').trimmed);
    if (type === DATE_CHECK)
      for (const header of ['Option 2', 'Option 3'] as const) refuseSavedToday(row.field(header), problems);
    const formula = type === FORMULA_CHECK;
    const live = formula ? liveFormulaFault(row.field('Option 1')) : undefined;
    addRowFaults(row, live, problems);
    if (formula && !live) warnOfBareVerdict(row.field('Option 1'), problems);
    if (!isGiven(name, problems, 'Give the check a name that rules can use.')) continue;
    defined.define(name, live ? null : await readCheck(row, sources, problems), problems);
  }
  const builtIn = new Map<string, Check>();
  for (const type of NAMED_CHECKS.filter(({ options }) => options.length === 0)) {
    const logic = await type.read(checkOptions(() => NO_OPTION, sources, whole));
    builtIn.set(type.name, { name: type.name, place: null, logic });
  }
  return { defined, builtIn, state };
}

async function readCheck(
  row: Row<typeof CHECKS>,
  sources: CheckSources,
  problems: Problems,
): Promise<Check | null> {
  const type = readType(row.field('Check Type'), problems);
  if (type === undefined) return null;
  const option = (number: OptionNumber): Field => row.field(`Option ${number}`);
  for (const number of OPTION_NUMBERS) {
    const { header, place, state } = option(number);
    if (state !== 'filled' || type.options.includes(number)) continue;
    problems.warn(
      'unused-option',
      place,
      `${type.name} does not use ${header}. Clear the cell, or change the type.`,
    );
  }
  if (type.options.some((number) => option(number).state === 'unreadable')) return null;
  const logic = await orFault(
    () => type.read(checkOptions(option, sources, problems)),
    option(1).place,
    problems,
  );
  const { trimmed: name, place } = row.field('Check Name');
  return logic === undefined || problems.faulty ? null : { name, place, logic };
}

function readType(field: Field, problems: Problems): NamedCheck | undefined {
  if (!isGiven(field, problems, 'Type what the check does, such as List Check.')) return undefined;
  const { trimmed, place } = field;
  const type = findCheckType(trimmed);
  if (type === undefined) {
    const hint =
      didYouMean(`${trimmed.replace(/\s?check$/i, '')} Check`, TYPE_NAMES) ||
      offerChoices(trimmed, TYPE_NAMES);
    problems.fault('unknown-check-type', place, `There is no check type called ${quote(trimmed)}.${hint}`);
  }
  return type;
}
