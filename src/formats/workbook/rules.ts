import { needsValue } from '../../language/checks/check-types.js';
import { isBlank } from '../../model/blank.js';
import type { Check } from '../../model/check.js';
import { nameKey, quote } from '../../model/names.js';
import type { Condition, MessagePart, Rule, RuleSet } from '../../model/rule-set.js';
import { parseTolerance, type Tolerance } from '../../model/tolerance.js';
import type { Problems } from '../problems.js';
import { addRowFaults, warnOfEmptyResult } from './formulas.js';
import { RULES } from './layouts.js';
import {
  checkNamed,
  conditionCheck,
  conditionNamed,
  holdsFormula,
  isCheckName,
  liveConditionFault,
  type Names,
} from './names.js';
import { type Field, isGiven, type Row, type Rows } from './rows.js';

const ON = ['yes', 'y', 'true', '1', 'x'];
const OFF = ['', 'no', 'n', 'false', '0'];
const READS_VALUE = /(?<![\w$.'"])(value|input1)(?![\w$])/;

type RuleRow = Row<typeof RULES>;

export interface RuleAsRead {
  readonly rule: Rule;
  readonly row: RuleRow;
  readonly problems: Problems;
}

export async function readRuleRows(
  { rows, above = [] }: Rows<typeof RULES>,
  names: Names,
  blanks: Rule['blanks'],
  whole: Problems,
): Promise<Pick<RuleSet, 'rules' | 'disabledIds'> & { enabled: RuleAsRead[] }> {
  for (const row of above) reportRuleAboveHeader(row, names, whole);
  const reading = rows.filter(holdsRule).map(async (row) => {
    const problems = whole.part();
    const disabled = isDisabled(row.field('Disable'), whole);
    if (!disabled) whole.needs(problems);
    return { disabled, problems, row, rule: await readRule(row, names, blanks, problems) };
  });
  const read = await Promise.all(reading);
  const enabled = read.filter(({ disabled }) => !disabled);
  const places = new Map<string, string>();
  const disabledIds: string[] = [];
  // Enabled rules claim their ids first, so that an old, disabled copy of a rule does not stop the run.
  for (const { disabled, problems, rule } of [...enabled, ...read.filter(({ disabled }) => disabled)]) {
    const first = places.get(nameKey(rule.id));
    if (first !== undefined) {
      const message = `The Rule ID ${quote(rule.id)} is also used at ${first}. Give each rule its own.`;
      problems.fault('duplicate-rule-id', rule.place, message);
    } else if (rule.id !== '') {
      places.set(nameKey(rule.id), rule.place);
      if (disabled) disabledIds.push(rule.id);
    }
  }
  return { rules: enabled.map(({ rule }) => rule), disabledIds, enabled };
}

/** Sorting a sheet together with its header puts numeric ids above it. */
function reportRuleAboveHeader(row: RuleRow, { checks }: Names, problems: Problems): void {
  const id = row.field('Rule ID');
  const namesCheck = ({ trimmed }: Field): boolean => isCheckName(trimmed, checks);
  if (id.state !== 'filled' || !row.series().some(namesCheck)) return;
  const message = `The rule ${quote(id.trimmed)} stands above the header, where it would not be run. Move it below the header.`;
  const disabled = ON.includes(nameKey(row.field('Disable').trimmed));
  problems[disabled ? 'warn' : 'fault']('rule-above-header', id.place, message);
}

/** Templates fill Disable, as tick boxes or with No, far below the last rule. */
function holdsRule(row: RuleRow): boolean {
  const fields = RULES.headers.filter((header) => header !== 'Disable').map((header) => row.field(header));
  return [...fields, ...row.series()].some(({ state }) => state === 'filled' || state === 'unreadable');
}

function isDisabled({ trimmed, place }: Field, problems: Problems): boolean {
  const key = nameKey(trimmed);
  if (!ON.includes(key) && !OFF.includes(key)) {
    const message = `Disable cannot be ${quote(trimmed)}. Type Yes to switch the rule off, or leave the cell empty to run it.`;
    problems.fault('unknown-disable', place, message);
  }
  return ON.includes(key);
}

async function readRule(
  row: RuleRow,
  names: Names,
  blanks: Rule['blanks'],
  problems: Problems,
): Promise<Rule> {
  const [id, attribute] = [row.field('Rule ID'), row.field('Apply to Attribute')];
  const [condition, message] = [row.field('Condition'), row.field('Error Message')];
  const label = row.field('Rule Label').trimmed || null;
  const live = liveConditionFault(condition, names);
  addRowFaults(row, live, problems);
  warnOfEmptyResult(condition, problems);
  isGiven(id, problems, 'Give the rule an id of its own, such as a number.');
  const advice =
    'The rule has no check. Name one, or Fail for a rule that fails whenever its condition holds.';
  const checks = row
    .series()
    .filter((field) => isGiven(field, problems, advice))
    .flatMap((field) => checkNamed(field, names, problems) ?? []);
  if (attribute.state !== 'filled') reportMissingAttribute(attribute, checks, problems);
  return {
    id: id.trimmed,
    label,
    place: id.place,
    attribute: attribute.trimmed || null,
    condition: live ? null : await readCondition(condition, attribute, names, problems),
    checks,
    blanks,
    code: row.field('Error Code').trimmed || null,
    severity: row.field('Error Severity').trimmed || null,
    message: message.state === 'filled' ? messageParts(message.text) : defaultMessage(id.trimmed, label),
    dimension: row.field('Dimension').trimmed || null,
    maxFailed: readMaxFailed(row.field('Max Failed'), problems),
    informational: false,
  };
}

async function readCondition(
  field: Field,
  attribute: Field,
  names: Names,
  problems: Problems,
): Promise<Condition | null> {
  if (field.state !== 'filled') return null;
  if (!holdsFormula(field, names)) return conditionNamed(field, names, problems)?.condition ?? null;
  const check = await conditionCheck(field, names, problems);
  if (!needsValue(check.logic)) return { kind: 'check', check, attribute: null };
  isGiven(attribute, problems, `Type the attribute that value stands for at ${field.place}.`);
  return { kind: 'check', check, attribute: attribute.trimmed };
}

function readMaxFailed({ state, trimmed, cell, place }: Field, problems: Problems): Tolerance | null {
  const shown = cell?.percentage ?? trimmed;
  const tolerance = parseTolerance(shown);
  if (tolerance === undefined && state === 'filled') {
    const message = `Max Failed cannot be ${quote(shown)}. Type a number of records such as 10, or a share such as 2.5%.`;
    problems.fault('bad-max-failed', place, message);
  }
  return tolerance ?? null;
}

function reportMissingAttribute(attribute: Field, checks: readonly Check[], problems: Problems): void {
  const needy = checks.find(({ logic }) => needsValue(logic));
  const script = checks.find(({ logic }) => logic.kind === 'script' && READS_VALUE.test(logic.source));
  if (needy !== undefined) {
    isGiven(attribute, problems, `Type the attribute that the check ${quote(needy.name)} is to judge.`);
  } else if (script !== undefined && attribute.state !== 'unreadable') {
    const message = `The script ${quote(script.name)} mentions the value, which is always empty because the rule has no attribute. Fill in ${attribute.header}.`;
    problems.warn('script-without-attribute', attribute.place, message);
  }
}

function messageParts(message: string): MessagePart[] {
  return message.split(/\{([^{}]+)\}/).flatMap((text, index): MessagePart[] => {
    if (index % 2 === 0) return text === '' ? [] : [{ kind: 'text', text }];
    if (isBlank(text)) return [{ kind: 'text', text: `{${text}}` }];
    return [nameKey(text) === 'value' ? { kind: 'value' } : { kind: 'attribute', tag: text }];
  });
}

function defaultMessage(id: string, label: string | null): MessagePart[] {
  return [{ kind: 'text', text: `Failed rule ${id}${label === null ? '' : `: ${label}`}` }];
}
