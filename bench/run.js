import { Command } from 'commander';
import { dataFile, FORMS } from './inputs/data-file.js';
import { workbookFile, WORKBOOKS } from './inputs/workbook-file.js';

const { records } = new Command('npm run bench --')
  .description('Makes inputs in bench/.work. Yardstick: node bench/duckdb-query.js FILE')
  .option('--records <n>', 'records in the usual file', Number, 4_000_000)
  .option('--inputs-only', 'make the workbooks and data files, and measure nothing')
  .parse()
  .opts();

for (const name of Object.keys(WORKBOOKS)) console.log(workbookFile(name));
for (const form of Object.keys(FORMS)) console.log(dataFile(form, records));
