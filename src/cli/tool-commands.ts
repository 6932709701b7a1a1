import { accessSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { TREND_RUNS } from '../outputs/output.js';
import { safeJson } from '../outputs/summary-json.js';
import { printable } from '../outputs/terminal/terminal-text.js';
import { unreadable } from '../system/files.js';
import { DIALECT_NAMES, listSql } from '../tools/list-sql.js';
import { positiveNumber, timestamp } from './option-values.js';
import {
  addDataOptions,
  addReadingOptions,
  addRulesOptions,
  type DataFlags,
  dataInputs,
  dataOptions,
  loadNamedRules,
  type RulesFlags,
} from './shared-options.js';
import { paintFor, STDOUT } from './terminal.js';
import type * as Actions from './tool-actions.js';

interface SqlFlags extends RulesFlags, DataFlags {
  readonly dialect: string;
}

function actions(): Promise<typeof Actions> {
  return import('./tool-actions.js');
}

export function addLintCommand(program: Command): void {
  const command = program
    .command('lint')
    .description('find faults and likely mistakes in the rules')
    .usage('--rules <path> [options]')
    .option('--json', 'print the faults and warnings as JSON')
    .addHelpText('after', '\nExit code: 0 no fault, 1 a fault, 2 the rules could not be opened.')
    .action(async (flags: Actions.LintFlags) => (await actions()).lintAction(flags));
  addRulesOptions(command);
}

export function addTestCommand(program: Command): void {
  const command = program
    .command('test')
    .description("run the examples on the rules' Tests sheet")
    .usage('--rules <path> [options]')
    .option('--now <timestamp>', 'pin the clock, for repeatable tests', timestamp)
    .addHelpText('after', '\nExit code: 0 all went as expected, 1 a mismatch, 2 the tests could not be run.')
    .action(async (flags: RulesFlags & { now?: Date }) => (await actions()).testAction(flags));
  addRulesOptions(command);
}

export function addExplainCommand(program: Command): void {
  const command = program
    .command('explain')
    .description('show why one record passed or failed each rule')
    .usage('--rules <path> --record <n> [options] <data>')
    .argument('<data>', 'a file, or - for standard input')
    .requiredOption('--record <n>', 'the number of the record, as in a finding', positiveNumber)
    .action(async (path: string, flags: Actions.ExplainFlags) =>
      (await actions()).explainAction(path, flags),
    );
  addRulesOptions(command);
  addDataOptions(command);
}

export function addDiffCommand(program: Command): void {
  const command = program
    .command('diff')
    .description('compare two versions of the rules')
    .argument('<old>', 'the rules as they were')
    .argument('<new>', 'the rules as they are now')
    .argument('[data...]', 'files or a folder, to see whose verdict changes')
    .addHelpText('after', '\nExit code: 0 nothing changed, 1 something did, 2 they could not be compared.')
    .action(async (old: string, now: string, paths: string[], flags: Actions.RunFlags) =>
      (await actions()).diffAction([old, now], paths, flags),
    );
  addReadingOptions(command);
  addDataOptions(command);
}

export function addHistoryCommand(program: Command): void {
  program
    .command('history')
    .description("show each rule's results over past runs")
    .argument('<file>', 'the file that runs with --history have written')
    .option('--json', 'print every run of every rule as JSON')
    .action(showHistory);
}

async function showHistory(path: string, { json }: { readonly json?: boolean }): Promise<void> {
  try {
    accessSync(path);
  } catch (error) {
    throw unreadable(path, error);
  }
  const { readRuleHistories } = await import('../outputs/history/read-history.js');
  const { historyTable } = await import('../outputs/terminal/history-table.js');
  const rules = await readRuleHistories(path, json ? Number.MAX_SAFE_INTEGER : TREND_RUNS);
  process.stdout.write(json ? safeJson({ version: 1, rules }) : historyTable(rules, paintFor(STDOUT)));
}

export function addSqlCommand(program: Command): void {
  const command = program
    .command('sql')
    .description('print the SQL that a run would execute')
    .argument('<data...>', 'the data, whose columns the SQL depends on');
  addRulesOptions(command);
  addDataOptions(command);
  command
    .addOption(new Option('--dialect <name>', 'the SQL to write').choices(DIALECT_NAMES).default('duckdb'))
    .action(printSql);
}

async function printSql(paths: string[], flags: SqlFlags): Promise<void> {
  const sections = await listSql(
    await loadNamedRules(flags),
    dataInputs(paths),
    dataOptions(flags),
    flags.dialect,
  );
  const lines = sections.flatMap(({ notes, statements }) => [
    ...notes.map((note) => `-- ${note}`),
    ...statements.flatMap((statement) => `${statement};`.split('\n')),
    '',
  ]);
  process.stdout.write(lines.map(printable).join('\n'));
}
