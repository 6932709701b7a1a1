import { EdqCheckError } from '../model/error.js';
import type { Finding } from '../model/finding.js';
import { csvCell } from '../tables/csv-text.js';

export type FindingsFormat = 'csv' | 'jsonl';

const BEFORE_KEY = ['input', 'record', 'line'] as const;
const AFTER_KEY = ['ruleId', 'label', 'attribute', 'column', 'value', 'code', 'severity', 'message'] as const;

export function findingsFormat(path: string): FindingsFormat {
  if (/\.csv$/i.test(path)) return 'csv';
  if (/\.(jsonl|ndjson)$/i.test(path)) return 'jsonl';
  throw new EdqCheckError(
    'bad-option',
    `--errors cannot tell what to write to ${path}. End the name in .csv or .jsonl.`,
  );
}

/** The CSV opens with a byte-order mark, without which Excel would not read it as UTF-8. */
export function findingsHead(format: FindingsFormat, keys: readonly string[]): string {
  if (format === 'jsonl') return '';
  const taken = [...BEFORE_KEY, ...AFTER_KEY].map((name) => name.toLowerCase());
  const keyColumns = keys.map((key) => (taken.includes(key.toLowerCase()) ? `key.${key}` : key));
  return `\uFEFF${[...BEFORE_KEY, ...keyColumns, ...AFTER_KEY].map(safeCell).join(',')}\r\n`;
}

export function findingLine(format: FindingsFormat, keys: readonly string[], finding: Finding): string {
  if (format === 'jsonl') return `${JSON.stringify(finding)}\n`;
  const cells = [
    ...BEFORE_KEY.map((field) => finding[field]),
    ...keys.map((key) => finding.key?.[key] ?? null),
    ...AFTER_KEY.map((field) => finding[field]),
  ];
  return `${cells.map(safeCell).join(',')}\r\n`;
}

/** A plain negative number is no formula, and stays a number. */
const STARTS_FORMULA = /^(?!-\d+(?:\.\d+)?$)(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

function safeCell(value: string | number | null): string {
  const text = String(value ?? '');
  return csvCell(STARTS_FORMULA.test(text) ? `'${text}` : text);
}
