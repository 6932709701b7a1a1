import { columnsOfRules, everyColumn } from '../../engines/sql/columns-read.js';
import { INPUT, VERDICTS } from '../../engines/sql/names.js';
import { prepareInput } from '../../engines/sql/prepare-input.js';
import { planSql } from '../../engines/sql/sql-plan.js';
import { EdqCheckError } from '../../model/error.js';
import { SqlError } from '../../sql/connection.js';
import { SPARK } from '../../sql/spark/spark-dialect.js';
import { noRecords, type Progress } from '../check-source.js';
import { changedError } from '../input-reader.js';
import { type Run, SPLITS } from '../run.js';
import type { Source } from '../sources.js';
import { isInvalid, judgeInSql } from '../sql/judge-in-sql.js';
import type { InputResult } from '../summarise.js';
import { Tally } from '../tally.js';
import { inputQuery } from './cluster-table.js';
import { openInCluster } from './open-in-cluster.js';
import { refuseBadFolder, writeRecords } from './write-records.js';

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
  let table, bound;
  try {
    table = await openInCluster(connection, source, {
      ...options,
      wanted: binder.wanted,
      fallbacks: binder.fallbacks,
    });
    bound = binder.bind(name, table.columns);
  } catch (error) {
    if (!(error instanceof EdqCheckError) || /^(spark-|stopped)/.test(error.code)) throw error;
    return { ...unread, error };
  }
  try {
    const columns = (demand.records ? everyColumn : columnsOfRules)(bound);
    const plan = await planSql(bound, columns, table.kind !== undefined, SPARK);
    const isReadOnce = plan.trials.length === 0 && bound.ruleIds === null;
    await connection.execute(
      SPARK[isReadOnce ? 'defineView' : 'defineTable'](INPUT, inputQuery(table, plan.shape)),
    );
    const warnings = await prepareInput(connection, plan);
    for await (const result of judgeInSql(connection, plan, demand, sandbox)) {
      await run.deliver(result, { tally });
      if (tally.records !== table.records) throw changedError(name);
      onProgress?.({ source, bytesRead: 0, records: tally.records, invalid: tally.invalid });
    }
    const copies = inputQuery(table, { columns: [], hasKinds: false }, true);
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
    if (!(error instanceof SqlError)) throw error;
    throw new EdqCheckError('spark-failed', `Spark could not check ${name}. It said: ${error.message}`);
  }
}
