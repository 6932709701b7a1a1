import { counted, formatCount } from '../../model/names.js';
import type { RuleSummary, Summary } from '../../model/summary.js';
import { ruleMeaning } from '../meaning.js';
import type { ReportContext } from '../report.js';
import { countsSentence, structureRule, verdictWord } from '../verdict.js';
import { INVALID_RECORDS } from './invalid-records.js';
import type { Look } from './looks.js';
import { type Cell, type Row, type Sheet, styled, type StyledCell } from './sheet.js';

/** Those of the table of rules. The other tables join columns to fit it. */
const WIDTHS = [12, 32, 16, 12, 12, 12, 12, 12, 15, 62];

const RESULTS: Readonly<Record<RuleSummary['status'], StyledCell>> = {
  passed: { value: 'Passed', look: 'good' },
  failed: { value: 'Failed', look: 'bad' },
  tolerated: { value: 'Tolerated', look: 'doubtful' },
  informational: { value: 'Not counted', look: 'doubtful' },
};

export function summarySheet(summary: Summary, context: ReportContext, others: readonly Sheet[]): Sheet {
  const verdict = verdictWord(summary);
  const rows = [
    [wide('Data quality report', 'title')],
    [wide(`${verdict}. ${countsSentence(summary)}`, verdict === 'PASSED' ? 'passed' : 'failed')],
    [],
    ...facts(summary, context, others).map(([name, value]) => [
      spanning({ value: name, look: 'note' }, 2),
      spanning(value, WIDTHS.length - 2),
    ]),
    ...section('Data', inputRows(summary)),
    ...section(
      'Warnings',
      summary.warnings.map(({ place, message }) => [wide(place ? `${place}: ${message}` : message, 'text')]),
    ),
    ...section('Rules, most failures first', ruleRows(summary, context)),
  ];
  return { name: 'Summary', widths: WIDTHS, rows };
}

function spanning(cell: Cell, span: number): StyledCell {
  return { ...styled(cell), span };
}

function wide(value: string, look: Look): StyledCell {
  return { value, look, span: WIDTHS.length };
}

function headings(look: Look, ...names: string[]): StyledCell[] {
  return names.map((value) => ({ value, look }));
}

function share(part: number, whole: number): Cell {
  // It must not be rounded up to all.
  const value = part < whole ? Math.min(part / whole, 0.999) : 1;
  return { value: whole === 0 ? null : value, look: 'share' };
}

function section(title: string, rows: readonly Row[]): Row[] {
  return rows.length === 0 ? [] : [[], [wide(title, 'section')], ...rows];
}

function facts({ findings }: Summary, context: ReportContext, others: readonly Sheet[]): string[][] {
  const { rulesName, now, maxFailed, failOn, invalidates } = context;
  const severities = Object.entries(findings.bySeverity).map(
    ([name, count]) => `${name}: ${formatCount(count)}`,
  );
  const sheets = others.map(({ name, table }) =>
    table === undefined ? name : `${name}: ${counted(table.rowCount, 'row')}`,
  );
  const amber = invalidates.includes(false) ? ' An amber one broke a rule that is not counted.' : '';
  const hasRecords = others.some(({ name }) => name === INVALID_RECORDS);
  return [
    ['Rules', rulesName],
    ['Checked', `${now.toISOString().slice(0, 16).replace('T', ' ')} UTC`],
    ['Findings', formatCount(findings.total) + (severities.length > 0 ? ` (${severities.join(', ')})` : '')],
    ['Invalid records tolerated', maxFailed ?? ''],
    ['Severities counted', failOn?.join(', ') ?? ''],
    ['Other sheets', sheets.join('; ')],
    ['Colours', hasRecords ? `Among the invalid records, a red cell broke a rule.${amber}` : ''],
  ].filter(([, value]) => value !== '');
}

function inputRows({ inputs }: Summary): Row[] {
  const [file, result, readAs] = headings('heading', 'File', 'Result', 'Read as');
  const numbers = headings('numberHeading', 'Records', 'Valid', 'Invalid', '% valid');
  return [
    [spanning(file, 2), result, ...numbers, spanning(readAs, 3)],
    ...inputs.map(({ name, status, records, valid, invalid, readAs, error }): Row => {
      const word = error === null ? status[0].toUpperCase() + status.slice(1) : 'Not read';
      return [
        spanning(name, 2),
        { value: word, look: status === 'passed' ? 'good' : 'bad' },
        records,
        valid,
        invalid,
        share(valid, records),
        { value: error?.message ?? readAs, look: 'note', span: 3 },
      ];
    }),
  ];
}

function ruleRows(summary: Summary, { rules }: ReportContext): Row[] {
  const meanings = new Map(rules.map((rule) => [rule.id, ruleMeaning(rule)]));
  const sorted = [...structureRule(summary), ...summary.rules].sort((a, b) => b.failed - a.failed);
  return [
    [
      ...headings('heading', 'Rule', 'Label', 'Result'),
      ...headings('numberHeading', 'Failed', 'Passed', 'Skipped', '% failed'),
      ...headings('heading', 'Severity', 'Dimension', 'Meaning'),
    ],
    ...sorted.map(({ id, label, status, failed, passed, skipped, severity, dimension, maxFailed }): Row => {
      const tolerance = maxFailed === null ? '' : ` Failures tolerated: ${maxFailed}.`;
      return [
        id,
        label,
        failed + passed === 0 ? { value: 'Never applied', look: 'note' } : RESULTS[status],
        failed,
        passed,
        skipped,
        share(failed, failed + passed),
        severity,
        dimension,
        { value: (meanings.get(id) ?? '') + tolerance, look: 'note' },
      ];
    }),
  ];
}
