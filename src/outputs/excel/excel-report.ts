import type { OutputFile } from '../output-file.js';
import type { Output, OutputContext } from '../output.js';
import { ErrorSummary } from './error-summary.js';
import { findingColumns } from './findings-table.js';
import { InvalidRecords } from './invalid-records.js';
import { LongTable } from './long-table.js';
import { Spool } from './spool.js';
import { summarySheet } from './summary-sheet.js';
import { writeSheets } from './write-sheets.js';

const EXCEL_ROWS = 1_048_576;

export function openReport(file: OutputFile, context: OutputContext, sheetRows = EXCEL_ROWS): Output {
  const spool = new Spool();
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
