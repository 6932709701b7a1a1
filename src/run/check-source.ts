import { hasTableChecks } from '../engines/table-checks.js';
import type { Diagnostic } from '../model/diagnostic.js';
import { InputFault } from './input-fault.js';
import { judgeRecords } from '../engines/check-batches.js';
import { InputReader } from './input-reader.js';
import { type Destination, type Run, SPLITS } from './run.js';
import type { Source } from '../sources/list-sources.js';
import type { InputResult } from './summarise.js';
import { Tally } from './tally.js';

export interface Progress {
  readonly source: Source;
  readonly records: number;
  readonly invalid: number;
  readonly bytesRead: number;
}

export async function checkSource(
  run: Run,
  source: Source,
  onProgress?: (progress: Progress) => void,
): Promise<InputResult> {
  const { binder, options, demand } = run;
  const tally = new Tally(binder.rules.length);
  const destination: Destination = { tally };
  const inSql = options.engine === 'duckdb';
  const twice = inSql ? demand.valid || demand.invalid : hasTableChecks(binder.rules);
  const reader = new InputReader(source, binder, options, twice);
  const unread = {
    name: source.name,
    path: source.path,
    engine: inSql ? 'duckdb' : 'interpreter',
    tally,
    readAs: null,
    warnings: [],
  };
  try {
    const opened = await reader.open();
    const { table } = opened;
    for (const split of SPLITS) {
      const path = run.splitPath(split, source);
      if (path !== undefined) destination[split] = await run.outputs.create(path, table.head);
    }
    const judge = inSql ? (await import('../engines/sql/check-in-sql.js')).judgeLocally : judgeRecords;
    const { engine, results, warnings, records } = await judge(run, reader, opened);
    for await (const result of results) {
      await run.deliver(result, destination);
      onProgress?.({ source, bytesRead: reader.bytesRead, records: tally.records, invalid: tally.invalid });
    }
    if (records !== undefined && records !== tally.records) throw reader.changed();
    for (const split of SPLITS) await destination[split]?.close();
    const all = [...warnings, ...table.warnings(), ...(tally.records === 0 ? [noRecords(source.name)] : [])];
    return { ...unread, engine, readAs: table.describe(), warnings: all, error: null };
  } catch (error) {
    if (!(error instanceof InputFault)) throw error;
    for (const split of SPLITS) await run.outputs.withdraw(destination[split]);
    return { ...unread, error: error.error };
  } finally {
    reader.close();
  }
}

export function noRecords(name: string): Diagnostic {
  const message = 'There are no records, so nothing was checked. If there should be, check the export.';
  return { code: 'no-records', message, place: name };
}
