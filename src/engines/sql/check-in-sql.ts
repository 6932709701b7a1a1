import {
  type Backend,
  type Loadable,
  RECORD,
  type StagedTable,
  type StageRequest,
} from '../../backends/backend.js';
import { SqlError } from '../../backends/connection.js';
import { type RecordNumbers, recordsOf } from '../../backends/record-numbers.js';
import { type Diagnostic, inputChanged } from '../../model/error.js';
import type { RequestedOutputs, RunEvent } from '../../model/events.js';
import type { Source } from '../../sources/source.js';
import type { Binder, RecordRun } from '../binder.js';
import type { BoundRules } from '../bound-rules.js';
import { kernelFor } from '../scanner/kernel/kernel.js';
import { tableChecks } from '../table-checks.js';
import { columnsJudged, columnsLoaded, everyColumn, withFooterColumns } from './columns-read.js';
import { judgeStatements } from './judged-sql.js';
import { failing, INPUT, JUDGED, VERDICTS } from './names.js';
import { prepareInput } from './prepare-input.js';
import { planSql, type SqlPlan } from './sql-plan.js';
import { failsAnyOf, findingEvents, settleVerdicts } from './verdict-events.js';

/** What a reading for the whole-table checks found. */
export interface TableVerdicts {
  /** For each of the input's `tableChecks`, the records that fail it. */
  readonly failures: readonly RecordNumbers[];
  readonly records: number;
  readonly warnings: readonly Diagnostic[];
}

/** Judges every rule on the back end. */
export async function* checkInSql(
  source: Source,
  run: RecordRun,
  requested: RequestedOutputs,
): AsyncGenerator<RunEvent> {
  const { backend, binder, criteria } = run;
  const { dialect } = backend;
  const { splits } = requested;
  yield { kind: 'facts', facts: { engine: dialect.name } };
  // A draft and the records that may follow it have the same columns, and so one plan.
  let planning: Promise<SqlPlan> | undefined;
  const planFor = (records: Loadable): Promise<SqlPlan> => {
    const bound = withFooterColumns(binder.bind(source.name, records), records);
    return (planning ??= planSql(
      bound,
      (requested.records ? everyColumn : columnsLoaded)(bound),
      records.isTyped,
      dialect,
    ));
  };
  const judge = async (records: Loadable, carried?: readonly string[]): Promise<Diagnostic[]> => {
    const plan = await planFor(records);
    const warnings = await loadInput(records, plan, backend, carried);
    await (await backend.connect()).execute(judgeStatements(plan, dialect, carried));
    return warnings;
  };
  const table = await stage(source, backend, {
    ...binder.request,
    hasSplits: (splits.valid ?? splits.invalid) !== undefined,
    async firstPass(draft, carried) {
      if (!isReadOnce(binder.bind(source.name, draft))) return undefined;
      await judge(draft, carried);
      return JUDGED;
    },
  });
  try {
    const warnings = table.hasFirstPass ? [] : await judge(table);
    const [plan, connection] = [await planFor(table), await backend.connect()];
    const { counts, reasoned } = await settleVerdicts(connection, plan, run);
    if (counts.records !== table.records) throw inputChanged(source.name);
    yield { kind: 'counts', counts };
    yield* findingEvents(connection, plan, requested, counts, reasoned);
    const invalid = `SELECT ${RECORD} FROM ${VERDICTS} WHERE ${failsAnyOf(criteria.invalidates)}`;
    yield* table.writeSplits(splits, invalid, counts.invalid);
    yield { kind: 'facts', facts: { readAs: table.describe() } };
    yield { kind: 'warnings', warnings: [...warnings, ...table.warnings()] };
  } catch (error) {
    throw (error instanceof SqlError && backend.cluster?.failure(source.name, error)) || error;
  } finally {
    table.close();
  }
}

/** Judges only the whole-table checks, for an engine that takes the rest. */
export async function judgeTableChecks(
  source: Source,
  binder: Pick<Binder, 'request' | 'bind'>,
  backend: Backend,
): Promise<TableVerdicts> {
  const table = await stage(source, backend, binder.request);
  try {
    const bound = binder.bind(source.name, table);
    const plan = await planSql(
      bound,
      columnsJudged(bound, tableChecks(bound)),
      table.isTyped,
      backend.dialect,
    );
    const warnings = await loadInput(table, plan, backend);
    const failures: RecordNumbers[] = [];
    for (const position of plan.tableChecks.keys())
      failures.push(
        await recordsOf(await backend.connect(), `SELECT ${RECORD} FROM ${failing(position)}`, table.records),
      );
    return { failures, records: table.records, warnings };
  } finally {
    table.close();
  }
}

/** A long file that is read on this machine is split by the scanner's kernel. */
async function stage(source: Source, backend: Backend, request: StageRequest): Promise<StagedTable> {
  const table = await backend.stage(source, request);
  const kernel = !backend.cluster && table.delimited?.isLong ? kernelFor(table.delimited) : null;
  if (kernel !== null) table.delimited?.reader.useKernel(kernel);
  return table;
}

const isReadOnce = (bound: BoundRules): boolean => tableChecks(bound).length === 0 && bound.ruleIds === null;

/** Returns the warnings of the reference data. */
async function loadInput(
  table: Loadable,
  plan: SqlPlan,
  backend: Backend,
  carried?: readonly string[],
): Promise<Diagnostic[]> {
  await table.load(INPUT, { ...plan.shape, isReadOnce: isReadOnce(plan.bound), carried });
  return prepareInput(await backend.connect(), plan);
}
