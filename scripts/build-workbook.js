// Builds businessrules/customers.xlsx from businessrules/source/customers, which holds one CSV file a sheet.
// Usage: npm run build && node scripts/build-workbook.js [OUTPUT.xlsx]
import { readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ExcelJS from 'exceljs';
import { helpSheets } from '../dist/tools/init/help-sheets.js';
import { styledWorkbook } from '../dist/tools/init/styled-workbook.js';

const home = fileURLToPath(new URL('../businessrules', import.meta.url));
const source = join(home, 'source', 'customers');
const output = process.argv[2] ?? join(home, 'customers.xlsx');

async function readRows(path) {
  // Left to itself, exceljs turns text that looks like a number or a date into one.
  const sheet = await new ExcelJS.Workbook().csv.readFile(path, { map: (text) => text });
  return sheet.getRows(1, sheet.rowCount).map((row) => row.values.slice(1));
}

const sheets = helpSheets();
for (const file of (await readdir(source)).filter((name) => name.endsWith('.csv')).sort()) {
  sheets[basename(file, '.csv')] = await readRows(join(source, file));
}
await styledWorkbook(sheets).xlsx.writeFile(output);
console.log(`Wrote ${output}`);
