import { readClock } from '../../model/clock.js';
import { counted, formatCount } from '../../model/names.js';
import { type OutputContext, type PastResult, runTime, trendHeights } from '../output.js';
import { outcomeSentence, type RuleOutcome, STANDINGS } from '../rule-outcomes.js';
import { percentage } from '../verdict.js';
import { samplesTable, valuesTable } from './sample-tables.js';
import { type FindingSampler, MOST_RULES, sampleOf } from './finding-samples.js';
import { type Content, type Markup, markup } from './markup.js';
import { NearMisses } from './near-miss.js';
import { ruleCard } from './rule-card.js';

const HEIGHT = 40;
const STEP = 10;
const LEAST_HEIGHT = 2;

const MOST_CARDS = 1000;
const MOST_BYTES = 3_000_000;
const MOST_CHOICES = 50;

/** `rules` come gravest first, so those that do not fit are the ones that matter least. */
export function ruleList(
  rules: readonly RuleOutcome[],
  sampler: FindingSampler,
  context: OutputContext,
  nameInputs: boolean,
): Markup {
  const nearMisses = new NearMisses(readClock(context.now));
  const sections = (rule: RuleOutcome): Content => {
    const gathered = sampler.byRule.get(rule.id);
    const needsReason = rule.failed > 0 && (rule.standing !== 'failed' || rule.maxFailed !== null);
    const earlier = context.earlier.get(rule.id);
    const latest = {
      time: context.now.toISOString(),
      checked: rule.passed + rule.failed,
      failed: rule.failed,
    };
    return [
      earlier && trendChart([...earlier, latest]),
      needsReason && markup`<p class="reason">${outcomeSentence(rule, context)}</p>`,
      gathered
        ? valuesTable(rule, gathered.values, nearMisses)
        : rule.failed > 0 &&
          sampler.byRule.size === MOST_RULES &&
          markup`<p class="note">Commonest values are counted only for the first ${MOST_RULES} rules to fail, and this one came later.</p>`,
      samplesTable(rule, gathered?.samples ?? rule.examples.map((finding) => sampleOf(finding)), nameInputs),
    ];
  };
  const cards: Markup[] = [];
  for (let bytes = 0; cards.length < Math.min(rules.length, MOST_CARDS) && bytes < MOST_BYTES;) {
    const rule = rules[cards.length];
    const card = ruleCard(rule, sections(rule), cards.length === 0 && rule.failed > 0);
    cards.push(card);
    bytes += Buffer.byteLength(card.text);
  }
  const left = rules.slice(cards.length);
  const broken = left.filter(({ failed }) => failed > 0).length;
  return markup`<section aria-labelledby="rules">
    <div class="heading">
      <h2 id="rules">Rules</h2>
      <p class="legend" aria-hidden="true">
        <span>${swatch('bad')} failed</span> <span>${swatch('good')} passed</span> <span>${swatch('rest')} skipped</span>
      </p>
    </div>
    ${filters(rules.slice(0, cards.length))}
    <p id="matches" class="note" role="status"></p>
    <div class="rules">${cards}</div>
    ${
      left.length > 0 &&
      markup`<p class="note">To keep this page small, it leaves out ${counted(left.length, 'more rule')} (${broken} with findings). The totals above count them, and a .json report lists them.</p>`
    }
  </section>`;
}

function swatch(name: string): Markup {
  return markup`<i class="swatch ${name}"></i>`;
}

/** Hidden until the script, without which they do nothing, has run. */
function filters(rules: readonly RuleOutcome[]): Markup {
  const menu = (name: string, label: string, of: (rule: RuleOutcome) => string | null): Content => {
    const all = new Set(rules.map(of));
    const choices = [...all].filter(Boolean).slice(0, MOST_CHOICES);
    const options = choices.map((choice) => markup`<option value="${choice}">${choice}</option>`);
    return (
      all.size > 1 &&
      markup`<label>${label} <select name="${name}"><option value="">All</option>${options}</select></label>`
    );
  };
  return markup`<div id="filters" role="search" hidden>
    <label class="search">Search <input type="search" placeholder="Rule, column or value shown" autocomplete="off"></label>
    ${menu('outcome', 'Result', ({ standing }) => STANDINGS[standing])}
    ${menu('severity', 'Severity', ({ severity }) => severity)}
    ${menu('dimension', 'Dimension', ({ dimension }) => dimension)}
    <button type="button">Open all</button>
  </div>`;
}

/** A column for each run, this one last. The sentence beside it says the same for those who cannot see it. */
function trendChart(runs: readonly PastResult[]): Markup {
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
