import type { Command } from 'commander';
import type * as Actions from './authoring-actions.js';
import { positiveNumber, timestamp } from './option-values.js';
import { addDataOptions, addReadingOptions, addRulesOptions, type RulesFlags } from './shared-options.js';

function actions(): Promise<typeof Actions> {
  return import('./authoring-actions.js');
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
