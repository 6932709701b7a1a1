import type { Diagnostic } from '../../model/error.js';
import { counted, formatCount, shorten } from '../../model/names.js';
import type { InputSummary, Summary } from '../../model/summary.js';
import type { OutputContext } from '../output.js';
import { withRest } from '../plain-text.js';
import type { RuleOutcome } from '../rule-outcomes.js';
import { countsSentence, explainVerdict, percentage, verdictWord } from '../verdict.js';
import { bar, type Content, type Markup, markup } from './markup.js';
import { sign } from './rule-card.js';

const MOST_GROUPS = 10;
const MOST_ITEMS = 50;
const MOST_DETAILS = 3;

export function verdict(summary: Summary, rules: readonly RuleOutcome[], context: OutputContext): Markup {
  const { records, valid, invalid, findings } = summary;
  const outcome = summary.status === 'passed' ? 'passed' : 'failed';
  const word = verdictWord(summary);
  const broken = rules.filter(({ failed }) => failed > 0).length;
  const figures = Object.entries({
    Records: formatCount(records),
    Invalid: formatCount(invalid),
    Findings: formatCount(findings.total),
    'Rules with findings': markup`${formatCount(broken)} <small>of ${formatCount(rules.length)}</small>`,
  });
  return markup`<section class="verdict ${outcome}" aria-labelledby="verdict">
    <div class="lead">
      <div>
        <h2 id="verdict">${sign(outcome)} ${word[0] + word.slice(1).toLowerCase()}</h2>
        <p>${explainVerdict(summary, context)}</p>
      </div>
      ${records > 0 && markup`<p class="share"><b>${percentage(valid, records)}</b> of records are valid</p>`}
    </div>
    ${bar({ good: valid, bad: invalid }, records)}
    <dl class="figures">${figures.map(([name, figure]) => markup`<div><dt>${name}</dt><dd>${figure}</dd></div>`)}</dl>
  </section>`;
}

/** Nothing when there are no findings, or the rules do not name this field. */
export function totals(rules: readonly RuleOutcome[], field: 'severity' | 'dimension'): Content {
  const counts = new Map<string, number>();
  for (const { [field]: name, rule, failed } of rules) {
    const group = name ?? (rule === undefined ? 'Unreadable records' : `No ${field}`);
    if (name !== null || failed > 0) counts.set(group, (counts.get(group) ?? 0) + failed);
  }
  const sum = (groups: [string, number][]): number => groups.reduce((total, [, count]) => total + count, 0);
  const groups = [...counts].sort(([, one], [, other]) => other - one);
  const whole = sum(groups);
  if (whole === 0 || rules.every((rule) => rule[field] === null)) return null;
  const rest = groups.splice(MOST_GROUPS);
  if (rest.length > 0) groups.push([counted(rest.length, 'other'), sum(rest)]);
  const rows = groups.map(
    ([name, count]) => markup`<tr>
      <th scope="row">${shorten(name, 60)}</th>
      <td class="number">${formatCount(count)}</td>
      <td class="gauge">${bar({ amount: count }, whole)}</td>
    </tr>`,
  );
  return markup`<section>
    <h2 id="by-${field}">Findings by ${field}</h2>
    <table aria-labelledby="by-${field}">${rows}</table>
  </section>`;
}

/** Inputs that could not be read, and warnings: what a reader must know before trusting the figures. */
export function notices({ inputs, warnings }: Summary): Content {
  const errors = inputs.flatMap(({ error }) => error ?? []);
  const block = (title: string, outcome: string, items: readonly Diagnostic[]): Content =>
    items.length > 0 &&
    markup`<section class="notice ${outcome}">
      <h2>${title}</h2>
      <ul>${items.slice(0, MOST_ITEMS).map(noticeItem)}</ul>
      ${restNote(items.length)}
    </section>`;
  return [
    block(`${counted(errors.length, 'file')} could not be read`, 'failed', errors),
    block(counted(warnings.length, 'warning'), 'tolerated', warnings),
  ];
}

function noticeItem({ place, message }: Diagnostic): Markup {
  const [first, ...details] = message.split('\n');
  const shown = details.slice(0, MOST_DETAILS).map((line) => shorten(line, 300));
  return markup`<li>
    ${place !== null && !first.includes(place) && markup`<b>${shorten(place, 160)}</b> `}${first}
    ${withRest(shown, details.length).map((line) => markup`<p class="note">${line}</p>`)}
  </li>`;
}

export function inputList({ inputs }: Summary): Markup {
  const gravity = ({ error, invalid }: InputSummary): number =>
    error === null ? invalid : Number.MAX_SAFE_INTEGER;
  const shown = inputs.toSorted((one, other) => gravity(other) - gravity(one)).slice(0, MOST_ITEMS);
  const item = (input: InputSummary): Markup => markup`<li>
    <span><b><bdi>${input.name}</bdi></b> <span class="note">${input.readAs}</span></span>
    <span>${input.error === null ? countsSentence(input) : 'It could not be read.'}</span>
  </li>`;
  return markup`<section>
    <h2>Data checked</h2>
    <ul class="inputs">${shown.map(item)}</ul>
    ${restNote(inputs.length)}
  </section>`;
}

function restNote(count: number): Content {
  return (
    count > MOST_ITEMS &&
    markup`<p class="note">Only ${MOST_ITEMS} of ${formatCount(count)} are shown. A .json report lists them all.</p>`
  );
}
