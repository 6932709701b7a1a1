import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { EdqCheckError } from '../model/error.js';
import { cleanUps } from '../system/clean-ups.js';
import { addCheckCommand } from './check-command.js';
import { addInitCommand } from './init-command.js';
import { EXIT, printError, watchStreams } from './terminal.js';
import {
  addDiffCommand,
  addExplainCommand,
  addHistoryCommand,
  addLintCommand,
  addSqlCommand,
  addTestCommand,
} from './tool-commands.js';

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

const CLEAN_UP_MILLISECONDS = 3000;
let isStopping = false;

function version(): string {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

function fail(error: unknown): never {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? EXIT.passed : EXIT.broken);
  const unexpected = `edq-check met a fault of its own: ${String(error)}. Please report it, with the command that you ran.`;
  printError(error instanceof EdqCheckError ? error.message : unexpected);
  process.exit(EXIT.broken);
}

/** A job on a cluster would run on without us, so it gets a moment to be cancelled. A second signal ends the wait. */
function stop(): void {
  const exit = (): never =>
    fail(new EdqCheckError('stopped', 'The run was stopped before it finished, and wrote no results.'));
  if (cleanUps.size === 0 || isStopping) exit();
  isStopping = true;
  setTimeout(exit, CLEAN_UP_MILLISECONDS);
  void Promise.allSettled([...cleanUps].map((open) => open.close())).then(exit);
}

// Exiting removes unfinished outputs, and the script process ends with its parent.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, stop);
}
process.on('uncaughtException', fail);
watchStreams();

const program = new Command('edq-check')
  .version(version(), '-V, --version', 'show the version')
  .helpOption('-h, --help', 'show this help')
  .exitOverride()
  .enablePositionalOptions()
  .configureHelp({ helpWidth: 80, subcommandTerm: (command) => command.name() })
  .configureOutput({
    outputError: (text) =>
      printError(
        `${text
          .replace(/^error: /, '')
          .replace(/(?<=token=)[^']*/gi, '…')
          .trim()}\nSee edq-check --help.`,
      ),
  });
addCheckCommand(program);
if (mayNameCommand(process.argv.slice(2))) addCommands(program);
program.parseAsync().catch(fail);

/** A command comes first. After an option, `test` is the name of a data file. */
function mayNameCommand(words: readonly string[]): boolean {
  return !words[0]?.startsWith('-') || words.includes('-h') || words.includes('--help');
}

function addCommands(program: Command): void {
  for (const add of COMMANDS) add(program);
}
