import { Command, InvalidArgumentError } from 'commander';
import { dataFile, FORMS } from './inputs/data-file.js';
import { workbookFile, WORKBOOKS } from './inputs/workbook-file.js';
import { runScenario } from './run-scenario.js';
import { SCENARIOS } from './scenarios.js';
import { table, tableRow } from './table.js';

function count(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number above 0.');
  return Number(text);
}

function makeInputs(records) {
  for (const name of Object.keys(WORKBOOKS)) console.log(workbookFile(name));
  for (const form of Object.keys(FORMS)) console.log(dataFile(form, records));
}

// One scenario that fails must not cost the figures of the others.
function attempt(name, { records, runs }) {
  try {
    return runScenario(SCENARIOS[name], records, runs);
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
    return { title: SCENARIOS[name].title, problem: '**failed**' };
  }
}

function benchmark(names, options) {
  const results = names.map((name) => {
    console.error(`Running ${name}`);
    const result = attempt(name, options);
    console.error(tableRow(result));
    return result;
  });
  console.log(`\n${table(results, options.runs)}`);
}

const command = new Command('npm run bench --');
command
  .description('Times edq-check beside other programs and prints the table for docs/performance.md.')
  .addArgument(command.createArgument('[scenario...]', 'by default all').choices(Object.keys(SCENARIOS)))
  .option('--records <n>', 'records in the usual file', count, 4_000_000)
  .option('--runs <n>', 'runs of each program', count, 5)
  .option('--inputs-only', 'make the workbooks and data files in bench/.work, and measure nothing')
  .action((names, options) => {
    if (options.inputsOnly) makeInputs(options.records);
    else benchmark(names.length > 0 ? names : Object.keys(SCENARIOS), options);
  })
  .parse();
