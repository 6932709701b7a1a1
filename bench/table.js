import { availableParallelism, cpus, machine, totalmem, type } from 'node:os';

const HEADER = ['Scenario', 'Records', 'edq-check', 'Beside', 'Which took', 'Time ratio', 'Target'];

const line = (cells) => `| ${HEADER.map((_, index) => cells[index] ?? '').join(' | ')} |`;
const cost = ({ seconds, megabytes }) =>
  `${seconds.toFixed(seconds < 1 ? 3 : 2)} s, ${Math.round(megabytes)} MB`;

export function tableRow({ title, problem, records, subject, baseline, targets }) {
  if (problem) return line([title, '', '', problem]);
  const verdicts = targets.map(
    ({ text, isMet }) => `${text}: ${isMet(subject, baseline) ? 'met' : '**missed**'}`,
  );
  const ratio = (subject.seconds / baseline.seconds).toPrecision(3);
  return line([
    title,
    records.toLocaleString('en'),
    cost(subject),
    baseline.name,
    cost(baseline),
    ratio,
    verdicts.join('; '),
  ]);
}

/** The results as Markdown for docs/performance.md, with the machine they came from. */
export function table(results, runs) {
  const hardware = `${availableParallelism()} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  return [
    line(HEADER),
    line(HEADER.map(() => '---')),
    ...results.map(tableRow),
    '',
    `Medians of ${runs} runs on ${hardware}, ${type()} ${machine()}, Node ${process.versions.node}.`,
  ].join('\n');
}
