import { VERDICTS } from '../../engines/sql/names.js';
import { SPARK } from '../../backends/spark/spark-dialect.js';
import { noRecords, type Progress } from '../check-source.js';
import { changedError } from '../input-reader.js';
import { type Run, SPLITS } from '../run.js';
import type { Source } from '../../sources/list-sources.js';
import { isInvalid, judgedResults } from '../../engines/sql/verdict-events.js';
import type { InputResult } from '../summarise.js';
import { Tally } from '../tally.js';
import { failedInCluster, isOfInput } from '../../backends/spark/cluster-errors.js';
import { ClusterJudge } from './cluster-judge.js';
import { openInCluster } from '../../backends/spark/readers/open-in-cluster.js';
import { refuseBadFolder, writeRecords } from '../../backends/spark/write-records.js';

export async function checkInCluster(
  run: Run,
  source: Source,
  onProgress?: (progress: Progress) => void,
): Promise<InputResult> {
  const { binder, options, demand, sandbox } = run;
  const { name } = source;
  const splits = SPLITS.flatMap((split) => {
    const path = run.splitPath(split, source);
    return path === undefined ? [] : { split, path };
  });
  for (const { path } of splits) refuseBadFolder(path, source);
  const connection = await run.connection();
  const tally = new Tally(binder.rules.length);
  const unread = { name, path: source.path, engine: SPARK.name, tally, readAs: null, warnings: [] };
  const judge = new ClusterJudge(connection, run, name);
  let table;
  try {
    const reading = { ...options, wanted: binder.wanted, fallbacks: binder.fallbacks };
    table = await openInCluster(connection, source, reading, (draft) => judge.firstPass(draft));
    judge.bind(table);
  } catch (error) {
    if (!isOfInput(error)) throw error;
    return { ...unread, error };
  }
  try {
    const plan = await judge.plan(table);
    const warnings = table.isJudged ? [] : await judge.judge(table);
    for await (const result of judgedResults(connection, plan, demand, sandbox)) {
      await run.deliver(result, { tally });
      if (tally.records !== table.records) throw changedError(name);
      onProgress?.({ source, bytesRead: 0, records: tally.records, invalid: tally.invalid });
    }
    const copies = `SELECT __record, ${table.copy} AS __copy FROM (${table.query})`;
    const invalid = `SELECT __record FROM ${VERDICTS} WHERE ${isInvalid(demand)}`;
    for (const { split, path } of splits) {
      const [join, count] =
        split === 'valid' ? ['ANTI', tally.records - tally.invalid] : ['SEMI', tally.invalid];
      const chosen = `SELECT * FROM (${copies}) r ${join} JOIN (${invalid}) i USING (__record)`;
      await writeRecords(connection, path, chosen, count, table.head);
    }
    const all = [...warnings, ...table.warnings(), ...(tally.records === 0 ? [noRecords(name)] : [])];
    return { ...unread, readAs: table.describe(), warnings: all, error: null };
  } catch (error) {
    throw failedInCluster(name, error);
  }
}
