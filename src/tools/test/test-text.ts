import { counted, formatCount, quoteAll } from '../../model/names.js';
import type { ListAsRead } from '../lists-as-read.js';
import { type Page, ruleTitle } from '../page.js';
import { TraceWriter } from '../trace-text.js';
import type { TestResults } from './run-tests.js';

const HAPPENED = { pass: 'passed', fail: 'failed', skip: 'was skipped' } as const;

export function writeTestResults(page: Page, results: TestResults, lists: readonly ListAsRead[]): void {
  const { run, disabled, mismatches, untested } = results;
  for (const { test, trace } of mismatches) {
    page.labelled(0, 'MISMATCH', 'red', `${test.place}  ${ruleTitle(test.rule)}`);
    page.text(2, `Expect is ${test.expected}, but the record ${HAPPENED[trace.verdict]}.`, 'bold');
    new TraceWriter(page, trace, lists).write(2);
    page.gap();
  }
  const ids = untested.map(({ id }) => id);
  const lack = `${counted(ids.length, 'rule')} ${ids.length === 1 ? 'has' : 'have'} no test`;
  if (ids.length > 0) page.text(0, `${lack}: ${quoteAll(ids, 100)}`);
  if (disabled > 0) page.text(0, `Not run: ${counted(disabled, 'test')} of disabled rules.`);
  const tests = counted(run, 'test');
  const coverage = ids.length === 0 ? ' Every rule has a test.' : '';
  if (mismatches.length === 0) page.verdict(true, `${tests} went as expected.${coverage}`);
  else page.verdict(false, `${formatCount(mismatches.length)} of ${tests} did not go as expected.`);
}
