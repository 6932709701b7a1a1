import { counted, formatCount, quote } from '../../model/names.js';
import type { ListAsRead } from '../lists-as-read.js';
import { type Page, ruleTitle } from '../page.js';
import { TraceWriter } from '../trace-text.js';
import type { Trace, Verdict } from '../trace.js';
import type { Explanation } from './explain.js';

const RULES_ON_A_SCREEN = 3;

const HEADINGS = [
  ['fail', 'FAILED ', 'red'],
  ['skip', 'SKIPPED', 'yellow'],
  ['pass', 'PASSED ', 'green'],
] as const;

export function writeExplanation(page: Page, explanation: Explanation, lists: readonly ListAsRead[]): void {
  const { record, boundRecord, fault, traces } = explanation;
  const { bound, batch } = boundRecord;
  const line = batch.line(0);
  const title = `Record ${formatCount(record)} of ${bound.input}${line === null ? '' : ` (line ${formatCount(line)})`}`;
  if (fault !== undefined)
    return page.labelled(0, 'INVALID ', 'red', `${title} cannot be read, so no rule saw it. ${fault}`);
  writeVerdict(page, title, traces);
  page.text(0, bound.keys.map(({ name, column }) => `${name} = ${quote(batch.value(0, column))}`).join(', '));
  if (bound.trim) page.text(0, 'Values are shown as they came, and are trimmed before each check.');
  for (const [verdict, label, style] of HEADINGS) {
    for (const trace of having(traces, verdict)) {
      page.gap();
      page.labelled(0, label, style, `${ruleTitle(trace.rule)} (${trace.rule.place})`);
      new TraceWriter(page, trace, lists).write(2);
    }
  }
  if (traces.length <= RULES_ON_A_SCREEN) return;
  // The start has scrolled out of sight.
  page.gap();
  writeVerdict(page, title, traces);
  for (const { rule, message } of having(traces, 'fail'))
    page.labelled(2, 'failed', 'red', ruleTitle(rule) + (message ? ` - ${message}` : ''));
}

function having(traces: readonly Trace[], verdict: Verdict): Trace[] {
  return traces.filter((trace) => trace.verdict === verdict);
}

function writeVerdict(page: Page, title: string, traces: readonly Trace[]): void {
  const failed = having(traces, 'fail').map(({ rule }) => rule);
  const invalid = failed.some(({ informational }) => !informational);
  const ids = failed.length === 0 ? '' : ` (${failed.map(({ id }) => id).join(', ')})`;
  const counts = `${counted(failed.length, 'rule')} failed${ids}, ${having(traces, 'pass').length} passed, ${having(traces, 'skip').length} skipped.`;
  const aside = failed.length > 0 && !invalid ? ' Those that failed are only informational.' : '';
  const label = invalid ? 'INVALID ' : 'VALID   ';
  page.labelled(0, label, invalid ? 'red' : 'green', `${title}: ${counts}${aside}`);
}
