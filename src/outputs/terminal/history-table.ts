import { formatCount } from '../../model/names.js';
import type { RuleHistory } from '../history/read-history.js';
import { runTime, TREND_RUNS, trendHeights } from '../output.js';
import { percentage } from '../verdict.js';
import { WIDTH } from './rule-table.js';
import { fit, type Paint, wrap } from './terminal-text.js';

const BARS = '▁▂▃▄▅▆▇█';
const MOST_ALIGNED = 8;
const KEY =
  'A trend shows the share that failed in each run, oldest first, scaled to the worst. A dot is a run with no failure.';

/** For each rules file, a line for each rule: its latest failures, the share then and the run before, and its trend. */
export function historyTable(histories: readonly RuleHistory[], paint: Paint): string {
  if (histories.length === 0) return 'The history holds no run yet.\n';
  const mostRuns = histories.reduce((most, { runs }) => Math.max(most, runs.length), 0);
  const trendWidth = Math.max(5, Math.min(TREND_RUNS, mostRuns));
  const row = (name: string, cells: readonly string[], trend: string): string =>
    `${fit(name, WIDTH - trendWidth - 27)}${cells.map((cell, index) => cell.padStart(index === 0 ? 11 : 7)).join('')}  ${trend}`;
  const blocks = [...new Set(histories.map(({ rules }) => rules))].map((name) => {
    const own = histories.filter(({ rules }) => rules === name);
    const idWidth = own.reduce((most, { id }) => Math.max(most, Math.min(id.length, MOST_ALIGNED)), 0);
    const lines = own.map(({ id, label, runs }) => {
      const [latest, before] = runs.toReversed();
      const shares = [latest, before].map((run) =>
        run === undefined ? '' : percentage(run.failed, run.checked),
      );
      const bars = trendHeights(runs.slice(-TREND_RUNS)).map((height) =>
        height === 0 ? '·' : BARS[Math.ceil(height * BARS.length) - 1],
      );
      return row(
        `${id.padEnd(idWidth)}  ${label ?? ''}`,
        [formatCount(latest.failed), ...shares],
        bars.join(''),
      );
    });
    const title = wrap(`${name}, last run on ${runTime(own[0].runs[own[0].runs.length - 1])}`, WIDTH).map(
      (line) => paint('bold', line),
    );
    return [...title, paint('dim', row('Rule', ['Failed', 'Share', 'Before'], 'Trend')), ...lines].join('\n');
  });
  return `${[...blocks, wrap(KEY, WIDTH).join('\n')].join('\n\n')}\n`;
}
