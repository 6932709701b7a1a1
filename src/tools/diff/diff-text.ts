import type { Finding } from '../../model/finding.js';
import { counted, formatCount, quote } from '../../model/names.js';
import { ruleMeaning } from '../../outputs/meaning.js';
import { type Page, ruleTitle } from '../page.js';
import type { Change } from './check-changes.js';
import type { RulesDiff } from './rule-changes.js';
import type { RecordChange, VerdictChanges } from './verdict-changes.js';

const STYLES = {
  added: 'green',
  enabled: 'green',
  removed: 'red',
  disabled: 'red',
  changed: 'yellow',
} as const;

const GROUPS = [
  ['invalid', 'Valid before, invalid now'],
  ['valid', 'Invalid before, valid now'],
  ['same', 'Same verdict, other findings'],
] as const;

export function writeDiff(
  page: Page,
  { settings, rules, unchanged }: RulesDiff,
  verdicts: VerdictChanges | undefined,
): void {
  if (settings.length > 0) page.labelled(0, 'CHANGED ', 'yellow', 'Settings');
  for (const change of settings) writeChange(page, change);
  for (const { kind, rule, changes } of rules) {
    page.gap();
    page.labelled(0, kind.toUpperCase().padEnd(8), STYLES[kind], `${ruleTitle(rule)} (${rule.place})`);
    if (kind !== 'changed') page.text(2, ruleMeaning(rule));
    for (const change of changes) writeChange(page, change);
  }
  if (verdicts) writeRecords(page, verdicts);
  page.gap();
  const counts = Object.keys(STYLES).flatMap((kind) => {
    const count = rules.filter((change) => change.kind === kind).length;
    return count === 0 ? [] : `${formatCount(count)} ${kind}`;
  });
  const same = rules.length + settings.length === 0;
  const all =
    [...counts, `${formatCount(unchanged)} the same`].join(', ') +
    (settings.length > 0 ? `; ${counted(settings.length, 'setting')} changed` : '');
  page.labelled(
    0,
    'Rules:',
    'bold',
    same ? `no change of meaning in ${counted(unchanged, 'rule')}.` : `${all}.`,
  );
  if (verdicts === undefined) return;
  const { groups, records, invalid, wholeTable } = verdicts;
  const also =
    wholeTable.length === 0
      ? ''
      : ` The findings of ${counted(wholeTable.length, 'rule')} over a whole table change.`;
  const turned = groups.invalid.count + groups.valid.count;
  page.labelled(
    0,
    'Data: ',
    'bold',
    `the verdict changes for ${turned === 0 ? 'none' : formatCount(turned)} of ${counted(records, 'record')}. Invalid: ${formatCount(invalid[0])} before, ${formatCount(invalid[1])} now.${also}`,
  );
}

function writeChange(page: Page, { what, was, now }: Change): void {
  page.text(2, what);
  if (was !== undefined) page.labelled(4, 'was', 'red', was);
  if (now !== undefined) page.labelled(4, 'now', 'green', now);
}

function writeRecords(page: Page, { groups, byRule, wholeTable }: VerdictChanges): void {
  for (const [name, title] of GROUPS) {
    const { count, examples } = groups[name];
    if (count === 0) continue;
    page.gap();
    page.text(
      0,
      `${title}: ${counted(count, 'record')}${count > examples.length ? `, the first ${examples.length} shown` : ''}`,
      'bold',
    );
    for (const example of examples) writeRecord(page, example);
  }
  page.gap();
  if (byRule.size > 0) page.text(0, 'By rule', 'bold');
  for (const [id, { gained, lost }] of byRule)
    page.text(
      2,
      `Rule ${id}: newly failed by ${counted(gained, 'record')}, no longer by ${formatCount(lost)}`,
    );
  page.gap();
  if (wholeTable.length > 0) page.text(0, 'Over a whole table', 'bold');
  for (const [id, [before, now]] of wholeTable)
    page.text(2, `Rule ${id}: ${counted(before, 'finding')} before, ${formatCount(now)} now`);
}

function writeRecord(page: Page, { gained, lost }: RecordChange): void {
  const [{ input, record, line, key }] = [...gained, ...lost];
  const keys = Object.entries(key ?? {}).map(([name, value]) => `, ${name} = ${quote(value)}`);
  page.text(
    2,
    `Record ${formatCount(record ?? 0)} (${input}${line === null ? '' : `:${line}`})${keys.join('')}`,
  );
  for (const finding of gained) page.labelled(4, 'now fails', 'red', findingText(finding));
  for (const finding of lost) page.labelled(4, 'no longer fails', 'green', findingText(finding));
}

function findingText({ ruleId, column, value }: Finding): string {
  return `rule ${ruleId}${value === null ? '' : `: ${column} = ${quote(value)}`}`;
}
