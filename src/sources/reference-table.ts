import type { ReferenceData } from '../model/check.js';
import { openTable } from './open-table.js';
import { fileChunks } from './read-file.js';
import type { Table } from './table.js';

/** A `.txt` file is one entry a line, with no header, unless columns are asked for by name. */
export async function readReferenceTable<Result>(
  { path }: ReferenceData,
  wanted: readonly string[],
  read: (table: Table) => Result | Promise<Result>,
): Promise<Result> {
  const isList = /\.txt$/i.test(path) && wanted.every((name) => name === '#1');
  const chunks = fileChunks(path);
  try {
    return await read(
      await openTable(chunks, {
        name: path,
        path,
        wanted,
        ...(isList && { header: false, delimiter: '\x1f' }),
      }),
    );
  } finally {
    await chunks.return(undefined);
  }
}
