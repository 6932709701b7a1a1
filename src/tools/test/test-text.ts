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
  if (untested.length > 0) {
    const ids = quoteAll(
      untested.map(({ id }) => id),
      100,
    );
    page.text(
      0,
      `${counted(untested.length, 'rule')} ${untested.length === 1 ? 'has' : 'have'} no test: ${ids}`,
    );
  }
  if (disabled > 0) page.text(0, `Not run: ${counted(disabled, 'test')} of disabled rules.`);
  page.gap();
  if (mismatches.length > 0) {
    page.labelled(
      0,
      'FAILED ',
      'red',
      `${formatCount(mismatches.length)} of ${counted(run, 'test')} did not go as expected.`,
    );
  } else {
    const coverage = untested.length === 0 ? ' Every rule has a test.' : '';
    page.labelled(0, 'PASSED ', 'green', `${counted(run, 'test')} went as expected.${coverage}`);
  }
}
