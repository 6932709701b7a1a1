import type { Command } from 'commander';
import type { InitOptions, InitResult } from '../tools/init/init-workbook.js';
import { counted } from '../model/names.js';
import { printable } from '../outputs/terminal/terminal-text.js';
import { once } from './option-values.js';
import { addTableOptions, type DataFlags, dataInputs, dataOptions } from './shared-options.js';
import { printWarning } from './terminal.js';

interface InitFlags extends DataFlags {
  readonly from?: string;
}

const EXAMPLES = `
Examples:
  Start from a few example rules:
    edq-check init rules.xlsx
  Draft rules that fit your data:
    edq-check init rules.xlsx --from data.csv`;

export function addInitCommand(program: Command): void {
  const command = program
    .command('init')
    .description('write a starter workbook, or draft rules from data')
    .argument('<out.xlsx>', 'the workbook to write; it must not exist yet')
    .option('--from <data>', 'draft the rules from this file, or - for standard input', once);
  addTableOptions(command);
  command.addHelpText('after', EXAMPLES).action(init);
}

async function init(path: string, flags: InitFlags): Promise<void> {
  const { initWorkbook } = await import('../tools/init/init-workbook.js');
  const from = flags.from === undefined ? undefined : dataInputs([flags.from])[0];
  const options = dataOptions(flags);
  const result = await initWorkbook(path, from, options);
  const reading = readingWords({ ...options, headerRow: result.data?.headerRow ?? options.headerRow });
  const run = ['edq-check', '--rules', path, ...reading, flags.from ?? 'DATA.csv'].map(shellWord).join(' ');
  const lines = [...account(path, result), `  ${run}`];
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
  result.data?.warnings.forEach(printWarning);
}

function account(path: string, { draft, data }: InitResult): string[] {
  if (data === undefined) {
    return [
      `Wrote ${path}, with ${counted(draft.rules.length, 'example rule')} and a Help sheet.`,
      'Change the rules to fit your data, then run:',
    ];
  }
  const off = draft.rules.filter(({ disabled }) => disabled).length;
  return [
    `Read ${counted(data.records, 'record')} from ${data.name} (${data.readAs}).`,
    `Wrote ${path}, with ${counted(draft.rules.length, 'rule')} for ${counted(draft.attributes.length, 'column')}.`,
    ...(off === 0
      ? []
      : [`Switched off: ${counted(off, 'rule')} that nearly all records pass. Look at the grey rows first.`]),
    'The rules are drafts. Read the evidence in the Description column, then run:',
  ];
}

/** A workbook does not hold the reading options, so a run needs them again. */
function readingWords(options: InitOptions): string[] {
  const { encoding, delimiter, quote, header, sheet, records, nulls = [] } = options;
  const rows = {
    'header-row': options.headerRow,
    'skip-after-header': options.skipAfterHeader,
    'footer-rows': options.footerRows,
  };
  const valued = Object.entries({ encoding, delimiter, quote, ...rows, sheet, records });
  return [
    ...valued.flatMap(([name, value]) => (value === undefined ? [] : [`--${name}`, String(value)])),
    ...(header === false ? ['--no-header'] : []),
    ...nulls.flatMap((word) => ['--null', word]),
  ];
}

function shellWord(word: string): string {
  if (/^[\p{L}\p{N}_./:=-]+$/u.test(word)) return word;
  return /["$`!]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
}
