import { reading } from '../../run/input-fault.js';
import type { InputReader } from '../../run/input-reader.js';
import { numberedBatches, type OpenSource } from '../../run/open-source.js';
import { type Run, SPLITS } from '../../run/run.js';
import { loadInput } from '../../run/sql/load-input.js';
import type { Table } from '../../sources/table.js';
import type { BatchResult, RequestedOutputs } from '../batch-events.js';
import type { Judgement } from '../check-batches.js';
import { hasNumber, type RecordNumbers } from '../record-numbers.js';
import { columnsOfRules, everyColumn } from './columns-read.js';
import { judgeStatements } from './judged-sql.js';
import { VERDICTS } from './names.js';
import { recordsOf } from './prepare-input.js';
import { isInvalid, judgedResults } from './verdict-events.js';

/** Judges every rule on DuckDB. Valid and invalid records are then copied from the input itself, byte for byte. */
export async function judgeLocally(run: Run, reader: InputReader, opened: OpenSource): Promise<Judgement> {
  const { demand, sandbox } = run;
  const connection = await run.connection();
  const { plan, records, warnings } = await loadInput(
    connection,
    opened,
    (demand.records ? everyColumn : columnsOfRules)(opened.bound),
  );
  async function* results(): AsyncGenerator<BatchResult> {
    await connection.execute(judgeStatements(plan, connection.dialect));
    yield* judgedResults(connection, plan, demand, sandbox);
    if (!demand.valid && !demand.invalid) return;
    const invalid = await recordsOf(
      connection,
      `SELECT __record FROM ${VERDICTS} WHERE ${isInvalid(demand)}`,
      records,
    );
    if ((yield* splitRecords((await reader.open()).table, invalid, demand)) !== records)
      throw reader.changed();
  }
  return { engine: 'duckdb', results: results(), warnings };
}

/** Returns how many records there were. */
async function* splitRecords(
  table: Table,
  invalid: RecordNumbers,
  demand: RequestedOutputs,
): AsyncGenerator<BatchResult, number> {
  let records = 0;
  for await (const { batch, recordsBefore } of reading(numberedBatches(table))) {
    const all = Array.from({ length: batch.count }, (_, record) => record);
    for (const output of SPLITS.filter((split) => demand[split])) {
      const chosen = all.filter(
        (record) => hasNumber(invalid, recordsBefore + record + 1) === (output === 'invalid'),
      );
      yield { kind: 'bytes', output, bytes: batch.copy(chosen) };
    }
    records += batch.count;
  }
  return records;
}
