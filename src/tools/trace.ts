import { duckdbBackend } from '../backends/duckdb/duckdb-backend.js';
import { FindingMaker } from '../engines/batch-findings.js';
import type { Binder } from '../engines/binder.js';
import type { BoundRules } from '../engines/bound-rules.js';
import { readTableChecks } from '../engines/check-batches.js';
import { Interpreter } from '../engines/interpreter/interpreter.js';
import { judgeRules } from '../engines/judge-rules.js';
import { has } from '../engines/record-set.js';
import { withTableFailures } from '../engines/table-checks.js';
import type { CheckEvaluator, CheckResult } from '../engines/verdicts.js';
import type { Sandbox } from '../language/sandbox/sandbox.js';
import type { Check } from '../model/check.js';
import type { Condition, Rule } from '../model/rule-set.js';
import type { Records } from '../sources/records.js';
import type { Source } from '../sources/source.js';
import type { ScratchFolder } from '../system/scratch-folder.js';

/** One record as a batch of its own, with the rules tied to its columns. */
export interface BoundRecord {
  /** With the failures that `judgeWholeTable` found. */
  readonly bound: BoundRules;
  readonly batch: Records;
  readonly recordsBefore: number;
  readonly sandbox: Sandbox;
}

/** `reason` says why there is no verdict. A step that was never reached has no answer. */
export type Answer = { readonly passed: boolean; readonly reason: string | undefined } | undefined;

export interface ConditionStep {
  readonly condition: Condition;
  /** Empty for a condition whose answer the judge already had. */
  readonly parts: ConditionStep[];
  answer: Answer;
}

export type Verdict = 'pass' | 'fail' | 'skip';

/** The way that the judge took through one rule for one record. */
export interface Trace {
  readonly record: BoundRecord;
  readonly rule: Rule;
  readonly verdict: Verdict;
  readonly gate: ConditionStep | undefined;
  readonly checks: readonly { readonly check: Check; readonly answer: Answer }[];
  /** Whether the judge asked if the value is blank, and it was. */
  readonly blank: boolean;
  /** That of the finding, if there is one. */
  readonly message: string | undefined;
}

export async function traceRule(record: BoundRecord, rule: Rule): Promise<Trace> {
  const { batch, recordsBefore, sandbox } = record;
  // The same evaluator as in a run, so that `explain` and `test` give its answers.
  const evaluator = withTableFailures(
    new Interpreter(record.bound, batch, sandbox),
    record.bound,
    recordsBefore,
  );
  const gates: ConditionStep[] = [];
  const path: ConditionStep[] = [];
  const checks: Trace['checks'][number][] = [];
  let blank = false;
  const following: CheckEvaluator = {
    blanks(column, among) {
      const blanks = evaluator.blanks(column, among);
      blank ||= has(blanks, 0);
      return blanks;
    },
    async judge(use, among) {
      const result = await evaluator.judge(use, among);
      if (path.length === 0)
        checks.push({ check: use.check, answer: has(among, 0) ? answerOf(result) : undefined });
      return result;
    },
    async follow(condition, among, judge) {
      const step: ConditionStep = { condition, parts: [], answer: undefined };
      (path.at(-1)?.parts ?? gates).push(step);
      path.push(step);
      const result = await judge();
      path.pop();
      if (has(among, 0)) step.answer = answerOf(result);
      return result;
    },
  };
  const bound = { ...record.bound, rules: [rule] };
  const verdicts = await judgeRules(bound, batch, following);
  const [{ passed, failed }] = verdicts.rules;
  const verdict = has(failed, 0) ? 'fail' : has(passed, 0) ? 'pass' : 'skip';
  const message = new FindingMaker(bound).findingsFrom(batch, verdicts, 0, 0).at(0)?.message;
  return { record, rule, verdict, gate: gates.at(0), checks, blank, message };
}

function answerOf({ passed, reasons }: CheckResult): Answer {
  return { passed: has(passed, 0), reason: reasons.get(0) };
}

/** Judges the whole-table checks, if there are any, and gives a source that can then be read again. */
export async function judgeWholeTable(
  source: Source,
  binder: Pick<Binder, 'rules' | 'request' | 'bind'>,
  scratch: ScratchFolder,
): ReturnType<typeof readTableChecks> {
  const backend = duckdbBackend();
  try {
    return await readTableChecks(source, { binder, backend }, scratch);
  } finally {
    await backend.close();
  }
}
