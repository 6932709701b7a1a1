import type { Finding } from '../model/finding.js';
import { counted, formatCount, quote } from '../model/names.js';
import { judgesWholeSet, type Rule } from '../model/rule-set.js';
import type { RuleSummary } from '../model/summary.js';
import { ruleMeaning } from './meaning.js';
import type { OutputContext, RunResult } from './output.js';
import { printable } from './terminal/terminal-text.js';
import { failedShare, structureRule, toleranceSentence } from './verdict.js';

/** From the gravest to the lightest. Only `failed` is a reason why the run failed. */
export const STANDINGS = {
  failed: 'Failed',
  tolerated: 'Tolerated',
  informational: 'For information',
  passed: 'Passed',
  unused: 'Not applied',
} as const;

export type Standing = keyof typeof STANDINGS;

export interface RuleOutcome extends RuleSummary {
  readonly standing: Standing;
  /** Undefined for the records that cannot be read. */
  readonly rule: Rule | undefined;
  readonly meaning: string;
  readonly examples: readonly Finding[];
}

const STRUCTURE_MEANING = 'Each record must be well formed. One that is not is invalid, and no rule sees it.';

/** In the order of the rules, after the records that cannot be read. */
export function ruleOutcomes(result: RunResult, context: OutputContext): RuleOutcome[] {
  const { summary, examples } = result;
  const rules = new Map(context.rules.map((rule) => [rule.id, rule]));
  const failsRun = ({ id, status, maxFailed }: RuleSummary): boolean => {
    const rule = rules.get(id);
    return status === 'failed' && (maxFailed !== null || (rule !== undefined && judgesWholeSet(rule)));
  };
  const excused = isToleratedByRun(result, summary.rules.some(failsRun));
  return [...structureRule(summary), ...summary.rules].map((counts) => {
    const rule = rules.get(counts.id);
    let standing: Standing = counts.status;
    if (counts.failed + counts.passed === 0) standing = 'unused';
    else if (standing === 'failed' && excused && !failsRun(counts)) standing = 'tolerated';
    const meaning = rule === undefined ? STRUCTURE_MEANING : ruleMeaning(rule, context.columnFor);
    return { ...counts, standing, rule, meaning, examples: examples.get(counts.id) ?? [] };
  });
}

/** True also when the run failed, if that was for another reason than its count of invalid records. */
function isToleratedByRun(
  { summary: { status, inputs }, overTolerance }: RunResult,
  aRuleFailsRun: boolean,
): boolean {
  if (status === 'passed') return true;
  const hasOtherReason = inputs.some(({ error }) => error !== null) || aRuleFailsRun;
  return status !== 'rejected' && !overTolerance && hasOtherReason;
}

/** The gravest first, and among equals the one that failed most often. */
export function byGravity(outcomes: readonly RuleOutcome[]): RuleOutcome[] {
  const order = Object.keys(STANDINGS);
  return outcomes.toSorted(
    (one, other) => order.indexOf(one.standing) - order.indexOf(other.standing) || other.failed - one.failed,
  );
}

export function outcomeSentence(rule: RuleOutcome, { maxFailed }: OutputContext): string {
  const { standing, failed, passed } = rule;
  const isWholeSet = rule.rule !== undefined && judgesWholeSet(rule.rule);
  if (isWholeSet && standing === 'failed' && rule.maxFailed === null)
    return `It has ${counted(failed, 'finding')} about the table as a whole, and one is enough to fail the run.`;
  if (standing === 'unused') return 'It applied to no record.';
  if (standing === 'passed') return `${formatCount(passed)} checked, and none failed.`;
  if (standing !== 'informational' && rule.maxFailed !== null) return toleranceSentence(rule);
  const counts = `${formatCount(failed)} of ${formatCount(failed + passed)} checked failed (${failedShare(rule)})`;
  if (standing === 'informational') return `${counts}. This rule makes no record invalid.`;
  return standing === 'tolerated'
    ? `${counts}, within the run's tolerance of ${maxFailed ?? 0}.`
    : `${counts}.`;
}

export function ruleTitle({ id, label }: RuleSummary): string {
  return label === null ? id : `${id} ${label}`;
}

/** Such as `data.csv line 7 (id "C17")`, with whichever parts the finding has. */
function findingPlace({ input, line, record, key }: Finding): string {
  const position = line === null ? (record === null ? null : `record ${record}`) : `line ${line}`;
  const keys = Object.entries(key ?? {}).map(([name, value]) => `${name} ${quote(value)}`);
  return [input, position, keys.length > 0 && `(${keys.join(', ')})`].filter(Boolean).join(' ');
}

/** Such as `data.csv line 7, "LS1": Not a postcode`. A value that the message quotes is not repeated. */
export function findingSentence(finding: Finding): string {
  const { value, message } = finding;
  const shown = value === '' ? 'blank' : value && printable(quote(value));
  const where = [findingPlace(finding), shown && !message.includes(shown) && shown]
    .filter(Boolean)
    .join(', ');
  return [where, message].filter(Boolean).join(': ');
}
