import type { Binder } from '../engines/binder.js';
import type { BoundRules } from '../engines/bound-rules.js';
import type { ReadOptions } from '../model/options.js';
import { abortable, type Source } from '../sources/list-sources.js';
import { openTable } from '../sources/open-table.js';
import type { Table, TableRequest } from '../sources/table.js';
import type { NumberedBatch } from './batch-checker.js';

export interface OpenOptions extends ReadOptions {
  readonly signal?: AbortSignal;
}

/** An input whose header has been found. */
interface OpenRecords {
  readonly table: Table;
  readonly progress: { bytesRead: number };
  readonly close: () => void;
}

/** The same, tied to the rules. */
export interface OpenSource extends OpenRecords {
  readonly bound: BoundRules;
}

export async function openSource(source: Source, binder: Binder, options: OpenOptions): Promise<OpenSource> {
  const records = await openRecords(source, {
    ...options,
    wanted: binder.wanted,
    fallbacks: binder.fallbacks,
    lowerCaseTruths: binder.ruleSet.lowerCaseTruths,
  });
  try {
    return { ...records, bound: binder.bind(source.name, records.table.columns) };
  } catch (error) {
    records.close();
    throw error;
  }
}

export async function openRecords(
  source: Source,
  options: OpenOptions & Pick<TableRequest, 'wanted' | 'fallbacks' | 'lowerCaseTruths'>,
): Promise<OpenRecords> {
  const { name, path } = source;
  const chunks = source.open();
  const progress = { bytesRead: 0 };
  // Not awaited: it would wait behind a read of a stream that has stalled.
  const close = (): void => void chunks.return?.().catch(() => undefined);
  async function* counting(): AsyncGenerator<Uint8Array> {
    for await (const chunk of abortable(chunks, options.signal)) {
      progress.bytesRead += chunk.length;
      yield chunk;
    }
  }
  try {
    return { table: await openTable(counting(), { ...options, name, path }), progress, close };
  } catch (error) {
    close();
    throw error;
  }
}

export async function* numberedBatches({ batches }: Table): AsyncGenerator<NumberedBatch> {
  let recordsBefore = 0;
  for await (const batch of batches) {
    yield { batch, recordsBefore };
    recordsBefore += batch.count;
  }
}
