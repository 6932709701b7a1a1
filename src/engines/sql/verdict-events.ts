import { allRows, type Connection } from '../../backends/connection.js';
import { type Counts, EXAMPLES_PER_RULE, type RequestedOutputs, type RunEvent } from '../../model/events.js';
import type { PassCriteria } from '../../model/tolerance.js';
import { BatchEvents } from '../batch-events.js';
import type { RecordRun } from '../binder.js';
import { askInterpreter } from './ask-interpreter.js';
import { columnsShown } from './columns-read.js';
import { endEvent } from './end-records.js';
import { JUDGED, VERDICTS } from './names.js';
import type { SqlPlan } from './sql-plan.js';
import {
  amongFirst,
  countsQuery,
  failingQuery,
  failsAny,
  rowBatch,
  verdictsOfRows,
} from './verdict-queries.js';

/** Fetching this many is quicker than picking out the first of each rule. */
const FEW_FINDINGS = 20_000;

interface SqlCounts extends Omit<Counts, 'labels'> {
  readonly unsure: readonly number[];
}

/** True for a record that cannot be read, or that fails a rule which is marked in this list. */
export function failsAnyOf(marks: readonly boolean[]): string {
  return failsAny([...marks.keys()].filter((rule) => marks[rule]));
}

export function tallyQuery({ invalidates, towardLimit }: PassCriteria, table = VERDICTS): string {
  return countsQuery(invalidates.length, [invalidates, towardLimit, []].map(failsAnyOf), table);
}

/** Defines `VERDICTS` from `JUDGED`. The `reasoned` rules are those about which the interpreter had to be asked. */
export async function settleVerdicts(
  connection: Connection,
  plan: SqlPlan,
  { criteria, sandbox }: RecordRun,
): Promise<{ counts: SqlCounts; reasoned: number[] }> {
  const count = async (table: string): Promise<SqlCounts> =>
    countsOf((await allRows(connection, tallyQuery(criteria, table)))[0].map(Number));
  const first = await count(JUDGED);
  const reasoned = [...plan.bound.rules.keys()].filter((rule) => first.unsure[rule] > 0);
  if (reasoned.length > 0) await askInterpreter(connection, plan, reasoned, sandbox);
  else await connection.execute(connection.dialect.defineView(VERDICTS, `SELECT * FROM ${JUDGED}`));
  return { counts: reasoned.length > 0 ? await count(VERDICTS) : first, reasoned };
}

export async function* findingEvents(
  connection: Connection,
  { bound, shape: loaded }: SqlPlan,
  requested: RequestedOutputs,
  counts: SqlCounts,
  reasoned: readonly number[],
): AsyncGenerator<RunEvent> {
  const { rules } = bound;
  const failing = [...rules.keys()].filter((rule) => counts.failed[rule] > 0);
  if (failing.length === 0 && counts.unreadable === 0) return;
  if (bound.footerColumns !== undefined) {
    const end = { records: counts.records, fails: failsAny(failing), columns: bound.footerColumns };
    yield await endEvent(connection, VERDICTS, end);
  }
  const areFew = counts.failed.reduce((sum, failed) => sum + failed, counts.unreadable) <= FEW_FINDINGS;
  const where =
    requested.findings || requested.lines || areFew
      ? failsAny(failing)
      : amongFirst(failing, EXAMPLES_PER_RULE);
  const shown = requested.records
    ? new Map(loaded.columns.map((column) => [column, null]))
    : columnsShown(bound);
  const shape = { columns: [...shown.keys()], hasKinds: false };
  const events = new BatchEvents(bound, requested);
  for await (const rows of connection.query(
    failingQuery(rules.length, reasoned, shown, where, connection.dialect),
  )) {
    const batch = rowBatch(rows, shape);
    const verdicts = verdictsOfRows(rows, batch, rules.length, reasoned);
    yield { kind: 'counts', counts: {}, examples: events.examples(batch, verdicts, 0) };
    yield* events.findings(batch, verdicts, 0);
  }
}

function countsOf([
  records,
  invalid,
  invalidTowardLimit,
  unreadable,
  ...ofRules
]: readonly number[]): SqlCounts {
  const [passed, failed, unsure] = [0, 1, 2].map((place) =>
    ofRules.filter((_, index) => index % 3 === place),
  );
  return {
    records,
    invalid,
    invalidTowardLimit,
    unreadable,
    passed,
    failed,
    unsure,
    skipped: passed.map((count, rule) => records - count - failed[rule]),
  };
}
