import type { Portion } from '../../model/events.js';
import { Spool } from '../../system/spool.js';
import type { OutputFile } from '../output-file.js';
import type { Output, OutputContext } from '../output.js';
import { findingColumns } from './findings-table.js';
import { InvalidRecords } from './invalid-records.js';
import { LongTable, type NewTable } from './long-table.js';
import type { Row, Sheet } from './sheet.js';
import { summarySheet } from './summary-sheet.js';
import { writeSheets } from './write-sheets.js';

const COLUMNS = ['Type', 'Group', 'Data Item Submission Name', 'Category', 'Error Code', 'Count'].map(
  (heading) => ({ heading }),
);

const TYPES: Readonly<Record<string, string>> = {
  submission: 'File Rejection',
  record: 'Record Rejection',
  warning: 'Warning',
};

const EXCEL_ROWS = 1_048_576;

export function openReport(file: OutputFile, context: OutputContext, sheetRows = EXCEL_ROWS): Output {
  // A zip takes one sheet at a time, and exceljs would keep every other open sheet in memory.
  const spool = new Spool<Row>();
  const newTable: NewTable = (name, columns) => new LongTable(name, columns, spool, sheetRows);
  const columns = findingColumns(context);
  const findings = newTable('Findings', columns);
  // With entities, the rules judge rows made from several records, so there is no one record to show.
  const overview = context.hasEntities ? new ErrorSummary(newTable) : new InvalidRecords(context, newTable);
  return {
    wants: 'records',
    add(portion) {
      overview.add(portion);
      findings.add(portion.findings.map((finding) => columns.map(({ cell }) => cell(finding))));
    },
    finish(result) {
      const details = [...overview.sheets(), ...findings.sheets()];
      return writeSheets(file, [summarySheet(result, context, details), ...details], context.now);
    },
    close: () => spool.close(),
  };
}

/** The findings of submissions, counted by entity, field, category and code under DVE's headings. */
class ErrorSummary {
  private readonly counts = new Map<string, number>();

  constructor(private readonly newTable: NewTable) {}

  add({ findings }: Portion): void {
    for (const { severity, entity, column, category, code } of findings) {
      const group = JSON.stringify([TYPES[severity ?? ''], entity, column, category, code]);
      this.counts.set(group, (this.counts.get(group) ?? 0) + 1);
    }
  }

  sheets(): Sheet[] {
    const table = this.newTable('Error Summary', COLUMNS);
    const groups = [...this.counts].sort(([one], [other]) => (one < other ? -1 : 1));
    table.add(groups.map(([group, count]) => [...(JSON.parse(group) as (string | null)[]), count]));
    return table.sheets();
  }
}
