import { isTableLogic, type TableLogic } from '../checks/whole-table.js';
import type { Check } from '../model/check.js';
import type { Rule } from '../model/rule-set.js';
import { checkUses } from '../model/rule-uses.js';
import { type BoundRules, columnOf } from './bound-rules.js';
import { hasNumber, type RecordNumbers } from './record-numbers.js';
import { add, members, type RecordSet } from './record-set.js';
import { type Evidence, NO_REASONS } from './verdicts.js';

/** A whole-table check applied to one column. The SQL engine judges it for all records before any rule is judged. */
export interface TableTrial {
  readonly check: Check;
  readonly logic: TableLogic;
  readonly attribute: string | null;
  readonly column: number | undefined;
}

export function hasTableChecks(rules: readonly Rule[]): boolean {
  return checkUses(rules).some(({ check }) => isTableLogic(check.logic));
}

/** In an order that depends only on the rules. */
export function tableTrials(bound: BoundRules): TableTrial[] {
  const trials: TableTrial[] = [];
  for (const { check, attribute } of checkUses(bound.rules)) {
    const column = columnOf(bound, attribute);
    if (isTableLogic(check.logic) && trialIndex(trials, check, column) < 0)
      trials.push({ check, logic: check.logic, attribute, column });
  }
  return trials;
}

export function trialIndex(trials: readonly TableTrial[], check: Check, column: number | undefined): number {
  return trials.findIndex((trial) => trial.check === check && trial.column === column);
}

/** Answers for the whole-table checks from `holds`, and passes every other question on. */
export function withTableTrials(
  evidence: Evidence,
  trials: readonly TableTrial[],
  holds: (trial: number, record: number) => boolean,
): Evidence {
  return {
    blanks: (column, among) => evidence.blanks(column, among),
    judge(trial, among) {
      const index = trialIndex(trials, trial.check, trial.column);
      if (index < 0) return evidence.judge(trial, among);
      const passed: RecordSet = among.map(() => 0);
      for (const record of members(among)) if (holds(index, record)) add(passed, record);
      return { passed, reasons: NO_REASONS };
    },
  };
}

/** For a batch that follows `recordsBefore` records of the input on which the trials were judged. */
export function withTableFailures(
  evidence: Evidence,
  trials: readonly TableTrial[],
  failures: readonly RecordNumbers[],
  recordsBefore: number,
): Evidence {
  return withTableTrials(
    evidence,
    trials,
    (trial, record) => !hasNumber(failures[trial], recordsBefore + record + 1),
  );
}
