import type { BoundRules } from '../engines/bound-rules.js';
import { openTable } from '../tables/open-table.js';
import type { ReadOptions, Table } from '../tables/table.js';
import type { NumberedBatch } from './batch-checker.js';
import type { Binder } from './binder.js';
import { abortable, type Source } from './sources.js';

export interface OpenOptions extends ReadOptions {
  readonly signal?: AbortSignal;
}

/** An input whose header has been found and tied to the rules. */
export interface OpenSource {
  readonly table: Table;
  readonly bound: BoundRules;
  readonly progress: { bytesRead: number };
  close(): void;
}

export async function openSource(source: Source, binder: Binder, options: OpenOptions): Promise<OpenSource> {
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
    const table = await openTable(counting(), {
      ...options,
      name,
      path,
      wanted: binder.wanted,
      fallbacks: binder.fallbacks,
    });
    return { table, bound: binder.bind(name, table.columns), progress, close };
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
