import { mayHaveFooter } from '../../../backends/backend.js';
import type { Key } from '../../../engines/column-needs.js';
import type { RunContext } from '../../../engines/program.js';
import { endEvent } from '../../../engines/sql/end-records.js';
import {
  type FoundRecord,
  type JudgedRule,
  type StepResult,
  TableFindings,
} from '../../../engines/typed/table-findings.js';
import type { TypedTable } from '../../../engines/typed/typed-table.js';
import { EXAMPLES_PER_RULE, type RequestedOutputs, type RunEvent } from '../../../model/events.js';
import { footerColumns } from '../../../model/footer.js';

/** What the steps found in one table. `keys` stand in for those that the rules name. */
export async function* tableEvents(
  table: TypedTable,
  results: readonly StepResult[],
  keys: readonly Key[] | undefined,
  { rules, criteria, backend }: RunContext,
  requested: RequestedOutputs,
): AsyncGenerator<RunEvent> {
  const { staged } = table;
  const { records } = staged;
  const own = new Map(
    results.filter((each) => each.table === table).map((each) => [each.result.ruleId, each]),
  );
  const judged = rules.flatMap((rule, at): JudgedRule[] => {
    const step = own.get(rule.id);
    return step
      ? [{ ...step, rule, invalidates: criteria.invalidates[at], towardLimit: criteria.towardLimit[at] }]
      : [];
  });
  const found = new TableFindings(await backend.connect(), table, judged, keys);
  const ofRules = rules.map(({ id }) => own.get(id)?.result);
  const counts = {
    ...(await found.count()),
    records,
    passed: ofRules.map((result) => result?.passed ?? 0),
    failed: ofRules.map((result) => result?.failed ?? 0),
    skipped: ofRules.map((result) => (result ? Math.max(0, records - result.passed - result.failed) : 0)),
  };
  yield { kind: 'counts', counts };
  if (mayHaveFooter(staged) && (counts.unreadable > 0 || counts.failed.some((failed) => failed > 0))) {
    const columns = footerColumns(table.visible, table.columns.length);
    yield await endEvent(await backend.connect(), table.name, { records, fails: found.fails, columns });
  }
  const wantsAll = requested.findings || requested.lines !== undefined;
  const portions = found.findings(wantsAll ? undefined : EXAMPLES_PER_RULE, requested.records !== undefined);
  for await (const portion of wholeRecords(portions)) {
    const findings = portion.map(({ finding }) => finding);
    const cells = new Map(
      portion.flatMap(({ finding: { record }, cells }) =>
        record !== null && cells ? [[record, cells]] : [],
      ),
    );
    yield { kind: 'counts', counts: {}, examples: findings };
    if (wantsAll)
      yield {
        kind: 'findings',
        findings,
        records: requested.records && { columns: table.columns.map(({ name }) => name), cells },
      };
  }
  yield* staged.writeSplits(requested.splits, found.invalid, counts.invalid);
  const ruleResults = judged.map(({ result }) => result);
  yield { kind: 'facts', facts: { engine: backend.dialect.name, readAs: staged.describe(), ruleResults } };
  yield { kind: 'warnings', warnings: staged.warnings() };
}

/** Holds back the findings of a portion's last record, which may go on in the next. */
async function* wholeRecords(portions: AsyncIterable<FoundRecord[]>): AsyncGenerator<FoundRecord[]> {
  let held: FoundRecord[] = [];
  for await (const portion of portions) {
    const all = [...held, ...portion];
    const last = all.at(-1)?.finding.record ?? null;
    held = last === null ? [] : all.splice(all.findIndex(({ finding }) => finding.record === last));
    if (all.length > 0) yield all;
  }
  if (held.length > 0) yield held;
}
