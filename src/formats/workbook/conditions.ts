import { needsValue } from '../../language/checks/check-types.js';
import type { Check, DecimalSign } from '../../model/check.js';
import { offerChoices, quote } from '../../model/names.js';
import type { Condition } from '../../model/rule-set.js';
import type { Problems } from '../problems.js';
import { Catalogue } from './catalogue.js';
import type { Checks } from './checks.js';
import type { CONDITIONS } from './layouts.js';
import { type ConditionNode, linkConditions } from './link-conditions.js';
import { checkNamed, conditionCheck, conditionNamed, holdsFormula, type Names } from './names.js';
import { type Field, isGiven, type Row, type Rows } from './rows.js';
import { wordKey } from './spelling.js';

const TYPES = ['Checks', 'Attributes', 'Conditions'] as const;
const OPERATORS = ['AND', 'OR', 'NOT'] as const;

export async function readConditions(
  { rows, state }: Rows<typeof CONDITIONS>,
  checks: Checks,
  decimal: DecimalSign,
  whole: Problems,
): Promise<Names> {
  const names = {
    checks,
    decimal,
    conditions: { defined: new Catalogue<ConditionNode>('condition'), state },
  };
  const named = rows.flatMap((row) => {
    const problems = whole.part();
    const name = row.field('Condition Name');
    problems.add(row);
    if (!isGiven(name, problems, 'Give the condition a name that rules can use.')) return [];
    const operator = readChoice(row.field('Operator'), OPERATORS, 'unknown-operator', problems) ?? 'AND';
    const node: ConditionNode = { name, operator, problems, tests: [], links: [], condition: null };
    names.conditions.defined.define(name, node, problems);
    return [{ row, node }];
  });
  for (const { row, node } of named) await readEntries(row, node, names);
  linkConditions(named.map(({ node }) => node));
  return names;
}

async function readEntries(row: Row<typeof CONDITIONS>, node: ConditionNode, names: Names): Promise<void> {
  const { problems } = node;
  isGiven(row.field('Type'), problems, 'Type Checks, Attributes or Conditions, to say what the entries are.');
  const type = readChoice(row.field('Type'), TYPES, 'unknown-condition-type', problems);
  const subject = row.field('Attribute or Check');
  const entries = entriesUsed(row.series(), node).filter((entry) =>
    isGiven(entry, problems, 'A condition needs at least one entry.'),
  );
  if (type === 'Checks') {
    isGiven(subject, problems, 'Type the attribute that the checks apply to.');
    const checks = entries.map(async (entry) =>
      entry.trimmed.startsWith('=') && !names.checks.defined.has(entry.trimmed)
        ? conditionCheck(entry, names, problems)
        : checkNamed(entry, names, problems),
    );
    node.tests = (await Promise.all(checks)).flatMap((check) => test(check, subject));
  } else if (type === 'Attributes') {
    const given = isGiven(subject, problems, 'Type the check to apply to the attributes.');
    const check = given ? checkNamed(subject, names, problems) : null;
    node.tests = entries.flatMap((entry) => test(check, entry));
  } else if (type === 'Conditions') {
    if (subject.state === 'filled') {
      const message = `${subject.header} is not used when the Type is Conditions. Clear the cell, or change the Type.`;
      problems.warn('unused-cell', subject.place, message);
    }
    const formulas = entries.filter((entry) => holdsFormula(entry, names));
    node.tests = await Promise.all(formulas.map((entry) => formulaTest(entry, names, problems)));
    node.links = entries.flatMap((entry) => {
      if (holdsFormula(entry, names)) return [];
      const target = conditionNamed(entry, names, problems);
      return target === null ? [] : [{ target, place: entry.place }];
    });
  }
}

async function formulaTest(entry: Field, names: Names, problems: Problems): Promise<Condition> {
  const check = await conditionCheck(entry, names, problems);
  if (needsValue(check.logic)) {
    const message =
      'There is no value here, since the Type is Conditions. Name the attribute in the formula instead.';
    problems.fault('bad-formula', entry.place, message);
  }
  return { kind: 'check', check, attribute: null };
}

function test(check: Check | null, attribute: Field): Condition[] {
  return check === null ? [] : [{ kind: 'check', check, attribute: attribute.trimmed }];
}

function entriesUsed(entries: readonly Field[], { operator, problems }: ConditionNode): readonly Field[] {
  if (operator !== 'NOT' || entries.length === 1) return entries;
  const message = `NOT negates only the first entry, ${quote(entries[0].trimmed)}, and the others are ignored. To negate several, join them in another condition and name that one here.`;
  problems.warn('extra-not-entries', entries[1].place, message);
  return entries.slice(0, 1);
}

/** `Check` will do for `Checks`. */
function readChoice<Choice extends string>(
  { header, trimmed, place, state }: Field,
  choices: readonly Choice[],
  code: string,
  problems: Problems,
): Choice | undefined {
  if (state !== 'filled') return undefined;
  const key = wordKey(trimmed);
  const choice = choices.find((candidate) => [key, `${key}s`].includes(wordKey(candidate)));
  if (choice === undefined)
    problems.fault(code, place, `${header} cannot be ${quote(trimmed)}.${offerChoices(trimmed, choices)}`);
  return choice;
}
