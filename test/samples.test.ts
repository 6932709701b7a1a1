import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as XLSX from '@e965/xlsx';
import { loadRules } from 'edq-check';
import iconv from 'iconv-lite';
import { beforeAll, describe, expect, test } from 'vitest';
import { cli, folder, ROOT } from './support/cli.js';
import { run, workbook } from './support/rules.js';

const RULES = join(ROOT, 'businessrules', 'customers.xlsx');
const DATA = join(ROOT, 'samples', 'customers.csv');

// Every fault that was put into the sample: record, rule and value.
const PLANTED = [
  [4, '30', 'hannah.marsh.example.com'],
  [9, '43', 'LS1'],
  [15, '44', '2134'],
  [21, '22', 'UNKNOWN'],
  [21, '31', 'noemail@example.com'],
  [27, '10', 'C0027'],
  [33, '40', 'UK'],
  [38, '50', '1985-02-29'],
  [44, '34', null],
  [52, '25', ''],
  [58, '32', 'O7700 900058'],
  [63, '12', 'active'],
  [71, '24', 'Mister'],
  [77, '53', ''],
  [84, '20', ' '],
  [90, '60', '£12,000'],
  [96, '45', 'Texas'],
  [103, '23', 'Ana?s'],
  [109, '61', '0123456798'],
  [116, '36', ''],
  [122, '11', 'Individual'],
  [122, '35', 'Yes'],
  [129, '43', ''],
  [137, '54', '2020-06-14'],
  [144, '51', '1979-08-03'],
  [151, '33', '900151'],
  [151, '41', ''],
  [158, '52', '14/03/2019'],
  [166, '46', 'Norfolk'],
  [173, '42', 'Unit 14, Second Floor, The Old Foundry Business Park, 118 Quarry Road'],
  [181, '21', 'P'],
  [188, '30', 'jürgen.köhler@example,com'],
  [196, '43', 'BS8 1LO5'],
  [196, '60', '-250'],
];

const text = readFileSync(DATA, 'utf8');
const rowsOf = (sheet) => XLSX.utils.sheet_to_json<string[]>(sheet, { header: 1, defval: '' });
const rows = rowsOf(XLSX.read(text, { type: 'string', raw: true }).Sheets.Sheet1);
const book = XLSX.read(readFileSync(RULES));

let rules;
let clean;
beforeAll(async () => {
  rules = await loadRules(RULES);
  clean = await run(rules, DATA);
});

describe('the customer workbook', () => {
  test('is what its source builds (if not, run node scripts/build-workbook.js)', () => {
    const built = join(folder(), 'built.xlsx');
    execFileSync(process.execPath, [join(ROOT, 'scripts', 'build-workbook.js'), built]);
    // The archive and docProps hold the time of writing, so compare the other parts.
    const partsOf = (path) => {
      const { FullPaths, FileIndex } = XLSX.CFB.read(readFileSync(path), { type: 'buffer' });
      const parts = FullPaths.map((name, index) => [name, String(FileIndex[index].content)]);
      return Object.fromEntries(parts.filter(([name]) => name.includes('/xl/')));
    };
    const shipped = partsOf(RULES);
    expect(Object.values(shipped).join()).toContain('Customer number');
    expect(shipped).toEqual(partsOf(built));
  });

  test('shows every check type, condition type and operator', () => {
    const used = (sheet, heading) =>
      new Set(XLSX.utils.sheet_to_json(book.Sheets[sheet]).flatMap((row) => row[heading] ?? []));
    expect(used('Checks', 'Check Type').size).toBe(16);
    expect(used('Conditions', 'Type')).toEqual(new Set(['Checks', 'Attributes', 'Conditions']));
    expect(used('Conditions', 'Operator')).toEqual(new Set(['AND', 'OR', 'NOT']));
  });
});

describe('the customer sample', () => {
  test('gives the planted findings and no others', () => {
    expect(clean.findings.map(({ record, ruleId, value }) => [record, ruleId, value])).toEqual(PLANTED);
    expect(clean.summary).toMatchObject({ records: 200, valid: 170, invalid: 30, warnings: [] });
  });

  test('makes every enabled rule both pass and fail', () => {
    expect(clean.summary.rules).toHaveLength(30);
    for (const { id, passed, failed, skipped } of clean.summary.rules) {
      expect(failed, `rule ${id}`).toBeGreaterThan(0);
      // Rule 34 has the check Fail: a good record is one that its condition skips.
      expect(id === '34' ? skipped : passed, `rule ${id}`).toBeGreaterThan(0);
    }
  });

  test('has its messages filled in', () => {
    const messages = clean.findings.map((finding) => finding.message);
    expect(messages).toContain('Closed on 2020-06-14, before it was opened on 2021-06-14');
    expect(messages.filter((message) => message.includes('{'))).toEqual([]);
  });

  test.each([
    [[], 1],
    [['--max-failed', '20%'], 0],
  ])('runs without a map or a warning: %j exits %i', async (options, exit) => {
    const result = await cli(['--rules', RULES, DATA, ...options], ROOT);
    expect(result).toMatchObject({ exit, stderr: '' });
  });
});

describe('the same findings', () => {
  const [header, ...body] = rows;
  const records = body.map((row) => Object.fromEntries(header.map((name, index) => [name, row[index]])));
  const delimited = (FS) => XLSX.utils.sheet_to_csv(XLSX.utils.aoa_to_sheet(rows), { FS });
  const placeless = ({ findings }) => findings.map((finding) => ({ ...finding, input: null, line: null }));

  test.each<[string, () => string | Uint8Array]>([
    ['utf-8-bom.csv', () => iconv.encode(text, 'utf8', { addBOM: true })],
    ['utf-16le.csv', () => iconv.encode(text, 'utf16le', { addBOM: true })],
    ['utf-16be.csv', () => iconv.encode(text, 'utf16be', { addBOM: true })],
    ['utf-16-no-bom.csv', () => iconv.encode(text, 'utf16le')],
    ['windows-1252.csv', () => iconv.encode(text, 'windows-1252')],
    ['semicolon.csv', () => delimited(';')],
    ['tab.txt', () => delimited('\t')],
    ['crlf.csv', () => text.replaceAll('\n', '\r\n')],
    ['title.csv', () => `Customer export\nRegion: all, status: all\n\n${text}`],
    ['gzip.csv.gz', () => gzipSync(text)],
    ['sheet.xlsx', () => workbook({ Customers: rows })],
    ['sheet.xls', () => workbook({ Customers: rows }, 'biff8')],
    ['sheet.ods', () => workbook({ Customers: rows }, 'ods')],
    ['array.json', () => JSON.stringify(records, null, 2)],
    ['lines.jsonl', () => records.map((record) => JSON.stringify(record)).join('\n')],
  ])('come from the sample saved as %s', async (name, content) => {
    const result = await run(rules, join(folder({ [name]: content() }), name));
    expect(placeless(result)).toEqual(placeless(clean));
    expect(result.summary.rules).toEqual(clean.summary.rules);
  });

  test.each(['xls', 'ods'] as const)('come from the rules saved as %s', async (bookType) => {
    const home = folder();
    cpSync(join(ROOT, 'businessrules'), home, { recursive: true });
    const path = join(home, `saved.${bookType}`);
    writeFileSync(path, XLSX.write(book, { type: 'buffer', bookType }));
    const result = await run(await loadRules(path), DATA);
    expect(result.findings).toEqual(clean.findings);
    expect(result.summary).toEqual(clean.summary);
  });
});
