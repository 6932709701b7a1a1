import { accessSync } from 'node:fs';
import type { Command } from 'commander';
import { TREND_RUNS } from '../outputs/output.js';
import { safeJson } from '../outputs/summary-json.js';
import { unreadable } from '../system/file-problem.js';
import { paintFor, STDOUT } from './terminal.js';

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
