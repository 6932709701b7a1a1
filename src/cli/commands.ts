import type { Command } from 'commander';
import { addDiffCommand, addExplainCommand, addLintCommand, addTestCommand } from './authoring-commands.js';
import { addHistoryCommand } from './history-command.js';
import { addInitCommand } from './init-command.js';
import { addSqlCommand } from './sql-command.js';

/** Each declares its options, and imports its work inside its action, so that a plain run loads none of it. */
const COMMANDS: readonly ((program: Command) => void)[] = [
  addInitCommand,
  addLintCommand,
  addTestCommand,
  addExplainCommand,
  addDiffCommand,
  addSqlCommand,
  addHistoryCommand,
];

/** A command comes first. After an option, `test` is the name of a data file. */
export function mayNameCommand(words: readonly string[]): boolean {
  return !words[0]?.startsWith('-') || words.includes('-h') || words.includes('--help');
}

export function addCommands(program: Command): void {
  for (const add of COMMANDS) add(program);
}
