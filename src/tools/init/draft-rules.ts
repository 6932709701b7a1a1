import type { DecimalSign } from '../../model/check.js';
import type { Clock } from '../../model/clock.js';
import { counted, formatCount, quote } from '../../model/names.js';
import { type ColumnProfile, MOST_KEYS } from './column-profile.js';
import { dateRules } from './date-rules.js';
import { nearlyHolds, type Outliers, type Proposal } from './outliers.js';
import { hintsAt } from './name-hints.js';
import { numberRules } from './number-rules.js';
import { FILLED_IN, type RuleDraft, type WorkbookDraft } from './rule-sheets.js';
import { formatRules, lengthRule, listRules, patternRules } from './text-rules.js';

/** A limit on length says nothing of such a column. */
const TYPED = ['Number Check', 'Date Check', 'List Check'];
const FEWEST_FOR_UNIQUE = 5;
/** The Tests sheet only shows the way: tests of every draft would be in the way of editing them. */
const TESTED_RULES = 3;

export function draftRules(
  columns: readonly ColumnProfile[],
  references: readonly string[],
  decimal: DecimalSign,
  clock: Clock,
): WorkbookDraft {
  const lists = new Map<string, readonly string[]>();
  const used = columns.filter(({ filled }) => filled > 0);
  const rules = used.flatMap((column) => {
    const proposals = valueRules(column, decimal, clock);
    const drafts = [
      ...requiredRule(column),
      ...uniqueRule(column),
      ...proposals.map((one) => ruleOf(column, one)),
    ];
    for (const { list } of proposals) if (list !== undefined) lists.set(column.tag, list);
    const isUnbounded = proposals.every(
      ({ outliers, check }) => outliers.count > 0 && !TYPED.includes(check[1]),
    );
    return isUnbounded ? [...drafts, ruleOf(column, lengthRule(column))] : drafts;
  });
  // A workbook with no enabled rule cannot be run.
  if (rules.every(({ disabled }) => disabled))
    rules.push(...used.map((column) => ruleOf(column, lengthRule(column))));
  const tested = new Set(rules.filter(({ tests, disabled }) => tests && !disabled).slice(0, TESTED_RULES));
  return {
    rules: rules.map((rule) => (tested.has(rule) ? rule : { ...rule, tests: [] })),
    attributes: columns.map((column, index) => [column.tag, references[index], describe(column)]),
    lists,
  };
}

/** The first kind of rule that fits says the most about the column. */
function valueRules(column: ColumnProfile, decimal: DecimalSign, clock: Clock): Proposal[] {
  const isFlag = [...column.values.byKey.keys()].sort().join() === '0,1';
  const kinds = [
    formatRules(column),
    dateRules(column, clock),
    isFlag ? listRules(column) : [],
    numberRules(column, decimal),
    listRules(column),
    patternRules(column),
  ];
  return kinds.find((proposals) => proposals.length > 0) ?? [];
}

function ruleOf({ tag, title, filled }: ColumnProfile, proposal: Proposal): RuleDraft {
  const { what, brief = what, check, outliers, observed, remark, list } = proposal;
  return {
    label: `${title} is ${brief}`,
    attribute: tag,
    check,
    message: `${title} "{value}" must be ${what}`,
    dimension: 'Validity',
    description: rationale(filled, observed, outliers) + (remark === undefined ? '' : ` ${remark}`),
    disabled: outliers.count > 0,
    tests: list && [
      ['pass', { [tag]: list[0] }],
      ['fail', { [tag]: 'Something not in the list' }],
      ['skip', {}],
    ],
  };
}

function requiredRule({ tag, title, filled, blanks, example }: ColumnProfile): RuleDraft[] {
  const records = filled + blanks.count;
  if (!nearlyHolds(blanks.count, records) || hintsAt(tag, 'prose')) return [];
  return [
    {
      label: `${title} is filled in`,
      attribute: tag,
      check: FILLED_IN,
      message: `${title} is missing`,
      dimension: 'Completeness',
      description: rationale(records, 'filled in', blanks),
      disabled: blanks.count > 0,
      tests: example && [
        ['pass', { [tag]: example.value.trim() }],
        ['fail', {}],
      ],
    },
  ];
}

function uniqueRule({ tag, title, filled, keys, repeats }: ColumnProfile): RuleDraft[] {
  if (keys === undefined) return [];
  if (filled < FEWEST_FOR_UNIQUE || !nearlyHolds(repeats.count, Math.min(filled, MOST_KEYS))) return [];
  const isCertain = keys.size + repeats.count === filled;
  const unsure = `The first ${formatCount(keys.size)} values are not repeated. Switched off because the others were not compared. Clear Disable to find out.`;
  return [
    {
      label: `${title} is unique`,
      attribute: tag,
      check: ['Not repeated', 'Unique Check'],
      message: `${title} "{value}" is used by more than one record`,
      dimension: 'Uniqueness',
      description: isCertain || repeats.count > 0 ? rationale(filled, 'different', repeats) : unsure,
      disabled: !isCertain || repeats.count > 0,
    },
  ];
}

function describe({ filled, blanks, example }: ColumnProfile): string {
  if (filled === 0) return 'Always blank, so no rule was drafted.';
  const sample = example === undefined ? '' : `, such as ${quote(example.value)}`;
  return `Filled in ${formatCount(filled)} of ${counted(filled + blanks.count, 'record')}${sample}.`;
}

/** Such as `All 200 values are numbers.`, or why the rule is switched off. */
function rationale(values: number, observed: string, { count, examples }: Outliers): string {
  if (count === 0)
    return `${values === 1 ? 'The one value is' : `All ${formatCount(values)} values are`} ${observed}.`;
  const shown = examples.map(({ value, record }) =>
    value === '' ? `record ${record}` : `${quote(value)} (record ${record})`,
  );
  return (
    `${formatCount(values - count)} of ${counted(values, 'value')} are ${observed}. ` +
    `Switched off because of ${shown.join(', ')}${count > shown.length ? ` and ${formatCount(count - shown.length)} more` : ''}. ` +
    'If that is bad data, clear Disable.'
  );
}
