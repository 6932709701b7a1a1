import type { Connection } from '../../backends/connection.js';
import { uploadRecords } from '../../backends/stage-from-here.js';
import type { TableLogic } from '../../language/checks/check-type.js';
import { isBlank } from '../../model/blank.js';
import type { ReferenceData } from '../../model/check.js';
import { columnsNamed } from '../../model/columns.js';
import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import { toNfc } from '../../model/nfc.js';
import type { SqlInspection } from '../../model/user-sql.js';
import type { Records } from '../../sources/records.js';
import { headingsNamed, isList, readReferenceTable } from '../../sources/reference-table.js';
import type { Table } from '../../sources/source.js';
import type { TableCheck } from '../table-checks.js';

/** Reference data as a table of text in form NFC, NULL where blank. */
export interface ReferenceTable {
  readonly table: string;
  readonly data: ReferenceData;
  readonly users: readonly TableLogic[];
  readonly columns: readonly string[];
  /** The headings that the checks ask for, and the columns that they may read. */
  readonly wanted: readonly string[];
  readonly loaded: readonly number[];
}

export async function planReferences(checks: readonly TableCheck[]): Promise<ReferenceTable[]> {
  const lookups = checks.flatMap(({ logic }) => (logic.kind === 'lookup' ? logic : []));
  const lookedUp = ({ path }: ReferenceData): string[] =>
    lookups.flatMap(({ reference, pairs }) =>
      reference.path === path ? pairs.map(({ column }) => column) : [],
    );
  const uses: {
    logic: TableLogic;
    data: ReferenceData;
    wanted: string[];
    words: SqlInspection['columns'];
  }[] = [];
  for (const { logic } of checks) {
    if (logic.kind === 'lookup')
      uses.push({
        logic,
        data: logic.reference,
        wanted: lookedUp(logic.reference),
        words: lookedUp(logic.reference),
      });
    if (logic.kind !== 'sql') continue;
    for (const data of logic.references)
      uses.push({
        logic,
        data,
        wanted: [...lookedUp(data), ...(await headingsNamed(data, logic))],
        words: logic.columns,
      });
  }
  // One SQL Check that takes a `.txt` file for a table must not cost the others the first entry of their list.
  const keyOf = ({ data, wanted }: (typeof uses)[number]): string => `${isList(data, wanted)} ${data.path}`;
  const references: ReferenceTable[] = [];
  for (const [key, { data }] of new Map(uses.map((use) => [keyOf(use), use]))) {
    const own = uses.filter((use) => keyOf(use) === key);
    const wanted = [...new Set(own.flatMap((use) => use.wanted))];
    const columns = await readReferenceTable(data, wanted, (table) => table.columns);
    const loaded = [...new Set(own.flatMap(({ words }) => columnsNamed(columns, words)))];
    references.push({
      data,
      wanted,
      columns,
      loaded,
      users: own.map(({ logic }) => logic),
      table: `__reference${references.length}`,
    });
  }
  return references;
}

/** A row that cannot be read ends the run: left out, it would make good records fail or bad ones pass. */
export function uploadReference(
  connection: Connection,
  { table: name, data, wanted, loaded }: ReferenceTable,
): Promise<Diagnostic[]> {
  async function* prepared({ batches }: Table): AsyncGenerator<Records> {
    for await (const batch of batches) {
      for (const [record, fault] of batch.faults) {
        const message = `The reference data at ${data.path}:${batch.line(record)} cannot be read. ${fault}`;
        throw new EdqCheckError('unreadable-row', message);
      }
      const value = (record: number, column: number): string => {
        const text = batch.value(record, column);
        return isBlank(text) ? '' : toNfc(text);
      };
      yield { count: batch.count, faults: batch.faults, line: () => null, value };
    }
  }
  return readReferenceTable(data, wanted, async (table) => {
    await uploadRecords(connection, name, prepared(table), {
      columns: loaded,
      hasKinds: false,
      hasNulls: true,
    });
    return table.warnings();
  });
}
