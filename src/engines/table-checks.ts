import { hasNumber } from '../backends/record-numbers.js';
import type { TableLogic } from '../language/checks/check-type.js';
import { isTableLogic } from '../language/checks/whole-table.js';
import type { Check } from '../model/check.js';
import { checkUses, type Rule } from '../model/rule-set.js';
import { type BoundRules, columnOf } from './bound-rules.js';
import { add, members, type RecordSet } from './record-set.js';
import { type CheckEvaluator, NO_REASONS } from './verdicts.js';

/** A whole-table check applied to one column. The SQL engine judges it for all records before any rule is judged. */
export interface TableCheck {
  readonly check: Check;
  readonly logic: TableLogic;
  readonly attribute: string | null;
  readonly column: number | undefined;
}

export function hasTableChecks(rules: readonly Rule[]): boolean {
  return checkUses(rules).some(({ check }) => isTableLogic(check.logic));
}

/** In an order that depends only on the rules. */
export function tableChecks(bound: BoundRules): TableCheck[] {
  const tableChecks: TableCheck[] = [];
  for (const { check, attribute } of checkUses(bound.rules)) {
    const column = columnOf(bound, attribute);
    if (isTableLogic(check.logic) && tableCheckIndex(tableChecks, check, column) < 0)
      tableChecks.push({ check, logic: check.logic, attribute, column });
  }
  return tableChecks;
}

export function tableCheckIndex(
  tableChecks: readonly TableCheck[],
  check: Check,
  column: number | undefined,
): number {
  return tableChecks.findIndex((use) => use.check === check && use.column === column);
}

/** Answers for the whole-table checks from `holds`, and passes every other question on. */
export function withTableChecks(
  evaluator: CheckEvaluator,
  tableChecks: readonly TableCheck[],
  holds: (position: number, record: number) => boolean,
): CheckEvaluator {
  return {
    blanks: (column, among) => evaluator.blanks(column, among),
    judge(use, among) {
      const index = tableCheckIndex(tableChecks, use.check, use.column);
      if (index < 0) return evaluator.judge(use, among);
      const passed: RecordSet = among.map(() => 0);
      for (const record of members(among)) if (holds(index, record)) add(passed, record);
      return { passed, reasons: NO_REASONS };
    },
  };
}

/** For a batch that follows `recordsBefore` records of the input on which the whole-table checks were judged. */
export function withTableFailures(
  evaluator: CheckEvaluator,
  bound: BoundRules,
  recordsBefore: number,
): CheckEvaluator {
  const { tableFailures } = bound;
  if (tableFailures === undefined) return evaluator;
  return withTableChecks(
    evaluator,
    tableChecks(bound),
    (position, record) => !hasNumber(tableFailures[position], recordsBefore + record + 1),
  );
}
