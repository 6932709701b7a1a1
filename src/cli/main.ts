import { Command, CommanderError } from 'commander';
import { readFileSync } from 'node:fs';
import { EdqCheckError } from '../model/error.js';
import { addCheckCommand } from './check-command.js';
import { addCommands, mayNameCommand } from './commands.js';
import { EXIT, printError, watchStreams } from './terminal.js';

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

// Exiting removes unfinished outputs, and the script process ends with its parent.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, () =>
    fail(new EdqCheckError('stopped', 'The run was stopped before it finished, and wrote no file.')),
  );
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
    outputError: (text) => printError(`${text.replace(/^error: /, '').trim()}\nSee edq-check --help.`),
  });
addCheckCommand(program);
if (mayNameCommand(process.argv.slice(2))) addCommands(program);
await program.parseAsync().catch(fail);
