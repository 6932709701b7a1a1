import type { InputSummary } from '../model/summary.js';
import { escapeMarkup, plainText, withRest } from './plain-text.js';
import { type OutputContext, type RunResult, summaryReport } from './output.js';
import {
  findingSentence,
  type Standing,
  outcomeSentence,
  type RuleOutcome,
  ruleOutcomes,
  ruleTitle,
} from './rule-outcomes.js';
import { explainVerdict, verdictWord, warningLines } from './verdict.js';

type Ending = 'failure' | 'error' | 'skipped' | 'system-out';

interface TestCase {
  /** GitLab keeps only one of the cases that share a name, so it must not change with the counts or repeat. */
  readonly name: string;
  readonly ending: Ending;
  readonly type: string;
  readonly message: string;
  readonly lines: readonly string[];
}

const ENDINGS: Readonly<Record<Standing, Ending>> = {
  failed: 'failure',
  tolerated: 'system-out',
  informational: 'system-out',
  passed: 'system-out',
  unused: 'skipped',
};

const MOST_WARNINGS = 100;

export const openReport = summaryReport(junit);

function junit(result: RunResult, context: OutputContext): string {
  const { summary } = result;
  const verdict = `${verdictWord(summary)}. ${explainVerdict(summary, context)}`;
  const cases = [
    ...summary.inputs.flatMap(inputCase),
    ...ruleOutcomes(result, context).map((rule) => ruleCase(rule, context)),
  ];
  const count = (ending: Ending): number => cases.filter((test) => test.ending === ending).length;
  // A pipeline that reads only this file must never take a failed run for a good one.
  if (summary.status !== 'passed' && count('failure') + count('error') === 0)
    cases.push({
      name: 'The data as a whole',
      ending: 'failure',
      type: summary.status,
      message: verdict,
      lines: [],
    });
  const totals = `tests="${cases.length}" failures="${count('failure')}" errors="${count('error')}"`;
  const warnings = warningLines(summary);
  const name = text(context.rulesName);
  // Jenkins takes a dot in a class name for the end of a package.
  const className = `edq-check.${name.replace(/^.*[\\/](?=.)/, '').replaceAll('.', '_')}`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="edq-check" ${totals}>`,
    `  <testsuite name="${name}" ${totals} skipped="${count('skipped')}" time="0" timestamp="${context.now.toISOString().slice(0, 19)}">`,
    ...cases.map((test) => caseElement(test, className)),
    `    <system-out>${text(verdict)}</system-out>`,
    `    <system-err>${body(withRest(warnings.slice(0, MOST_WARNINGS), warnings.length))}</system-err>`,
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}

function inputCase({ name, error }: InputSummary): TestCase[] {
  if (error === null) return [];
  const message = `${name} could not be read.`;
  const lines = error.message.split('\n', MOST_WARNINGS);
  return [{ name: `Read ${name}`, ending: 'error', type: error.code, message, lines }];
}

function ruleCase(rule: RuleOutcome, context: OutputContext): TestCase {
  const source = rule.rule === undefined ? '' : ` (${rule.rule.place})`;
  return {
    name: ruleTitle(rule),
    ending: ENDINGS[rule.standing],
    type: rule.code ?? rule.severity ?? rule.id,
    message: outcomeSentence(rule, context),
    lines: [rule.meaning + source, ...withRest(rule.examples.map(findingSentence), rule.failed)],
  };
}

function caseElement({ name, ending, type, message, lines }: TestCase, className: string): string {
  const attributes = ending === 'system-out' ? '' : ` message="${text(message)}"`;
  // GitLab shows the text of a failure and not its message.
  const inner =
    ending === 'skipped'
      ? `<skipped${attributes}/>`
      : `<${ending}${attributes && `${attributes} type="${text(type)}"`}>${body([message, ...lines])}</${ending}>`;
  return `    <testcase classname="${className}" name="${text(name)}" time="0">\n      ${inner}\n    </testcase>`;
}

function body(lines: readonly string[]): string {
  return lines.map(text).join('\n');
}

function text(words: string): string {
  // Jenkins and GitLab read `[[ATTACHMENT|path]]` in a test's output as an order to show that file.
  return escapeMarkup(plainText(words, 1000).replaceAll('[[ATTACHMENT|', '[[ATTACHMENT |'));
}
