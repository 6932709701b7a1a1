import type { StepResult } from '../../../engines/typed/execution.js';
import type { TypedTable } from '../../../engines/typed/typed-table.js';
import { type FoundRecord, type JudgedRule, TableFindings } from '../../../engines/typed/table-findings.js';
import { EdqCheckError } from '../../../model/error.js';
import { FindingLines } from '../../../outputs/findings/finding-lines.js';
import type { Connection } from '../../../backends/connection.js';
import { noRecords } from '../../../run/check-source.js';
import { type Destination, type Run, SPLITS } from '../../../run/run.js';
import type { InputResult } from '../../../run/summarise.js';
import { EXAMPLES_PER_RULE, Tally } from '../../../run/tally.js';
import { givenKeys } from '../../../run/pipeline/finding-keys.js';
import type { OpenTable } from '../../../run/pipeline/open-table.js';

/** Hands what the steps found in one table to the outputs of the run. */
export async function deliverTable(
  run: Run,
  connection: Connection,
  [open, table]: readonly [OpenTable, TypedTable],
  judgements: readonly StepResult[],
  keys: readonly string[],
): Promise<InputResult> {
  const { rules } = run.binder;
  const { demand } = run;
  const own = new Map(
    judgements.filter((each) => each.table === table).map((each) => [each.result.ruleId, each]),
  );
  const judged = rules.flatMap((rule, index): JudgedRule[] => {
    const judgement = own.get(rule.id);
    return judgement === undefined ? [] : [{ ...judgement, rule, invalidates: demand.invalidates[index] }];
  });
  const found = new TableFindings(connection, table, judged, givenKeys(open, run.options.keys));
  const { invalid, invalidTowardLimit, structural } = await found.count();
  const outcomes = rules.map(({ id }) => own.get(id)?.result);
  const counts = {
    records: table.records,
    invalid,
    invalidTowardLimit,
    unreadable: structural,
    passed: outcomes.map((outcome) => outcome?.passed ?? 0),
    failed: outcomes.map((outcome) => outcome?.failed ?? 0),
    skipped: outcomes.map((outcome) =>
      outcome ? Math.max(0, table.records - outcome.passed - outcome.failed) : 0,
    ),
  };
  const tally = new Tally(rules.length);
  const examples: FoundRecord[] = [];
  for await (const portion of found.findings(EXAMPLES_PER_RULE, false)) examples.push(...portion);
  tally.add(
    counts,
    examples.map(({ finding }) => finding),
  );
  if (demand.findings || demand.errors) await deliverFindings(run, found, open, keys, { tally });
  for (const split of SPLITS) {
    const path = run.splitPath(split, open.source);
    const valid = split === 'valid';
    const count = valid ? table.records - invalid : invalid;
    if (path !== undefined) await open.write(path, { found, valid, count }, run.outputs);
  }
  return {
    name: table.input,
    path: table.path,
    engine: connection.dialect.name,
    tally,
    outcomes: judged.map(({ result }) => result),
    readAs: open.table.describe(),
    warnings: [...open.table.warnings(), ...(table.records === 0 ? [noRecords(table.input)] : [])],
    error: null,
  };
}

async function deliverFindings(
  run: Run,
  found: TableFindings,
  { input, columns }: OpenTable,
  keys: readonly string[],
  destination: Destination,
): Promise<void> {
  const { demand } = run;
  const lines = demand.errors && new FindingLines(demand.errors, input, [...new Set(keys)]);
  for await (const portion of wholeRecords(found.findings(undefined, demand.records !== undefined))) {
    const findings = portion.map(({ finding }) => finding);
    if (lines) {
      for (const finding of findings) lines.add(finding);
      await run.deliver({ kind: 'bytes', output: 'errors', bytes: lines.bytes.take() }, destination);
    }
    if (!demand.findings) continue;
    const cells = new Map(
      portion.flatMap(({ finding: { record }, cells }) =>
        record !== null && cells ? [[record, cells]] : [],
      ),
    );
    const records = demand.records ? { columns: columns.map(({ name }) => name), cells } : undefined;
    await run.deliver({ kind: 'findings', findings, records }, destination);
  }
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

/** A table that is only looked up has no findings of its own, yet one with gaps would give wrong verdicts. */
export async function refuseFaultyLookup(connection: Connection, table: TypedTable): Promise<void> {
  const found = new TableFindings(connection, table, [], undefined);
  if ((await found.count()).structural === 0) return;
  const faults = [];
  for await (const portion of found.findings(EXAMPLES_PER_RULE, false)) {
    for (const { finding } of portion) {
      const place = `${table.input}:${finding.line ?? finding.record}`;
      faults.push({ code: 'unreadable-reference', place, message: finding.message });
    }
  }
  const message = `The rules look values up in ${table.input}, but not all of it can be read:`;
  throw new EdqCheckError('unreadable-reference', message, faults);
}
