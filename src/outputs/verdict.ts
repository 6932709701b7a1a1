import { STRUCTURE } from '../model/finding.js';
import { counted, formatCount } from '../model/names.js';
import type { RecordCounts, RuleSummary, Summary } from '../model/summary.js';
import { parseTolerance, tolerates } from '../model/tolerance.js';

/** Never rounds to none or to all unless it is so. */
export function percentage(part: number, whole: number): string {
  const tenths = Math.round((part * 1000) / Math.max(whole, 1));
  if (tenths === 0 && part > 0) return '<0.1%';
  return tenths === 1000 && part < whole ? '>99.9%' : `${tenths / 10}%`;
}

/** Of the records to which the rule applied. */
export function failedShare({ failed, passed }: RuleSummary): string {
  return percentage(failed, failed + passed);
}

export function verdictWord({ status, inputs }: Summary): string {
  return inputs.some(({ error }) => error !== null) ? 'INCOMPLETE' : status.toUpperCase();
}

export function countsSentence({ records, invalid }: RecordCounts): string {
  if (records === 0) return 'There are no records.';
  if (invalid === 0)
    return records === 1 ? 'The one record is valid.' : `All ${formatCount(records)} records are valid.`;
  const verb = invalid === 1 ? 'is' : 'are';
  return `${formatCount(invalid)} of ${counted(records, 'record')} ${verb} invalid (${percentage(invalid, records)}).`;
}

/** Records that cannot be read, shown as one more rule; nothing if there are none. */
export function structureRule({ findings, rules, records }: Summary): RuleSummary[] {
  const failed = findings.total - rules.reduce((sum, rule) => sum + rule.failed, 0);
  const counts = { passed: Math.max(0, records - failed), failed, skipped: 0 };
  const rest = { code: null, severity: null, dimension: null, maxFailed: null, status: 'failed' } as const;
  return failed === 0 ? [] : [{ id: STRUCTURE, label: 'Record can be read', ...counts, ...rest }];
}

/** For a rule with a tolerance of its own. */
export function toleranceSentence(rule: RuleSummary): string {
  const { status, failed, maxFailed } = rule;
  const how = status === 'failed' ? 'more than' : 'within';
  return `${formatCount(failed)} failed (${failedShare(rule)}), ${how} its own tolerance of ${maxFailed}.`;
}

export function explainVerdict(
  summary: Summary,
  { maxFailed, failOn }: { readonly maxFailed?: number | string; readonly failOn?: readonly string[] },
): string {
  const own = summary.rules.filter(({ status, maxFailed }) => status === 'failed' && maxFailed !== null);
  const unread = summary.inputs.filter(({ error }) => error !== null).length;
  const rejected = summary.inputs.filter(({ status }) => status === 'rejected').length;
  const tolerance = parseTolerance(String(maxFailed ?? 0));
  const isTolerated = tolerance !== undefined && tolerates(tolerance, summary.invalid, summary.records);
  return [
    unread > 0 && `${counted(unread, 'file')} could not be read.`,
    rejected > 0 &&
      `${summary.inputs.length === 1 ? 'The file is' : `${counted(rejected, 'file')} ${rejected === 1 ? 'is' : 'are'}`} rejected as a whole.`,
    (rejected === 0 || summary.invalid > 0) && countsSentence(summary),
    maxFailed !== undefined && summary.invalid > 0 && `The tolerance is ${maxFailed}.`,
    summary.status === 'failed' &&
      isTolerated &&
      unread + own.length === 0 &&
      'But a rule over a whole table failed.',
    own.length > 0 &&
      `${counted(own.length, 'rule')} went past ${own.length === 1 ? 'its' : 'their'} own tolerance.`,
    summary.status === 'passed' &&
      summary.rules.some(({ status }) => status === 'tolerated') &&
      'Each rule is within its own tolerance.',
    failOn !== undefined && `Only ${failOn.join(', ')} findings count.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function warningLines({ warnings }: Summary): string[] {
  return warnings.map(({ place, message }) => (place ? `${place}: ${message}` : message));
}
