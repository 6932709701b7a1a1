import { existsSync } from 'node:fs';
import type { DuckDBValue } from '@duckdb/node-api';
import type { Watermarks } from '../../model/rule-result.js';
import type { PastResult } from '../output.js';
import { withHistory } from './history-file.js';
import { RESULTS_TABLE } from './schema.js';

export interface RuleHistory {
  /** The name of the rules file, without its ending. */
  readonly rules: string;
  readonly id: string;
  readonly label: string | null;
  /** Oldest first. */
  readonly runs: readonly PastResult[];
}

/** A history that does not exist yet is empty. */
async function rowsOf(path: string, query: string): Promise<DuckDBValue[][]> {
  if (!existsSync(path)) return [];
  return withHistory(path, 'read', async (connection) => {
    await connection.run("SET TimeZone = 'UTC'");
    return (await connection.runAndReadAll(query)).getRows();
  });
}

export async function readWatermarks(path: string): Promise<Watermarks> {
  const rows = await rowsOf(
    path,
    `SELECT table_id, rule_binding_id, CAST(max(watermark) AS VARCHAR) FROM ${RESULTS_TABLE} WHERE watermark IS NOT NULL GROUP BY ALL`,
  );
  return (tableId, bindingId) =>
    rows.find(([table, binding]) => table === tableId && binding === bindingId)?.[2]?.toString();
}

/** Each rule's last `most` runs, with the inputs of a run added up. Rules come in the order of their latest run. */
export async function readRuleHistories(path: string, most: number): Promise<RuleHistory[]> {
  const rows = await rowsOf(
    path,
    `SELECT rules, rule, any_value(label), epoch_ms(min(execution_ts)), sum(checked), sum(failed)
     FROM ${RESULTS_TABLE} GROUP BY rules, rule, run
     QUALIFY row_number() OVER (PARTITION BY rules, rule ORDER BY run DESC) <= ${most}
     ORDER BY run DESC, min(rowid)`,
  );
  const histories = new Map<string, RuleHistory & { runs: PastResult[] }>();
  for (const [rules, id, label, time, checked, failed] of rows) {
    const key = JSON.stringify([rules, id]);
    const history = histories.get(key) ?? {
      rules: String(rules),
      id: String(id),
      label: label as string | null,
      runs: [],
    };
    history.runs.push({
      time: new Date(Number(time)).toISOString(),
      checked: Number(checked),
      failed: Number(failed),
    });
    histories.set(key, history);
  }
  return [...histories.values()].map((history) => ({ ...history, runs: history.runs.reverse() }));
}
