import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as XLSX from '@e965/xlsx';
import { check } from 'edq-check';
import ExcelJS from 'exceljs';
import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { openReport } from '../../dist/outputs/excel/excel-report.js';
import { writeSheets } from '../../dist/outputs/excel/write-sheets.js';
import { cli, folder } from '../support/cli.js';
import { checkRow, load, ruleRow, stream, workbook } from '../support/rules.js';

const SHEETS = {
  Rules: [
    ruleRow(1, 'code', ['Digits']),
    ruleRow(2, 'name', ['Population Check'], { 'Error Severity': 'Warning' }),
  ],
  Checks: [checkRow('Digits', 'Regex Check', '\\d+')],
};

function tables(bytes) {
  const book = XLSX.read(bytes);
  const rows = (name) => XLSX.utils.sheet_to_json<unknown[]>(book.Sheets[name], { header: 1, defval: '' });
  return Object.fromEntries(book.SheetNames.map((name) => [name, rows(name)]));
}

async function report(files, options = {}) {
  const home = folder(files);
  const inputs = Object.keys(files).map((name) => join(home, name));
  await check(await load(SHEETS), inputs, { ...options, reportFiles: [join(home, 'r.xlsx')] });
  return readFileSync(join(home, 'r.xlsx'));
}

test('shows the verdict, the invalid records and every finding', async () => {
  const bytes = await report(
    { 'a.csv': 'id,code,name\n007,x,\n008,1,\n009,2,Bo\n1,2,3,4\n' },
    { failOn: ['Error'], keys: ['id'] },
  );
  const sheets = tables(bytes);
  expect(Object.keys(sheets)).toEqual(['Summary', 'Invalid records', 'Findings']);
  expect(sheets.Summary[1][0]).toBe('FAILED. 2 of 4 records are invalid (50%). Only Error findings count.');
  expect(sheets['Invalid records']).toEqual([
    ['Record', 'Line', 'Problems', 'id', 'code', 'name'],
    [1, 2, '[1] Rule 1 failed\n[2] Rule 2 failed', '007', 'x', ''],
    [4, 5, expect.stringContaining('[@structure]'), '', '', ''],
  ]);
  expect(sheets.Findings.map((row) => row.slice(2, 4).join())).toEqual([
    'id,Rule',
    '007,1',
    '007,2',
    '008,2',
    ',@structure',
  ]);
  const sheet = (await new ExcelJS.Workbook().xlsx.load(bytes)).getWorksheet('Invalid records');
  expect(['D2', 'E2', 'F2'].map((cell) => sheet.getCell(cell).fill?.fgColor?.argb)).toEqual([
    undefined,
    'FFFFC7CE',
    'FFFFEB9C',
  ]);
  expect(sheet.autoFilter).toBe('A1:F3');
  expect(sheet.views[0]).toMatchObject({ state: 'frozen', xSplit: 3, ySplit: 1 });
});

test('has a sheet for each set of columns, and names the file where several share one', async () => {
  const same = 'code,name\nx,A\n';
  const sheets = tables(await report({ 'a.csv': same, 'b.csv': 'name,code\nB,y\n', 'c.csv': same }));
  expect(sheets['Invalid records'].map((row) => String(row[0]).slice(-5))).toEqual([
    'File',
    'a.csv',
    'c.csv',
  ]);
  expect(sheets['Invalid records 2'][1].slice(-2)).toEqual(['B', 'y']);
});

test('of good data has no sheet of invalid records', async () => {
  const sheets = tables(await report({ 'a.csv': 'code,name\n1,A\n' }));
  expect(Object.keys(sheets)).toEqual(['Summary', 'Findings']);
  expect(sheets.Summary[1][0]).toMatch(/^PASSED/);
});

test('keeps hostile text as text, in well-formed XML', async () => {
  const values = [
    '=1+2',
    '@A1',
    ' x ',
    'a\x00\x1b[2Jb',
    '_x000D_',
    '</t>&amp;',
    'a\uffffb',
    'a\ud800b',
    'y'.repeat(40_000),
  ];
  const bytes = await report({
    'a.jsonl': values.map((code) => JSON.stringify({ code, name: 'A' })).join('\n'),
  });
  const { 'Invalid records': rows } = tables(bytes);
  const shown = rows.slice(1).map((row) => String(row[3]));
  expect(shown.slice(0, -1)).toEqual(values.slice(0, -1).map((value) => value.toWellFormed()));
  expect(shown.at(-1)).toMatch(/^y{32000,32700}y{0,20}… \(cut from 40,000 characters\)$/);
  const parts = XLSX.CFB.read(bytes, { type: 'buffer' }).FileIndex.filter(({ name }) =>
    name.endsWith('.xml'),
  );
  for (const { content } of parts) {
    expect(String(content)).not.toContain('<f>');
    new SaxesParser().write(String(content)).close();
  }
});

