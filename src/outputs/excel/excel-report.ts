import type { Finding } from '../../model/finding.js';
import { Spool } from '../../system/spool.js';
import type { OutputFile } from '../output-file.js';
import type { Output, OutputContext } from '../output.js';
import { findingColumns } from './findings-table.js';
import { InvalidRecords } from './invalid-records.js';
import { LongTable } from './long-table.js';
import type { Row, Sheet } from './sheet.js';
import { summarySheet } from './summary-sheet.js';
import { writeSheets } from './write-sheets.js';

const HEADINGS = ['Type', 'Group', 'Data Item Submission Name', 'Category', 'Error Code', 'Count'];

const TYPES: Readonly<Record<string, string>> = {
  submission: 'File Rejection',
  record: 'Record Rejection',
  warning: 'Warning',
};

const EXCEL_ROWS = 1_048_576;

export function openReport(file: OutputFile, context: OutputContext, sheetRows = EXCEL_ROWS): Output {
  // A zip takes one sheet at a time, and exceljs would keep every other open sheet in memory.
  const spool = new Spool<Row>();
  const columns = findingColumns(context);
  const findings = new LongTable('Findings', columns, spool, sheetRows);
  const records = new InvalidRecords(context, spool, sheetRows);
  const errors = context.hasEntities ? new ErrorSummary() : undefined;
  return {
    wants: 'records',
    add(portion) {
      // The records are then in several entities, and the rules judge rows made from them.
      if (errors) errors.add(portion.findings);
      else records.add(portion);
      findings.add(portion.findings.map((finding) => columns.map(({ cell }) => cell(finding))));
    },
    finish(result) {
      const details = [...(errors?.sheets(spool, sheetRows) ?? records.sheets()), ...findings.sheets()];
      return writeSheets(file, [summarySheet(result, context, details), ...details], context.now);
    },
    close: () => spool.close(),
  };
}

/** The findings of submissions, counted by entity, field, category and code under DVE's headings. */
class ErrorSummary {
  private readonly counts = new Map<string, number>();

  add(findings: readonly Finding[]): void {
    for (const { severity, entity, column, category, code } of findings) {
      const group = JSON.stringify([TYPES[severity ?? ''], entity, column, category, code]);
      this.counts.set(group, (this.counts.get(group) ?? 0) + 1);
    }
  }

  sheets(spool: Spool<Row>, sheetRows: number): Sheet[] {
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
