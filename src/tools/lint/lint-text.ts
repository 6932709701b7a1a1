import type { Diagnostic } from '../../model/error.js';
import { counted, nameKey, quote } from '../../model/names.js';
import { describeList } from '../lists-as-read.js';
import type { Page, Style } from '../page.js';
import type { LintResult } from './lint.js';

/** The gravest comes last, so that it is on the screen when the text ends. */
export function writeLint(page: Page, { name, faults, warnings, lists, rules }: LintResult): void {
  if (lists.length > 0) page.text(0, 'Lists as read', 'bold');
  for (const list of new Map(lists.map((one) => [nameKey(one.name) + one.entries[0].place, one])).values()) {
    page.text(2, quote(list.name));
    page.text(4, describeList(list), 'dim');
  }
  for (const warning of warnings) writeDiagnostic(page, 'Warning', 'yellow', warning);
  for (const fault of faults) writeDiagnostic(page, 'Fault', 'red', fault);
  const doubts = warnings.length === 0 ? 'no warnings' : counted(warnings.length, 'warning');
  const passed = faults.length === 0;
  const counts = passed ? `${counted(rules, 'rule')}, no faults` : counted(faults.length, 'fault');
  page.verdict(passed, `${name} has ${counts} and ${doubts}.${passed ? '' : ' It cannot run with a fault.'}`);
}

function writeDiagnostic(
  page: Page,
  label: string,
  style: Style,
  { code, place, message }: Diagnostic,
): void {
  page.gap();
  page.labelled(0, label, style, `${place === null ? '' : `at ${place} `}(${code})`);
  for (const line of message.split('\n')) {
    // A deeply indented line is an excerpt or its caret, which must stay aligned.
    page.text(line.startsWith('    ') ? 0 : 2, line);
  }
}
