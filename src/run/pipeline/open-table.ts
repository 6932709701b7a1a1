import { statSync } from 'node:fs';
import {
  type TypedTable,
  loadTable,
  type NamedColumn,
  type TableToLoad,
} from '../../engines/typed/typed-table.js';
import type { TableFindings } from '../../engines/typed/table-findings.js';
import type { Connection } from '../../backends/connection.js';
import type { Table } from '../../sources/table.js';
import type { Progress } from '../check-source.js';
import { openRecords } from '../open-source.js';
import type { CheckOptions } from '../../model/options.js';
import type { Outputs } from '../../outputs/output-paths.js';
import type { Source } from '../../sources/list-sources.js';

export interface TableOrder {
  readonly source: Source;
  readonly reading: CheckOptions & { readonly wanted: readonly string[] };
  readonly keepsBytes: boolean;
  readonly nameColumns: (headers: readonly string[]) => NamedColumn[];
}

interface Selection {
  readonly found: TableFindings;
  readonly valid: boolean;
  readonly count: number;
}

/** A table whose columns are known, here or in a cluster. */
export interface OpenTable {
  readonly source: Source;
  readonly input: string;
  readonly table: Pick<Table, 'columns' | 'describe' | 'warnings'>;
  readonly columns: readonly NamedColumn[];
  load(
    connection: Pick<Connection, 'upload' | 'dialect'>,
    name: string,
    onProgress?: (progress: Progress) => void,
  ): Promise<TypedTable>;
  /** Writes `--valid` or `--invalid`. */
  write(path: string, selection: Selection, outputs: Outputs): Promise<void>;
  close(): void;
}

export function isFileHere(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch {
    return false;
  }
}

export function toLoad<Opened extends Pick<Table, 'columns'>>(
  { source, reading, keepsBytes, nameColumns }: TableOrder,
  table: Opened,
  input: string,
): TableToLoad<Opened> {
  const columns = nameColumns(table.columns);
  return { input, path: source.path, table, columns, nulls: reading.nulls ?? [], keepsBytes };
}

/** Reads no further than the header. */
export async function openHere(order: TableOrder): Promise<OpenTable> {
  const { source, reading } = order;
  const { table, progress, close } = await openRecords(source, reading);
  try {
    const open = toLoad(order, table, source.name);
    return {
      ...open,
      source,
      close,
      load: (connection, name, onProgress) =>
        loadTable(connection, name, open, (records) =>
          onProgress?.({ source, records, invalid: 0, ...progress }),
        ),
      async write(path, { found, valid }, outputs) {
        const file = await outputs.create(path, table.head);
        for await (const bytes of found.bytes(valid)) await file.write(bytes);
        await file.close();
      },
    };
  } catch (error) {
    close();
    throw error;
  }
}
