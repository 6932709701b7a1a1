import { checkAutomaton } from '../../language/checks/check-types.js';
import { listAutomaton } from '../../language/checks/list.js';
import { populationAutomaton } from '../../language/checks/presence.js';
import type { Check } from '../../model/check.js';
import { nameKey } from '../../model/names.js';
import { checkUses } from '../../model/rule-set.js';
import type { DelimitedBatch } from '../../sources/delimited/delimited-batch.js';
import type { BoundRules } from '../bound-rules.js';
import { both, either, isEmpty, type RecordSet, without } from '../record-set.js';
import { type CheckEvaluator, NO_REASONS } from '../verdicts.js';
import {
  BLANK_BIT,
  ColumnPass,
  FIRST_CHECK_BIT,
  MOST_CHECKS,
  MOST_LENGTH,
  type PassSettings,
  type ScannedCheck,
  UNKNOWN_BIT,
} from './column-pass.js';
import type { Kernel } from './kernel/kernel.js';

/** The records for which something holds, and those on which the scanner cannot say. */
interface Answer {
  readonly yes: RecordSet;
  readonly unknown: RecordSet;
}

interface ColumnAnswers {
  readonly blank: Answer;
  readonly passed: ReadonlyMap<Check, Answer>;
}

/**
 * Judges delimited text straight from its bytes: the checks on a column are one automaton, whose final
 * state says which passed. What it cannot judge goes to the interpreter, for that check or value alone.
 */
export class Scanner {
  private readonly columns = new Map<number, ColumnScanner>();

  constructor(
    private readonly kernel: Kernel,
    { rules, attributes, trim, nulls }: BoundRules,
  ) {
    const isNull = listAutomaton({ kind: 'list', entries: nulls, ignoreCase: false, forbidden: false });
    if (isNull === null) return;
    const settings = { kernel, trim, blanks: [populationAutomaton(false), isNull] };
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

  /** Gives back the kernel's memory. */
  close(): void {
    for (const column of this.columns.values()) column.release();
  }

  evaluator(batch: DelimitedBatch, interpreter: CheckEvaluator): CheckEvaluator {
    const { bytes, offsets } = this.kernel;
    bytes.set(batch.bytes.subarray(0, Math.min(batch.length, bytes.length)));
    offsets.set(batch.offsets.subarray(0, batch.count * (batch.width + 1)));
    const answers = new Map([...this.columns].map(([column, scanner]) => [column, scanner.scan(batch)]));
    return {
      blanks(column, among) {
        const { yes, unknown } = within(answers.get(column)?.blank, among);
        return isEmpty(unknown) ? yes : either(yes, interpreter.blanks(column, unknown));
      },
      async judge(use, among) {
        const answer = use.column === undefined ? undefined : answers.get(use.column)?.passed.get(use.check);
        const blank = answer && use.keepsBlanks ? answers.get(use.column!)?.blank : undefined;
        const { yes, unknown } = within(answer && blank ? unsureOf(answer, blank.yes) : answer, among);
        if (isEmpty(unknown)) return { passed: yes, reasons: NO_REASONS };
        const { passed, reasons } = await interpreter.judge(use, unknown);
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

/** All the checks on one column, in as few passes as their automata allow. */
class ColumnScanner {
  private passes: ColumnPass[] = [];

  constructor(
    private readonly column: number,
    checks: readonly ScannedCheck[],
    private readonly settings: PassSettings,
  ) {
    for (let from = 0; from === 0 || from < checks.length; from += MOST_CHECKS) {
      this.passes.push(new ColumnPass(column, checks.slice(from, from + MOST_CHECKS), settings));
    }
  }

  /** The batch must be loaded in the kernel. */
  scan(batch: DelimitedBatch): ColumnAnswers {
    const passed = new Map<Check, Answer>();
    const [blank] = this.passes.map((pass) => {
      const sets = pass.run(batch);
      const unknown = sets[UNKNOWN_BIT];
      pass.checks.forEach(({ check }, index) =>
        passed.set(check, { yes: sets[FIRST_CHECK_BIT + index], unknown }),
      );
      return { yes: sets[BLANK_BIT], unknown };
    });
    this.passes = this.passes.flatMap((pass) => (pass.product.isFull ? this.halves(pass) : pass));
    return { blank, passed };
  }

  release(): void {
    for (const { product } of this.passes) product.release();
  }

  /** Automata whose product is too large are often small apart. */
  private halves(pass: ColumnPass): ColumnPass[] {
    if (pass.checks.filter(({ automaton }) => automaton !== null).length < 2) return [pass];
    pass.product.release();
    const middle = pass.checks.length >> 1;
    return [pass.checks.slice(0, middle), pass.checks.slice(middle)].map(
      (checks) => new ColumnPass(this.column, checks, this.settings),
    );
  }
}
