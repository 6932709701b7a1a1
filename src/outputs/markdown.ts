import { counted, formatCount } from '../model/names.js';
import type { InputSummary } from '../model/summary.js';
import { plainText } from './plain-text.js';
import { type OutputContext, type RunResult, summaryReport } from './output.js';
import {
  byGravity,
  findingSentence,
  STANDINGS,
  type RuleOutcome,
  ruleOutcomes,
  ruleTitle,
} from './rule-outcomes.js';
import { countsSentence, explainVerdict, failedShare, verdictWord, warningLines } from './verdict.js';

/** With the lengths below, these keep the report within the 65,536 characters of a comment on GitHub. */
const MOST_RULES = 15;
const MOST_ITEMS = 5;

/** Text that no Markdown turns into markup, a link, a mention or an emoji. */
const HARMLESS = /^[\p{L}\p{M}\p{N} ,'%-]*$/u;

export const openReport = summaryReport(markdown);

function markdown(result: RunResult, context: OutputContext): string {
  const { summary } = result;
  const rules = byGravity(ruleOutcomes(result, context));
  const broken = rules.filter(({ failed }) => failed > 0);
  const count = (standing: string): number => rules.filter((rule) => rule.standing === standing).length;
  const unreadFirst = summary.inputs.toSorted((one, other) => Number(!one.error) - Number(!other.error));
  const terms = { maxFailed: context.maxFailed?.trim(), failOn: context.failOn?.map((name) => words(name)) };
  const unused = count('unused') > 0 ? `, ${formatCount(count('unused'))} applied to no record` : '';
  const blocks = [
    `## ${summary.status === 'passed' ? '✅' : '❌'} Data quality: ${verdictWord(summary)}`,
    explainVerdict(summary, terms),
    list(unreadFirst, 'file', (input) => describeInput(input, summary.inputs.length > 1)),
    `Rules from ${code(context.rulesName)}: ${formatCount(broken.length)} with findings, ${formatCount(count('passed'))} passed${unused}.`,
    broken.length > 0 && table(broken.slice(0, MOST_RULES)),
    broken.length > MOST_RULES &&
      `Not shown: ${counted(broken.length - MOST_RULES, 'more rule')} with findings.`,
    summary.warnings.length > 0 && '### Warnings',
    list(warningLines(summary), 'warning', (line) => code(line, 300)),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

function describeInput(input: InputSummary, several: boolean): string {
  if (input.error !== null) return `${code(input.name)} could not be read: ${code(input.error.message, 300)}`;
  return several ? `${code(input.name)}: ${countsSentence(input)}` : code(input.name);
}

function table(rules: readonly RuleOutcome[]): string {
  const rows = rules.map((rule) => {
    const { standing, failed, severity, examples } = rule;
    const first = examples.length === 0 ? '' : code(findingSentence(examples[0]), 160);
    const counts = [formatCount(failed), failedShare(rule).replace('<', '&lt;')];
    const cells = [words(ruleTitle(rule)), STANDINGS[standing], words(severity ?? ''), ...counts, first];
    // A bar ends a cell even inside code, and renderers differ over one that follows a backslash.
    return `| ${cells.map((cell) => cell.replace(/\\?\|/g, (bar) => (bar === '|' ? '\\|' : '\\ \\|'))).join(' | ')} |`;
  });
  const head = '| Rule | Result | Severity | Failed | Of those checked | First finding |';
  return [head, '| --- | --- | --- | ---: | ---: | --- |', ...rows].join('\n');
}

function list<Item>(items: readonly Item[], noun: string, describe: (item: Item) => string): string {
  const lines = items.slice(0, MOST_ITEMS).map(describe);
  if (items.length > MOST_ITEMS) lines.push(`and ${counted(items.length - MOST_ITEMS, `more ${noun}`)}`);
  return lines.map((line) => `- ${line}`).join('\n');
}

function words(text: string): string {
  return text.length <= 80 && HARMLESS.test(text) ? text : code(text);
}

/** Backslashes would stop markup, but only code also stops links and mentions. */
function code(text: string, most = 80): string {
  // Cut twice, since spelling out hidden characters lengthens the text.
  const shown = plainText(plainText(text, most), most);
  const longest = Math.max(0, ...(shown.match(/`+/g) ?? []).map((run) => run.length));
  const [fence, space] = ['`'.repeat(longest + 1), longest > 0 || shown === '' ? ' ' : ''];
  return fence + space + shown + space + fence;
}
