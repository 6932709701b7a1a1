import { type PastResult, TREND_RUNS } from '../report.js';
import { withHistory } from './history-file.js';
import { readRuleHistories } from './read-history.js';
import { rulesKey } from './record-run.js';

export { recordRun } from './record-run.js';

/** Makes sure before a run that it can be recorded, and gives the earlier results of these rules by id. */
export async function openHistory(path: string, rulesName: string): Promise<Map<string, readonly PastResult[]>> {
  await withHistory(path, 'write', () => Promise.resolve());
  const histories = await readRuleHistories(path, TREND_RUNS - 1);
  return new Map(histories.filter(({ rules }) => rules === rulesKey(rulesName)).map(({ id, runs }) => [id, runs]));
}
