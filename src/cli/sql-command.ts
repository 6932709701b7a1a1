import { type Command, Option } from 'commander';
import { printable } from '../outputs/terminal/terminal-text.js';
import type { Dialect } from '../model/dialect.js';
import {
  addDataOptions,
  addRulesOptions,
  type DataFlags,
  dataInputs,
  dataOptions,
  loadRuleSet,
  type RulesFlags,
} from './shared-options.js';

interface SqlFlags extends RulesFlags, DataFlags {
  readonly dialect: Dialect['name'];
}

export function addSqlCommand(program: Command): void {
  const command = program
    .command('sql')
    .description('print the SQL that a run would execute')
    .argument('<data...>', 'the data, whose columns the SQL depends on');
  addRulesOptions(command);
  addDataOptions(command);
  command
    .addOption(
      new Option('--dialect <name>', 'the SQL to write').choices(['duckdb', 'spark']).default('duckdb'),
    )
    .action(printSql);
}

async function printSql(paths: string[], flags: SqlFlags): Promise<void> {
  const { listStatements } = await import('../engines/sql/list-statements.js');
  const sections = await listStatements(
    await loadRuleSet(flags),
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
