import type { Finding } from '../../model/finding.js';
import { formatCount } from '../../model/names.js';
import type { RuleSummary, Summary } from '../../model/summary.js';
import { textWidth } from '../../model/text-width.js';
import { structureRule, toleranceSentence } from '../verdict.js';
import { clip, fit, type Paint, wrap } from './terminal-text.js';

export const WIDTH = 80;

const COUNTS = ['Failed', 'Passed', 'Skipped'] as const;
const INDENT = '    ';

/** A line for each rule, and under one that failed, its message and first failing values. */
export function ruleTable(
  summary: Summary,
  examples: ReadonlyMap<string, readonly Finding[]>,
  paint: Paint,
): string[] {
  const rules = [...structureRule(summary), ...summary.rules];
  const widest = (texts: string[], most: number): number => Math.min(most, Math.max(...texts.map(textWidth)));
  const countsOf = (rule: RuleSummary): string[] => [rule.failed, rule.passed, rule.skipped].map(formatCount);
  const countWidths = COUNTS.map((name, index) =>
    widest([name, ...rules.map((rule) => countsOf(rule)[index])], 20),
  );
  const severityWidth = widest(['Severity', ...rules.map(({ severity }) => severity ?? '')], 13);
  const idWidth = widest(
    summary.rules.map(({ id }) => id),
    12,
  );
  const nameWidth = WIDTH - 3 - severityWidth - countWidths.reduce((sum, width) => sum + width + 2, 0);
  const row = (name: string, severity: string, counts: readonly string[]): string =>
    `${fit(name, nameWidth)} ${fit(severity, severityWidth)}` +
    counts.map((count, index) => count.padStart(countWidths[index] + 2)).join('');

  const lines = rules.flatMap((rule) => {
    const name = `${rule.id.padEnd(idWidth)}  ${rule.label ?? ''}`;
    const text = row(name, rule.severity ?? '', countsOf(rule));
    if (rule.failed === 0)
      return [rule.passed === 0 ? paint('dim', `- ${text}`) : `${paint('green', '✓')} ${text}`];
    const details = exampleLines(examples.get(rule.id) ?? [], rule.failed, summary.inputs.length > 1);
    if (rule.maxFailed !== null && rule.status !== 'informational') details.push(toleranceSentence(rule));
    const mark = rule.status === 'failed' ? paint('red', '✗') : paint('yellow', '!');
    return [`${mark} ${paint('bold', text)}`, ...details.map((line) => INDENT + line)];
  });
  return [paint('dim', `  ${row('Rule', 'Severity', COUNTS)}`), ...lines];
}

function exampleLines(examples: readonly Finding[], failed: number, nameInputs: boolean): string[] {
  const width = WIDTH - INDENT.length;
  const items = examples.map(({ input, line, record, value }) => {
    if (record === null) return clip(value ?? '', width);
    const position = line === null ? `record ${record}` : `line ${line}`;
    const place = nameInputs ? `${clip(input?.replace(/.*[\\/]/, '') ?? '', 22)} ${position}` : position;
    return value === null ? place : `${place} ${value === '' ? '(blank)' : `"${clip(value, 28)}"`}`;
  });
  if (failed > examples.length) items.push(`${formatCount(failed - examples.length)} more`);
  const lines: string[] = [];
  for (const item of items) {
    const joined = `${lines.at(-1)} · ${item}`;
    if (lines.length > 0 && textWidth(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(item);
  }
  return [...wrap(clip(examples.at(0)?.message ?? '', 3 * width), width), ...lines];
}
