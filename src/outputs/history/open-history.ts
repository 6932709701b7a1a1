import { type PastResult, type OutputContext, type RunResult, TREND_RUNS } from '../output.js';
import { withHistory } from './history-file.js';
import { readRuleHistories } from './read-history.js';
import { recordRun, rulesKey } from './record-run.js';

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
