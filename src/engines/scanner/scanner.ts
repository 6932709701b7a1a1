import { checkAutomaton } from '../../checks/check-types.js';
import { listAutomaton } from '../../checks/list.js';
import { populationAutomaton } from '../../checks/presence.js';
import type { Check } from '../../model/check.js';
import { nameKey } from '../../model/names.js';
import { checkUses } from '../../model/rule-uses.js';
import type { DelimitedBatch } from '../../tables/delimited/delimited-batch.js';
import type { BoundRules } from '../bound-rules.js';
import { both, either, isEmpty, type RecordSet, without } from '../record-set.js';
import { type Evidence, NO_REASONS } from '../verdicts.js';
import { MOST_LENGTH, type ScannedCheck } from './column-pass.js';
import { type Answer, type ColumnAnswers, ColumnScanner } from './column-scanner.js';

const STATE_BUDGET = 16_384;

/**
 * Judges delimited text straight from its bytes: the checks on a column are one automaton, whose final
 * state says which passed. What it cannot judge goes to the interpreter, for that check or value alone.
 */
export class Scanner {
  private readonly columns = new Map<number, ColumnScanner>();

  constructor({ rules, attributes, trim, nulls }: BoundRules) {
    const isNull = listAutomaton({ kind: 'list', entries: nulls, ignoreCase: false, forbidden: false });
    if (isNull === null) return;
    const settings = { trim, blanks: [populationAutomaton(false), isNull], budget: { left: STATE_BUDGET } };
    const scanned = new Map<Check, ScannedCheck[]>();
    const byColumn = new Map<number, Set<ScannedCheck>>();
    for (const { check, attribute } of checkUses(rules)) {
      const column = attribute === null ? undefined : attributes.get(nameKey(attribute));
      if (column === undefined) continue;
      const forms = scanned.get(check) ?? scannedForm(check);
      scanned.set(check, forms);
      byColumn.set(column, new Set([...(byColumn.get(column) ?? []), ...forms]));
    }
    for (const [column, checks] of byColumn)
      this.columns.set(column, new ColumnScanner(column, [...checks], settings));
  }

  /** A column is scanned when the rules first ask about it. */
  evidence(batch: DelimitedBatch, interpreter: Evidence): Evidence {
    const answers: (ColumnAnswers | undefined)[] = [];
    const answersOn = (column: number): ColumnAnswers | undefined =>
      (answers[column] ??= this.columns.get(column)?.scan(batch));
    return {
      blanks(column, among) {
        const { yes, unknown } = within(answersOn(column)?.blank, among);
        return isEmpty(unknown) ? yes : either(yes, interpreter.blanks(column, unknown));
      },
      async judge(trial, among) {
        const answer =
          trial.column === undefined ? undefined : answersOn(trial.column)?.passed.get(trial.check);
        const blank = answer && trial.keepsBlanks ? answersOn(trial.column!)?.blank : undefined;
        const { yes, unknown } = within(answer && blank ? unsureOf(answer, blank.yes) : answer, among);
        if (isEmpty(unknown)) return { passed: yes, reasons: NO_REASONS };
        const { passed, reasons } = await interpreter.judge(trial, unknown);
        return { passed: either(yes, passed), reasons };
      },
    };
  }
}

function scannedForm(check: Check): ScannedCheck[] {
  const { logic } = check;
  const automaton = checkAutomaton(logic);
  return automaton !== null || (logic.kind === 'length' && logic.length <= MOST_LENGTH)
    ? [{ check, automaton }]
    : [];
}

/** The scanner judges every blank value as the empty string. */
function unsureOf({ yes, unknown }: Answer, blanks: RecordSet): Answer {
  return { yes: without(yes, blanks), unknown: either(unknown, blanks) };
}

function within(answer: Answer | undefined, among: RecordSet): Answer {
  if (answer === undefined) return { yes: without(among, among), unknown: among };
  return { yes: both(answer.yes, among), unknown: both(among, answer.unknown) };
}
