import { counted, formatCount, quote } from '../../model/names.js';
import type { ListAsRead } from '../lists-as-read.js';
import { type Page, ruleTitle } from '../page.js';
import { TraceWriter } from '../trace-text.js';
import type { Trace, Verdict } from '../trace.js';
import type { Explanation } from './explain.js';

/** Failures come last, so that they are on the screen when the text ends. */
const HEADINGS = [
  ['skip', 'SKIPPED', 'yellow'],
  ['pass', 'PASSED ', 'green'],
  ['fail', 'FAILED ', 'red'],
] as const;

export function writeExplanation(page: Page, explanation: Explanation, lists: readonly ListAsRead[]): void {
  const { record, subject, fault, traces } = explanation;
  const { bound, batch } = subject;
  const line = batch.line(0);
  const title = `Record ${formatCount(record)} of ${bound.input}${line === null ? '' : ` (line ${formatCount(line)})`}`;
  if (fault !== undefined)
    return page.labelled(0, 'INVALID ', 'red', `${title} cannot be read, so no rule saw it. ${fault}`);
  page.text(0, title, 'bold');
  page.text(0, bound.keys.map(({ name, column }) => `${name} = ${quote(batch.value(0, column))}`).join(', '));
  if (bound.trim) page.text(0, 'Values are shown as they came, and are trimmed before each check.');
  const having = (verdict: Verdict): Trace[] => traces.filter((trace) => trace.verdict === verdict);
  for (const [verdict, label, style] of HEADINGS) {
    for (const trace of having(verdict)) {
      page.gap();
      page.labelled(0, label, style, `${ruleTitle(trace.rule)} (${trace.rule.place})`);
      new TraceWriter(page, trace, lists).write(2);
    }
  }
  const failed = having('fail').map(({ rule }) => rule);
  const invalid = failed.some(({ informational }) => !informational);
  const ids = failed.length === 0 ? '' : ` (${failed.map(({ id }) => id).join(', ')})`;
  const counts = `${counted(failed.length, 'rule')} failed${ids}, ${having('pass').length} passed, ${having('skip').length} skipped.`;
  const aside = failed.length > 0 && !invalid ? ' Those that failed are only informational.' : '';
  page.gap();
  page.labelled(0, invalid ? 'INVALID ' : 'VALID ', invalid ? 'red' : 'green', `${title}: ${counts}${aside}`);
}
