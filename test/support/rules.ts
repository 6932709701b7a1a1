import { join } from 'node:path';
import { Readable } from 'node:stream';
import * as XLSX from '@e965/xlsx';
import { check, loadRules } from 'edq-check';
import { folder } from './cli.js';

type Row = Record<string, unknown> | unknown[];
export type Sheets = Record<string, Row[]>;

/** A workbook whose sheets are lists of rows: arrays of cells, or objects whose keys make the header. */
export function workbook(sheets: Sheets, bookType: XLSX.BookType = 'xlsx'): Buffer {
  const book = XLSX.utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) {
    const sheet = Array.isArray(rows[0])
      ? XLSX.utils.aoa_to_sheet(rows as unknown[][])
      : XLSX.utils.json_to_sheet(rows);
    XLSX.utils.book_append_sheet(book, sheet, name);
  }
  return XLSX.write(book, { type: 'buffer', bookType });
}

export function ruleRow(id: string | number, attribute: string, checks: string[], more = {}) {
  return {
    'Rule ID': id,
    'Rule Label': `Rule ${id}`,
    'Apply to Attribute': attribute,
    'Error Code': `E${id}`,
    'Error Severity': 'Error',
    'Error Message': `Rule ${id} failed`,
    ...Object.fromEntries(checks.map((name, index) => [`Check ${index + 1}`, name])),
    ...more,
  };
}

export function checkRow(name: string, type: string, ...options: unknown[]) {
  const cells = options.map((option, index) => [`Option ${index + 1}`, option]);
  return { 'Check Name': name, 'Check Type': type, ...Object.fromEntries(cells) };
}

export function conditionRow(
  name: string,
  subject: string,
  type: string,
  operator: string,
  ...entries: string[]
) {
  const cells = entries.map((entry, index) => [`Condition${index + 1}`, entry]);
  return {
    'Condition Name': name,
    'Attribute or Check': subject,
    Type: type,
    Operator: operator,
    ...Object.fromEntries(cells),
  };
}

/** Loads these sheets as a workbook, with other files beside it. */
export function load(sheets: Sheets, files = {}, options = {}) {
  const path = folder({
    'rules.xlsx': workbook({ Checks: [['Check Name', 'Check Type']], ...sheets }),
    ...files,
  });
  return loadRules(join(path, 'rules.xlsx'), options);
}

export function stream(...chunks: (string | Uint8Array)[]) {
  return Readable.from(chunks.map((chunk) => Buffer.from(chunk)));
}

/** Checks one input. `brief` lists the findings as `record:rule`. */
export async function run(rules, input, options = {}) {
  const findings = [];
  const summary = await check(rules, [input], {
    ...options,
    onFinding: (finding) => void findings.push(finding),
  });
  return { summary, findings, brief: findings.map((finding) => `${finding.record}:${finding.ruleId}`) };
}
