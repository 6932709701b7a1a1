import type { Check } from '../model/check.js';
import type { Condition } from '../model/rule-set.js';
import type { RecordSet } from './record-set.js';

/** Why a check gave no verdict on a record, such as a script that threw. */
export type Reasons = ReadonlyMap<number, string>;

export const NO_REASONS: Reasons = new Map();

/** A record with a reason is never among the passed. */
export interface CheckResult {
  readonly passed: RecordSet;
  readonly reasons: Reasons;
}

/** A check applied to a column, or to none. */
export interface BoundCheck {
  readonly check: Check;
  readonly column: number | undefined;
  /** Whether a value of only white space is given to the check as the empty string. */
  readonly emptiesBlanks: boolean;
  /** Whether the verdict on such a value can differ from that on the empty string. */
  readonly keepsBlanks?: boolean;
}

/** What an engine knows of one batch. Rules and conditions are built on these two questions. */
export interface CheckEvaluator {
  /** Each answer holds only records from `among`. */
  blanks(column: number, among: RecordSet): RecordSet;
  judge(use: BoundCheck, among: RecordSet): CheckResult | Promise<CheckResult>;
  /** Wraps the judging of each condition, for one who wants to follow the path. */
  follow?(condition: Condition, among: RecordSet, judge: () => Promise<CheckResult>): Promise<CheckResult>;
}

export interface RuleVerdicts {
  readonly passed: RecordSet;
  readonly failed: RecordSet;
  readonly reasons: Reasons;
}

export interface BatchVerdicts {
  /** The records that no rule saw, and the message for each. */
  readonly unreadable: RecordSet;
  readonly faults: Reasons;
  /** In the order of the bound rules. */
  readonly rules: readonly RuleVerdicts[];
}
