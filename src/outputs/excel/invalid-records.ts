import type { Portion } from '../../model/events.js';
import type { Finding } from '../../model/finding.js';
import type { OutputContext } from '../output.js';
import { PLACE_COLUMNS } from './findings-table.js';
import type { LongTable, NewTable } from './long-table.js';
import type { Cell, Row, Sheet } from './sheet.js';

export const INVALID_RECORDS = 'Invalid records';

/** A table of invalid records for each distinct set of columns. */
export class InvalidRecords {
  private readonly tables = new Map<string, LongTable>();
  /** The rules whose findings make no record invalid. */
  private readonly uncounted: ReadonlySet<string>;

  constructor(
    { rules, invalidates }: OutputContext,
    private readonly newTable: NewTable,
  ) {
    this.uncounted = new Set(rules.filter((_, index) => !invalidates[index]).map(({ id }) => id));
  }

  add({ findings, records }: Portion): void {
    const columns = records?.columns ?? [];
    const rows = [...byRecord(findings)]
      .filter(([, own]) => own.some(({ ruleId }) => !this.uncounted.has(ruleId)))
      .map(([record, own]) => this.row(own, columns, records?.cells.get(record) ?? []));
    if (rows.length > 0) this.tableFor(columns).add(rows);
  }

  sheets(): Sheet[] {
    return [...this.tables.values()].flatMap((table) => table.sheets());
  }

  private row(findings: readonly Finding[], columns: readonly string[], values: readonly string[]): Row {
    const cells: Cell[] = [...values];
    for (const counts of [false, true]) {
      for (const finding of findings.filter(({ ruleId }) => this.uncounted.has(ruleId) !== counts)) {
        for (const index of failingCells(finding, columns, values))
          cells[index] = { value: values[index], look: counts ? 'bad' : 'doubtful' };
      }
    }
    const problems = findings.map(({ ruleId, message }) => `[${ruleId}] ${message}`).join('\n');
    return [...PLACE_COLUMNS.map(({ cell }) => cell(findings[0])), problems, ...cells];
  }

  private tableFor(columns: readonly string[]): LongTable {
    const key = JSON.stringify(columns);
    let table = this.tables.get(key);
    if (table === undefined) {
      const name = this.tables.size === 0 ? INVALID_RECORDS : `${INVALID_RECORDS} ${this.tables.size + 1}`;
      const problems = { heading: 'Problems', widest: 60, frozen: true };
      const all = [...PLACE_COLUMNS, problems, ...columns.map((heading) => ({ heading }))];
      this.tables.set(key, (table = this.newTable(name, all)));
    }
    return table;
  }
}

function byRecord(findings: readonly Finding[]): Map<number, Finding[]> {
  const groups = new Map<number, Finding[]>();
  for (const finding of findings) {
    if (finding.record === null) continue;
    const group = groups.get(finding.record);
    if (group === undefined) groups.set(finding.record, [finding]);
    else group.push(finding);
  }
  return groups;
}

/** Where columns share a name, the value tells which is meant. */
function failingCells(finding: Finding, columns: readonly string[], values: readonly string[]): number[] {
  const named = [...values.keys()].filter((index) => columns[index] === finding.column);
  const alike = named.filter((index) => values[index] === finding.value);
  return alike.length > 0 ? alike : named;
}
