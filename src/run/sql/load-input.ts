import { loadKernel } from '../../engines/scanner/kernel/kernel.js';
import { columnsJudged } from '../../engines/sql/columns-read.js';
import { failing } from '../../engines/sql/names.js';
import { prepareInput, recordsOf } from '../../engines/sql/prepare-input.js';
import { planSql, type SqlPlan } from '../../engines/sql/sql-plan.js';
import { uploadInput } from '../../engines/sql/references.js';
import type { RecordNumbers } from '../../engines/record-numbers.js';
import { tableChecks } from '../../engines/table-checks.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import type { Connection } from '../../backends/connection.js';
import { reading } from '../input-fault.js';
import type { OpenSource } from '../open-source.js';

interface LoadedInput {
  readonly plan: SqlPlan;
  readonly records: number;
  readonly warnings: readonly Diagnostic[];
}

/** Reads these columns of an input into the database, and judges its whole-table checks there. */
export async function loadInput(
  connection: Connection,
  { table, bound }: Pick<OpenSource, 'table' | 'bound'>,
  columns: readonly number[],
): Promise<LoadedInput> {
  const plan = await planSql(bound, columns, table.delimited === undefined, connection.dialect);
  const kernel =
    table.delimited?.isLong && table.delimited.text.codec.kind !== 'double-byte' ? loadKernel() : null;
  if (kernel !== null) table.delimited?.reader.useKernel(kernel);
  const records = await uploadInput(connection, reading(table.batches), plan.shape);
  return { plan, records, warnings: await prepareInput(connection, plan) };
}

/** For each of the input's `tableTrials`, the records that fail it. */
export async function judgeTableTrials(
  connection: Connection,
  opened: Pick<OpenSource, 'table' | 'bound'>,
): Promise<LoadedInput & { failures: RecordNumbers[] }> {
  const loaded = await loadInput(connection, opened, columnsJudged(opened.bound, tableChecks(opened.bound)));
  const failures: RecordNumbers[] = [];
  for (const trial of loaded.plan.tableChecks.keys())
    failures.push(await recordsOf(connection, `SELECT __record FROM ${failing(trial)}`, loaded.records));
  return { ...loaded, failures };
}
