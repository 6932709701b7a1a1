import type { Finding } from '../../model/finding.js';
import { counted, formatCount } from '../../model/names.js';
import type { EntitySummary, InputSummary, Summary } from '../../model/summary.js';
import { countsSentence, explainVerdict, verdictWord } from '../verdict.js';
import { ruleTable, WIDTH } from './rule-table.js';
import { type Paint, wrap } from './terminal-text.js';

/** The options of the run that the reader needs in order to understand the verdict. */
interface RunTerms {
  readonly maxFailed?: number | string;
  readonly failOn?: readonly string[];
  readonly errorsFile?: string;
  readonly validFile?: string;
  readonly invalidFile?: string;
  readonly outFolder?: string;
  readonly reportFiles?: readonly string[];
}

const SCREEN_LINES = 24;

export function terminalSummary(
  summary: Summary,
  examples: ReadonlyMap<string, readonly Finding[]>,
  terms: RunTerms,
  paint: Paint,
): string {
  const word = verdictWord(summary);
  const verdict = wrap(`${word}  ${explainVerdict(summary, terms)}`, WIDTH);
  verdict[0] = verdict[0].replace(
    word,
    paint('bold', paint(summary.status === 'passed' ? 'green' : 'red', word)),
  );
  const inputs = summary.inputs.flatMap((input) => [
    ...wrap(describeInput(input, summary.inputs.length > 1), WIDTH),
    ...(input.entities ?? []).flatMap(describeEntity),
  ]);
  const advice = whereToLook(summary, terms).flatMap((line) => wrap(line, WIDTH));
  const blocks = [[...verdict, ...inputs], ruleTable(summary, examples, paint), advice];
  // The verdict must be on the screen when the run ends.
  if (blocks.flat().length + blocks.length > SCREEN_LINES) blocks.push(verdict);
  return `${blocks
    .filter((block) => block.length > 0)
    .map((block) => block.join('\n'))
    .join('\n\n')}\n`;
}

function describeInput(input: InputSummary, several: boolean): string {
  if (input.error !== null) return `${input.name}: could not be read.`;
  const verdict = input.status === 'rejected' ? 'Rejected.' : countsSentence(input);
  return `${input.name}: ${input.readAs}.${several ? ` ${verdict}` : ''}`;
}

function describeEntity({ name, records, remaining }: EntitySummary): string[] {
  const text = `${name}: ${counted(records, 'record')} read, ${formatCount(remaining)} remaining`;
  return wrap(text, WIDTH - 2).map((line) => `  ${line}`);
}

function whereToLook(
  { findings, valid, invalid, inputs }: Summary,
  { errorsFile, validFile, invalidFile, outFolder, reportFiles = [] }: RunTerms,
): string[] {
  const severities = Object.entries(findings.bySeverity).map(
    ([name, count]) => `${formatCount(count)} ${name}`,
  );
  const total =
    counted(findings.total, 'finding') + (severities.length > 1 ? ` (${severities.join(', ')})` : '');
  const lines = [];
  if (errorsFile !== undefined) lines.push(`${total} written to ${errorsFile}`);
  else if (findings.total > 0) lines.push(`${total}. To get them all, add --errors findings.csv`);
  if (validFile !== undefined) lines.push(`${counted(valid, 'valid record')} written to ${validFile}`);
  if (invalidFile !== undefined)
    lines.push(`${counted(invalid, 'invalid record')} written to ${invalidFile}`);
  if (outFolder !== undefined) {
    const accepted = inputs.some(({ status }) => status === 'passed' || status === 'failed');
    lines.push(`${accepted ? 'Entities' : 'No entity'} written to ${outFolder}`);
  }
  return [...lines, ...reportFiles.map((path) => `Report written to ${path}`)];
}
