import type { Diagnostic } from '../model/error.js';
import type { Rules } from '../index.js';
import { writeDiff } from '../tools/diff/diff-text.js';
import { diffRules, narrowed } from '../tools/diff/rule-changes.js';
import { VerdictChanges } from '../tools/diff/verdict-changes.js';
import { writeExplanation } from '../tools/explain/explain-text.js';
import { explain } from '../tools/explain/explain.js';
import { writeLint } from '../tools/lint/lint-text.js';
import { lint } from '../tools/lint/lint.js';
import { listsAsRead, readWithCells } from '../tools/lists-as-read.js';
import { Page } from '../tools/page.js';
import { runTests } from '../tools/test/run-tests.js';
import { writeTestResults } from '../tools/test/test-text.js';
import {
  type DataFlags,
  dataInputs,
  dataOptions,
  loadNamedRules,
  refuseStreams,
  type RulesFlags,
  rulesOptions,
  rulesPath,
} from './shared-options.js';
import { EXIT, paintFor, printWarning, STDOUT } from './terminal.js';

export interface LintFlags extends RulesFlags {
  readonly json?: boolean;
}

export interface RunFlags extends RulesFlags, DataFlags {}

export interface ExplainFlags extends RunFlags {
  readonly record: number;
}

export async function lintAction(flags: LintFlags): Promise<void> {
  const result = await lint(rulesPath(flags), rulesOptions(flags));
  const { faults, warnings } = result;
  process.exitCode = faults.length > 0 ? EXIT.failed : EXIT.passed;
  if (flags.json) process.stdout.write(`${JSON.stringify({ faults, warnings }, null, 2)}\n`);
  else print([], (page) => writeLint(page, result));
}

export async function testAction(flags: RulesFlags & { readonly now?: Date }): Promise<void> {
  const { ruleSet, reading } = await readWithCells(rulesPath(flags), rulesOptions(flags));
  const results = await runTests(ruleSet, reading?.book, flags.now);
  process.exitCode = results.mismatches.length > 0 ? EXIT.failed : EXIT.passed;
  print(results.warnings, (page) => writeTestResults(page, results, listsAsRead(reading)));
}

export async function explainAction(path: string, flags: ExplainFlags): Promise<void> {
  const { ruleSet, reading } = await readWithCells(rulesPath(flags), rulesOptions(flags));
  const explanation = await explain(ruleSet, dataInputs([path])[0], flags.record, dataOptions(flags));
  print(explanation.warnings, (page) => writeExplanation(page, explanation, listsAsRead(reading)));
}

export async function diffAction(
  names: readonly string[],
  paths: readonly string[],
  flags: RunFlags,
): Promise<void> {
  refuseStreams(paths, 'diff');
  const whole: Rules[] = [];
  for (const rules of names) whole.push(await loadNamedRules({ ...flags, rules }));
  const [old, now] = narrowed(whole, flags.only);
  const diff = diffRules(old, now);
  const verdicts = paths.length === 0 ? undefined : new VerdictChanges([old, now]);
  await verdicts?.check(paths, { ...dataOptions(flags), only: undefined });
  const changed = diff.rules.length + diff.settings.length > 0 || verdicts?.any;
  process.exitCode = changed ? EXIT.failed : EXIT.passed;
  print(verdicts?.warnings ?? now.warnings, (page) => writeDiff(page, diff, verdicts));
}

function print(warnings: readonly Diagnostic[], write: (page: Page) => void): void {
  const page = new Page(paintFor(STDOUT));
  write(page);
  process.stdout.write(page.toString());
  new Map(warnings.map((warning) => [JSON.stringify(warning), warning])).forEach(printWarning);
}
