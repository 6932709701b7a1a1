import { askInterpreter } from './ask-interpreter.js';
import { columnsShown } from './columns-read.js';
import { JUDGED, VERDICTS } from './names.js';
import { rowBatch } from './row-batch.js';
import type { SqlPlan } from './sql-plan.js';
import { amongFirst, countsQuery, failingQuery, failsAny, verdictsOfRows } from './verdict-queries.js';
import type { Sandbox } from '../../language/sandbox/sandbox.js';
import { allRows, type Connection } from '../../backends/connection.js';
import { type BatchResult, BatchResults, type RequestedOutputs } from '../batch-events.js';
import { type Counts, EXAMPLES_PER_RULE, Tally } from '../../run/tally.js';

/** Fetching this many is quicker than picking out the first of each rule. */
const FEW_FINDINGS = 20_000;

interface SqlCounts extends Counts {
  readonly unsure: readonly number[];
}

export function isInvalid({ invalidates }: Pick<RequestedOutputs, 'invalidates'>): string {
  return failsAny([...invalidates.keys()].filter((rule) => invalidates[rule]));
}

export function tallyQuery(
  { bound: { rules } }: SqlPlan,
  demand: Pick<RequestedOutputs, 'invalidates'>,
  table = VERDICTS,
): string {
  const charging = [...rules.keys()].filter(
    (rule) => demand.invalidates[rule] && rules[rule].maxFailed === null,
  );
  return countsQuery(rules.length, [isInvalid(demand), failsAny(charging), failsAny([])], table);
}

/** Completes the verdicts of `JUDGED`, and gives the counts and findings. */
export async function* judgedResults(
  connection: Connection,
  plan: SqlPlan,
  demand: RequestedOutputs,
  sandbox: Sandbox,
): AsyncGenerator<BatchResult, void> {
  const { bound } = plan;
  const rules = [...bound.rules.keys()];
  const count = async (table: string): Promise<SqlCounts> =>
    countsOf((await allRows(connection, tallyQuery(plan, demand, table)))[0].map(Number));
  const first = await count(JUDGED);
  const reasoned = rules.filter((rule) => first.unsure[rule] > 0);
  if (reasoned.length > 0) await askInterpreter(connection, plan, reasoned, sandbox);
  else await connection.execute(connection.dialect.defineView(VERDICTS, `SELECT * FROM ${JUDGED}`));
  const counts = reasoned.length > 0 ? await count(VERDICTS) : first;
  yield { kind: 'counts', counts, examples: [] };

  const failing = rules.filter((rule) => counts.failed[rule] > 0);
  if (failing.length === 0 && counts.unreadable === 0) return;
  const areFew = counts.failed.reduce((sum, failed) => sum + failed, counts.unreadable) <= FEW_FINDINGS;
  const where =
    demand.findings || demand.errors || areFew ? failsAny(failing) : amongFirst(failing, EXAMPLES_PER_RULE);
  const shown = demand.records
    ? new Map(plan.shape.columns.map((column) => [column, null]))
    : columnsShown(bound);
  const shape = { columns: [...shown.keys()], hasKinds: false };
  const results = new BatchResults(bound, demand);
  for await (const rows of connection.query(
    failingQuery(rules.length, reasoned, shown, where, connection.dialect),
  )) {
    const batch = rowBatch(rows, shape);
    const verdicts = verdictsOfRows(rows, batch, rules.length, reasoned);
    yield { kind: 'counts', counts: new Tally(rules.length), examples: results.examples(batch, verdicts, 0) };
    yield* results.findings(batch, verdicts, 0);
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
