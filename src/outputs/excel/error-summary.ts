import type { Finding } from '../../model/finding.js';
import { LongTable } from './long-table.js';
import type { Sheet } from './sheet.js';
import type { Spool } from './spool.js';

const HEADINGS = ['Type', 'Group', 'Data Item Submission Name', 'Category', 'Error Code', 'Count'];

const TYPES: Readonly<Record<string, string>> = {
  submission: 'File Rejection',
  record: 'Record Rejection',
  warning: 'Warning',
};

/** The findings of submissions, counted by entity, field, category and code under DVE's headings. */
export class ErrorSummary {
  private readonly counts = new Map<string, number>();

  add(findings: readonly Finding[]): void {
    for (const { severity, entity, column, category, code } of findings) {
      const group = JSON.stringify([TYPES[severity ?? ''], entity, column, category, code]);
      this.counts.set(group, (this.counts.get(group) ?? 0) + 1);
    }
  }

  sheets(spool: Spool, sheetRows: number): Sheet[] {
    const table = new LongTable(
      'Error Summary',
      HEADINGS.map((heading) => ({ heading })),
      spool,
      sheetRows,
    );
    const groups = [...this.counts].sort(([one], [other]) => (one < other ? -1 : 1));
    table.add(groups.map(([group, count]) => [...(JSON.parse(group) as (string | null)[]), count]));
    return table.sheets();
  }
}
