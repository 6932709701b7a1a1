import type { Command } from 'commander';
import { check, type Rules } from '../index.js';
import { EdqCheckError } from '../model/error.js';
import type { Finding } from '../model/finding.js';
import type { CheckOptions } from '../model/options.js';
import type { Summary } from '../model/summary.js';
import { safeJson } from '../outputs/summary-json.js';
import { terminalSummary } from '../outputs/terminal/terminal-summary.js';
import { commaList, outputFile, positiveNumber, repeated } from './option-values.js';
import {
  addDataOptions,
  addRulesOptions,
  type DataFlags,
  dataInputs,
  dataOptions,
  loadNamedRules,
  type RulesFlags,
} from './shared-options.js';
import {
  EXIT,
  isTerminal,
  paintFor,
  printError,
  printWarning,
  progressLine,
  showStatus,
  STDERR,
  STDOUT,
} from './terminal.js';

interface CheckFlags
  extends RulesFlags, DataFlags, Pick<CheckOptions, 'failOn' | 'maxFailed' | 'engine' | 'threads'> {
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly watch?: boolean;
  readonly errors?: string;
  readonly dqSummary?: string;
  readonly history?: string;
  readonly progressWatermark?: boolean;
  readonly report?: string[];
  readonly valid?: string;
  readonly invalid?: string;
  readonly out?: string;
}

const EXAMPLES = `
Examples:
  Check a file whose column "name" holds the attribute a1:
    edq-check --rules rules.xlsx --map a1=name data.csv
  Write every finding to a file for Excel, with each customer's id:
    edq-check --rules rules.xlsx --key id --errors findings.csv data.csv
  Split a file into the records that passed and those that failed:
    edq-check --rules rules.xlsx --valid good.csv --invalid bad.csv data.csv
  In a nightly job, fail only when over 2% of records have an Error:
    edq-check --rules rules.xlsx --fail-on Error --max-failed 2% --json exports/

Exit code: 0 the data passed, 1 it failed, 2 the run could not be made.`;

export function addCheckCommand(program: Command): void {
  program
    .description('Checks data files against business rules written in an Excel workbook.')
    .usage('--rules <path> [options] <data...>')
    .argument('[data...]', 'files, a folder, or - for standard input');
  addRulesOptions(program);
  addDataOptions(program);
  program
    .option('--errors <file>', 'write every finding to a .csv or .jsonl file', outputFile)
    .option('--valid <file>', 'write the records that passed', outputFile)
    .option('--invalid <file>', 'write the records that failed', outputFile)
    .option('--out <folder>', 'write the entities that a DVE dischema leaves', outputFile)
    .option('--report <file>', 'write a report: .xlsx, .html, .xml, .md or .json; repeatable', repeated)
    .option('--dq-summary <file>', "write CloudDQ's dq_summary as .csv or .jsonl", outputFile)
    .option('--history <file>', 'add this run to a history of all runs', outputFile)
    .option('--json', 'print the summary as JSON')
    .option('-q, --quiet', 'print no table and no progress')
    .optionsGroup('Verdict:')
    .option('--fail-on <severities>', 'only these make a record invalid (default: all)', commaList)
    .option('--max-failed <n|p%>', 'invalid records tolerated (default: 0)')
    .optionsGroup('Running:')
    .option(
      '--engine <name>',
      'auto (the default), interpreter, scanner, duckdb, or a Spark address sc://host:port',
    )
    .option('--threads <n>', 'how many threads the scanner uses', positiveNumber)
    .option('--no-progress-watermark', 'let the next incremental run check these records again')
    .option('--watch', 'run again whenever the rules or data are saved')
    .addHelpText('after', EXAMPLES)
    .action((paths: string[], flags: CheckFlags) =>
      process.argv.length > 2 ? start(paths, flags) : program.help({ error: true }),
    );
}

async function start(paths: readonly string[], flags: CheckFlags): Promise<void> {
  if (!flags.watch) return checkData(await loadNamedRules(flags), paths, flags);
  const { watch } = await import('./watch.js');
  const outputs = [
    flags.errors,
    flags.valid,
    flags.invalid,
    flags.report,
    flags.dqSummary,
    flags.out,
  ].flatMap((path) => path ?? []);
  return watch(flags, paths, outputs, (rules) => checkData(rules, paths, flags));
}

async function checkData(rules: Rules, paths: readonly string[], flags: CheckFlags): Promise<void> {
  const examples = new Map<string, Finding[]>();
  const summary = await check(rules, dataInputs(paths), {
    ...dataOptions(flags),

    errorsFile: flags.errors,
    validFile: flags.valid,
    invalidFile: flags.invalid,
    outFolder: flags.out,
    reportFiles: flags.report,
    dqSummaryFile: flags.dqSummary,
    historyFile: flags.history,
    onExample: (finding) => examples.set(finding.ruleId, [...(examples.get(finding.ruleId) ?? []), finding]),
    onProgress: isTerminal(STDERR) && !flags.quiet ? progressLine() : undefined,
  }).catch((error: unknown) => {
    if (paths.length > 0 || !(error instanceof EdqCheckError) || error.code !== 'no-input') throw error;
    throw new EdqCheckError(
      'usage',
      'No data was given. Name a file or folder after the options, or - for standard input.',
    );
  });
  showStatus('');
  process.exitCode = exitCode(summary);
  if (flags.json) process.stdout.write(safeJson(summary));
  else if (!flags.quiet) process.stdout.write(terminalSummary(summary, examples, flags, paintFor(STDOUT)));
  summary.warnings.forEach(printWarning);
  for (const { error } of summary.inputs) if (error !== null) printError(error.message);
}

function exitCode({ status, inputs }: Summary): number {
  if (inputs.some(({ error }) => error !== null)) return EXIT.broken;
  return status === 'passed' ? EXIT.passed : EXIT.failed;
}
