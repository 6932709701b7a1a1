import { parse, resolve } from 'node:path';
import type { DuckDBConnection } from '@duckdb/node-api';
import { DQ_SUMMARY_COLUMNS, dqSummaryRows } from '../dq-summary.js';
import { type OutputContext, type PastResult, type RunResult, TREND_RUNS } from '../output.js';
import { withHistory } from './history-file.js';
import { readRuleHistories } from './read-history.js';
import { RESULT_COLUMNS, RESULTS_TABLE } from './schema.js';

interface History {
  /** The earlier results of the run's rules, by id. */
  readonly earlier: ReadonlyMap<string, readonly PastResult[]>;
  record(result: RunResult, context: OutputContext, publish: () => Promise<void>): Promise<void>;
}

/** Makes sure, before any data is read, that the run can be recorded. */
export async function openHistory(path: string, rulesName: string): Promise<History> {
  await withHistory(path, 'write', () => Promise.resolve());
  const own = (await readRuleHistories(path, TREND_RUNS - 1)).filter(
    ({ rules }) => rules === rulesKey(rulesName),
  );
  return {
    earlier: new Map(own.map(({ id, runs }) => [id, runs])),
    record: (...rest) => recordRun(path, ...rest),
  };
}

/** Runs share a trend when their rules have the same file name, wherever it lies. */
function rulesKey(rulesName: string): string {
  return parse(resolve(rulesName)).name;
}

/**
 * Adds a run in one transaction, which ends only after `publish`. A run that is killed or cannot publish its
 * findings therefore adds nothing, and moves no watermark past records whose findings were lost.
 */
function recordRun(
  path: string,
  result: RunResult,
  context: OutputContext,
  publish: () => Promise<void>,
): Promise<void> {
  const rows = dqSummaryRows(result, context);
  const labels = new Map(context.rules.map(({ id, label }) => [id, label]));
  return withHistory(path, 'write', async (connection) => {
    await connection.run('BEGIN');
    const [[run]] = (
      await connection.runAndReadAll(`SELECT coalesce(max(run), 0) + 1 FROM ${RESULTS_TABLE}`)
    ).getRows();
    const results = result.ruleResults
      .filter(({ ruleId }) => labels.has(ruleId))
      .map(({ ruleId, passed, failed, latestTime }, index) => ({
        ...rows[index],
        run: Number(run),
        rules: rulesKey(context.rulesName),
        rule: ruleId,
        label: labels.get(ruleId) ?? null,
        checked: passed + failed,
        failed,
        watermark: context.progressWatermark ? latestTime : null,
      }));
    await insert(connection, 'dq_summary', DQ_SUMMARY_COLUMNS, rows);
    await insert(connection, RESULTS_TABLE, RESULT_COLUMNS, results);
    await publish();
    await connection.run('COMMIT');
  });
}

async function insert<Name extends string>(
  connection: DuckDBConnection,
  table: string,
  columns: Readonly<Record<Name, string>>,
  rows: readonly Readonly<Record<NoInfer<Name>, string | number | boolean | null>>[],
): Promise<void> {
  const appender = await connection.createAppender(table);
  for (const row of rows) {
    for (const name of Object.keys(columns) as Name[]) {
      if (row[name] === null) appender.appendNull();
      else appender.appendVarchar(String(row[name]));
    }
    appender.endRow();
  }
  appender.closeSync();
}
