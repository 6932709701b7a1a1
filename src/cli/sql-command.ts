import { type Command, Option } from 'commander';
import { printable } from '../outputs/terminal/terminal-text.js';
import { DIALECT_NAMES, listSql } from '../tools/list-sql.js';
import {
  addDataOptions,
  addRulesOptions,
  type DataFlags,
  dataInputs,
  dataOptions,
  loadNamedRules,
  type RulesFlags,
} from './shared-options.js';

interface SqlFlags extends RulesFlags, DataFlags {
  readonly dialect: string;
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
