import { type Loadable, mayHaveFooter } from '../../backends/backend.js';
import { otherTags } from '../../language/checks/check-types.js';
import type { LogicOf } from '../../model/check.js';
import { columnsNamed } from '../../model/columns.js';
import { tagsOf } from '../../model/expression.js';
import { footerColumns } from '../../model/footer.js';
import { type CheckUse, checkUses, type Rule } from '../../model/rule-set.js';
import { type BoundRules, columnOf } from '../bound-rules.js';

/** A script can reach `row` only by spelling it, or by one of these ways round. */
const MAY_READ_ROW = /\b(row|arguments|eval|Function|constructor|this|globalThis)\b|\\u/;

export function everyColumn({ columns }: BoundRules): number[] {
  return [...columns.keys()];
}

/** The columns on which the verdicts of these checks depend. */
export function columnsJudged(bound: BoundRules, uses: readonly CheckUse[]): number[] {
  const columns = uses.flatMap(({ check: { logic }, attribute }) => {
    if (logic.kind === 'sql') return columnsOfSql(bound, logic, attribute);
    if (logic.kind === 'script' && MAY_READ_ROW.test(logic.source)) return everyColumn(bound);
    return columnsOf(bound, [attribute, ...otherTags(logic)]);
  });
  return [...new Set(columns)];
}

export function columnsOfSql(
  bound: BoundRules,
  { columns }: LogicOf<'sql'>,
  attribute: string | null,
): number[] {
  return [
    ...columnsOf(bound, [attribute, ...(columns === 'all' ? [] : columns)]),
    ...columnsNamed(bound.columns, columns),
  ];
}

/** The columns that findings show, each with the rules that show it. A key is shown by all, and has null. */
export function columnsShown(bound: BoundRules): Map<number, number[] | null> {
  const tags = ({ attribute, message }: Rule): (string | null)[] => [
    attribute,
    ...message.flatMap((part) =>
      part.kind === 'attribute' ? [part.tag] : part.kind === 'expression' ? tagsOf(part.expression) : [],
    ),
  ];
  const shown = new Map<number, number[] | null>();
  bound.rules.forEach((rule, index) => {
    for (const column of columnsOf(bound, tags(rule)))
      shown.set(column, [...(shown.get(column) ?? []), index]);
  });
  for (const { column } of bound.keys) shown.set(column, null);
  return shown;
}

export function columnsOfRules(bound: BoundRules): number[] {
  return [...new Set([...columnsJudged(bound, checkUses(bound.rules)), ...columnsShown(bound).keys()])];
}

/** With the `footerColumns`, if the table is of a kind that can have a footer. */
export function withFooterColumns(
  bound: BoundRules,
  table: Pick<Loadable, 'isTyped' | 'headerLine'>,
): BoundRules {
  if (!mayHaveFooter(table)) return bound;
  return { ...bound, footerColumns: footerColumns(columnsOfRules(bound), bound.columns.length) };
}

/** Those that a run loads, unless an output shows whole records. */
export function columnsLoaded(bound: BoundRules): number[] {
  return [...new Set([...columnsOfRules(bound), ...(bound.footerColumns ?? [])])];
}

function columnsOf(bound: BoundRules, tags: readonly (string | null)[]): number[] {
  return [...new Set(tags.flatMap((tag) => columnOf(bound, tag) ?? []))];
}
