import { formatCount } from '../../model/names.js';
import type { PastResult } from '../output.js';
import { runTime, trendHeights } from '../trend.js';
import { percentage } from '../verdict.js';
import { type Markup, markup } from './markup.js';

const HEIGHT = 40;
const STEP = 10;
const LEAST_HEIGHT = 2;

/** A column for each run, this one last. The sentence beside it says the same for those who cannot see it. */
export function trendChart(runs: readonly PastResult[]): Markup {
  const heights = trendHeights(runs);
  const share = ({ failed, checked }: PastResult): string => percentage(failed, checked);
  const columns = runs.map((run, index) => {
    const height = Math.max(LEAST_HEIGHT, Math.round(heights[index] * HEIGHT));
    const title = `${runTime(run)}: ${formatCount(run.failed)} of ${formatCount(run.checked)} failed`;
    return markup`<rect class="${run.failed > 0 ? 'bad' : 'good'}" x="${index * STEP}" y="${HEIGHT - height}" width="${STEP - 2}" height="${height}"><title>${title}</title></rect>`;
  });
  const [before, now] = runs.slice(-2);
  const worst = runs[heights.indexOf(1)] ?? now;
  return markup`<div class="trend">
    <svg width="${runs.length * STEP}" height="${HEIGHT}" aria-hidden="true">${columns}</svg>
    <p>The last ${runs.length} runs, since ${runTime(runs[0])}: ${share(now)} failed now, ${share(before)} the run before, ${share(worst)} at worst.</p>
  </div>`;
}