/** The last column of the invalid records, with Excel's escapes as they stand in the file. */
async function storedTexts(texts) {
  const bytes = await report({
    'a.jsonl': texts.map((name) => JSON.stringify({ code: 'x', name })).join('\n'),
  });
  const { content } = XLSX.CFB.find(XLSX.CFB.read(bytes, { type: 'buffer' }), 'sheet2.xml');
  const stored = texts.map(() => '');
  const parser = new SaxesParser();
  let cell;
  parser.on('opentag', ({ name, attributes }) => name === 'c' && (cell = attributes.r));
  parser.on('text', (text) => cell?.startsWith('E') && cell !== 'E1' && (stored[cell.slice(1) - 2] += text));
  parser.write(String(content)).close();
  return stored;
}

test('stores any text so that one pass of unescaping gives it back', async () => {
  const piece = fc.constantFrom('_', 'x', '000D', '_x005F', '\r', '\x01', 'a');
  const unescaped = (text) =>
    text.replace(/_x([\da-f]{4})_/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  const texts = fc.sample(fc.string({ unit: piece }), { seed: 1, numRuns: 2000 });
  expect((await storedTexts(texts)).map(unescaped)).toEqual(texts);
  for (const stored of await storedTexts(['\x01', '😀', 'a\x01'].map((unit) => unit.repeat(20_000)))) {
    expect(stored).toContain('cut from');
    expect(stored.length).toBeLessThan(32_768);
  }
});

async function direct(write, portions, sheetRows?) {
  const rules = await load(SHEETS);
  const summary = await check(rules, [stream('code,name\n1,A\n')]);
  const context = {
    rulesName: 'r',
    rules: [],
    invalidates: [],
    keys: [],
    now: new Date(0),
  };
  const opened = openReport({ write }, context, sheetRows);
  try {
    for (const findings of portions) opened.add({ findings });
    await opened.finish({ summary, examples: new Map() });
  } finally {
    opened.close();
  }
}

function finding(record) {
  const none = { line: null, key: null, label: null, attribute: null, column: null, value: null, code: null };
  return { ...none, input: 'a', record, ruleId: '1', severity: null, message: `Message ${record}` };
}

test('continues past the row limit, and takes findings without a record', async () => {
  const chunks = [];
  await direct(
    async (bytes) => chunks.push(bytes),
    [[1, 2].map(finding), [3, 4, 5, 6, null].map(finding)],
    4,
  );
  const sheets = Object.entries(tables(Buffer.concat(chunks))).slice(1);
  expect(sheets.map(([name, rows]) => `${name}: ${rows.map((row) => row[0])}`)).toEqual([
    'Invalid records: Record,1,2,3',
    'Invalid records (2): Record,4,5,6',
    'Findings: Record,1,2,3',
    'Findings (2): Record,4,5,6',
    'Findings (3): Record,',
  ]);
});

test.each([1, 5000])('fails rather than hangs when the disk fills, with %i findings', async (length) => {
  const findings = Array.from({ length }, (_, index) => finding(index + 1));
  await expect(direct(() => Promise.reject(new Error('full')), [findings])).rejects.toThrow('full');
});

test('takes rows no faster than the file takes bytes', async () => {
  let [made, written, mostAhead] = [0, 0, 0];
  function* rows() {
    for (let row = 0; row < 400; row++) {
      mostAhead = Math.max(mostAhead, (made += 10_000) - written);
      // Bytes that do not compress, so that the file is as large as they are.
      yield [createHash('shake128', { outputLength: 10_000 }).update(String(row)).digest('base64')];
    }
  }
  const write = async (bytes) => void (written += bytes.length);
  await writeSheets({ write }, [{ name: 'Long', widths: [10], rows: rows() }], new Date(0));
  expect(mostAhead).toBeLessThan(made / 2);
});

test('leaves nothing behind when there is no temporary folder', async () => {
  const home = folder({ 'rules.xlsx': workbook(SHEETS), 'a.csv': 'code,name\nx,A\n' });
  const env = { TMPDIR: join(home, 'absent'), TEMP: join(home, 'absent') };
  const { exit, stderr } = await cli(['-r', 'rules.xlsx', '--report', 'r.xlsx', 'a.csv'], home, { env });
  expect([exit, stderr]).toEqual([2, expect.stringContaining('working file in')]);
  expect(readdirSync(home).sort()).toEqual(['a.csv', 'rules.xlsx']);
});
