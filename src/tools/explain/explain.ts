import { Binder } from '../../engines/binder.js';
import { type LoadedRules, requireRecordRules } from '../../engines/program.js';
import { ruleScopes } from '../../engines/rule-scopes.js';
import { Sandbox } from '../../language/sandbox/sandbox.js';
import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import { counted, formatCount } from '../../model/names.js';
import type { CheckerOptions, Input, ReadOptions } from '../../model/options.js';
import { listSources } from '../../sources/list-sources.js';
import { numberedBatches, type Records } from '../../sources/records.js';
import type { OpenTable } from '../../sources/source.js';
import { ScratchFolder } from '../../system/scratch-folder.js';
import { judgeWholeTable, type BoundRecord, type Trace, traceRule } from '../trace.js';

export interface Explanation {
  readonly record: number;
  readonly boundRecord: BoundRecord;
  /** Why the record cannot be read. No rule then sees it. */
  readonly fault: string | undefined;
  readonly traces: readonly Trace[];
  readonly warnings: readonly Diagnostic[];
}

/** `record` counts from 1, as in a finding. */
export async function explain(
  ruleSet: LoadedRules,
  input: Input,
  record: number,
  options: CheckerOptions & ReadOptions,
): Promise<Explanation> {
  requireRecordRules(ruleSet, 'explain');
  const [source, ...others] = listSources([input]).sources;
  if (others.length > 0) {
    const message = `That names ${others.length + 1} data files. Name the one that has the record, such as ${source.name}.`;
    throw new EdqCheckError('usage', message);
  }
  const binder = new Binder(ruleSet, options);
  const scratch = new ScratchFolder();
  let table: OpenTable | undefined;
  const sandbox = new Sandbox(options.now ?? null);
  try {
    const { source: again, first } = await judgeWholeTable(source, binder, scratch);
    table = await again.open(binder.request);
    const bound = { ...binder.bind(source.name, table), tableFailures: first?.failures };
    let records = 0;
    for await (const { batch, recordsBefore } of numberedBatches(table)) {
      records += batch.count;
      if (records < record) continue;
      const boundRecord = {
        bound,
        batch: oneRecord(batch, record - recordsBefore - 1, bound.columns),
        recordsBefore: record - 1,
        sandbox,
      };
      const fault = ruleScopes(bound, boundRecord.batch).faults.get(0);
      const traces: Trace[] = [];
      for (const rule of fault === undefined ? bound.rules : [])
        traces.push(await traceRule(boundRecord, rule));
      return { record, boundRecord, fault, traces, warnings: [...ruleSet.warnings, ...binder.warnings] };
    }
    const message = `There is no record ${formatCount(record)}: ${source.name} has ${counted(records, 'record')}. Records count from 1 below the header, so the number is not that of the line.`;
    throw new EdqCheckError('no-such-record', message);
  } finally {
    table?.close();
    scratch.remove();
    await sandbox.close();
  }
}

/** A copy, since a batch is valid only while its file is being read. */
function oneRecord(batch: Records, index: number, columns: readonly string[]): Records {
  const fault = batch.faults.get(index);
  const line = batch.line(index);
  const readable = fault === undefined ? columns : [];
  const values = readable.map((_, column) => batch.value(index, column));
  const kinds = readable.map((_, column) => batch.kind?.(index, column));
  return {
    count: 1,
    faults: new Map(fault === undefined ? [] : [[0, fault]]),
    line: () => line,
    value: (_, column) => values[column] ?? '',
    kind: (_, column) => kinds[column] ?? 'text',
  };
}
