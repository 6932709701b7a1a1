import { counted, formatCount } from '../../model/names.js';
import type { Summary } from '../../model/summary.js';
import { type OutputContext, type RunResult, runTime } from '../output.js';
import { byGravity, type Standing, STANDINGS, type RuleOutcome, ruleOutcomes } from '../rule-outcomes.js';
import { explainVerdict, verdictWord, warningLines } from '../verdict.js';
import { INVALID_RECORDS } from './invalid-records.js';
import type { Look } from './looks.js';
import { type Cell, type Row, type Sheet, styled, type StyledCell } from './sheet.js';

/** Those of the table of rules. The other tables join columns to fit it. */
const WIDTHS = [14, 32, 19, 12, 12, 12, 12, 12, 15, 62];

const OUTCOME_LOOKS: Readonly<Record<Standing, Look>> = {
  failed: 'bad',
  tolerated: 'doubtful',
  informational: 'doubtful',
  passed: 'good',
  unused: 'note',
};

export function summarySheet(result: RunResult, context: OutputContext, others: readonly Sheet[]): Sheet {
  const { summary } = result;
  const verdict = `${verdictWord(summary)}. ${explainVerdict(summary, context)}`;
  const rows = [
    [wide('Data quality report', 'title')],
    [wide(verdict, summary.status === 'passed' ? 'passed' : 'failed')],
    [],
    ...facts(summary, context, others).map(([name, value]) => [
      spanning({ value: name, look: 'note' }, 2),
      spanning(value, WIDTHS.length - 2),
    ]),
    ...section('Data', inputRows(summary)),
    ...section(
      'Warnings',
      warningLines(summary).map((line) => [wide(line, 'text')]),
    ),
    ...section('Rules', ruleRows(byGravity(ruleOutcomes(result, context)))),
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

function facts({ findings }: Summary, context: OutputContext, others: readonly Sheet[]): string[][] {
  const { rulesName, now, invalidates } = context;
  const severities = Object.entries(findings.bySeverity).map(
    ([name, count]) => `${name}: ${formatCount(count)}`,
  );
  const sheets = others.map(({ name, table }) =>
    table === undefined ? name : `${name}: ${counted(table.rowCount, 'row')}`,
  );
  const amber = invalidates.includes(false) ? ' An amber one broke a rule that is only for information.' : '';
  const hasRecords = others.some(({ name }) => name === INVALID_RECORDS);
  return [
    ['Rules', rulesName],
    ['Checked', runTime({ time: now.toISOString() })],
    ['Findings', formatCount(findings.total) + (severities.length > 0 ? ` (${severities.join(', ')})` : '')],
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

function ruleRows(outcomes: readonly RuleOutcome[]): Row[] {
  return [
    [
      ...headings('heading', 'Rule', 'Label', 'Result'),
      ...headings('numberHeading', 'Failed', 'Passed', 'Skipped', '% failed'),
      ...headings('heading', 'Severity', 'Dimension', 'Meaning'),
    ],
    ...outcomes.map((rule): Row => {
      const { id, label, standing, meaning, failed, passed, skipped, severity, dimension, maxFailed } = rule;
      const tolerance = maxFailed === null ? '' : ` Failures tolerated: ${maxFailed}.`;
      const result = { value: STANDINGS[standing], look: OUTCOME_LOOKS[standing] };
      const counts = [failed, passed, skipped, share(failed, failed + passed)];
      return [
        id,
        label,
        result,
        ...counts,
        severity,
        dimension,
        { value: meaning + tolerance, look: 'note' },
      ];
    }),
  ];
}
