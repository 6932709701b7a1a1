import { formatCount, shorten } from '../../model/names.js';
import { type RuleOutcome, type Standing, STANDINGS } from '../rule-outcomes.js';
import { failedShare } from '../verdict.js';
import { bar, type Content, type Markup, markup } from './markup.js';

const SIGNS: Readonly<Record<Standing, string>> = {
  failed: '✕',
  tolerated: '!',
  informational: 'i',
  passed: '✓',
  unused: '–',
};

export function sign(outcome: Standing): Markup {
  return markup`<span class="sign" aria-hidden="true">${SIGNS[outcome]}</span>`;
}

/** One line that opens to show the meaning of the rule and its facts, and below them `sections`. */
export function ruleCard(rule: RuleOutcome, sections: Content, isOpen: boolean): Markup {
  const { id, label, standing, severity, dimension, failed, passed, skipped } = rule;
  const tags = [STANDINGS[standing], severity, dimension].flatMap((tag) => (tag ? shorten(tag, 40) : []));
  const counts =
    failed > 0
      ? markup`<b>${formatCount(failed)}</b> of ${formatCount(failed + passed)} failed · ${failedShare(rule)}`
      : `${formatCount(passed)} checked`;
  return markup`<details class="rule ${standing}" data-outcome="${STANDINGS[standing]}" data-severity="${severity}" data-dimension="${dimension}"${isOpen && markup` open`}>
    <summary>
      ${sign(standing)}
      <h3>${label === null ? shorten(id, 160) : markup`<span class="id">${shorten(id, 60)}</span> <bdi>${shorten(label, 160)}</bdi>`}</h3>
      <span class="tags">${tags.join(' · ')}</span>
      <span class="counts">${counts}</span>
      ${bar({ bad: failed, good: passed }, failed + passed + skipped)}
    </summary>
    <div class="body">
      <p class="meaning">${rule.meaning}</p>
      ${facts(rule)}
      ${sections}
    </div>
  </details>`;
}

function facts({ rule, code, passed, skipped }: RuleOutcome): Markup {
  const entries = Object.entries({
    'Written at': rule?.place,
    Code: code,
    Passed: formatCount(passed),
    Skipped: formatCount(skipped),
    Tolerance: rule?.maxFailed?.text,
  });
  return markup`<dl class="facts">${entries.map(
    ([name, fact]) => fact && markup`<div><dt>${name}</dt> <dd>${shorten(fact, 160)}</dd></div> `,
  )}</dl>`;
}
