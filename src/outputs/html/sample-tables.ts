import { counted, formatCount, shorten } from '../../model/names.js';
import type { RuleOutcome } from '../rule-outcomes.js';
import { codePointHex } from '../terminal/terminal-text.js';
import { type CommonValue, type CommonValues, VALUE_CHARACTERS } from './common-values.js';
import { MOST_COLUMNS, type Sample } from './finding-samples.js';
import { bar, type Content, markup, type Markup } from './markup.js';
import type { NearMisses } from './near-miss.js';

/** Runs of spaces, but for a single one between words, and runs of any one character that cannot be seen. */
const HIDDEN =
  /^ +| +$| {2,}|((?! |\uFE0F)[\p{White_Space}\p{Cc}\p{Cf}\p{Cs}\p{Default_Ignorable_Code_Point}])\1*/gu;

const NAMES: Readonly<Record<string, string>> = {
  ' ': 'space',
  '\t': 'tab',
  '\n': 'line break',
  '\r': 'carriage return',
  '\u00A0': 'no-break space',
  '\u00AD': 'soft hyphen',
  '\u200B': 'zero-width space',
  '\uFEFF': 'byte-order mark',
};

const MOST_VALUES = 8;

export function valuesTable(
  { rule, failed }: RuleOutcome,
  values: CommonValues,
  nearMisses: NearMisses,
): Content {
  const ranked = values.ranked();
  if (ranked.length === 0)
    return (
      !values.isExact && markup`<p class="note">The failing values are too varied for any to stand out.</p>`
    );
  const shown = ranked.slice(0, MOST_VALUES);
  const row = ({ value, count, missed }: CommonValue): Content => {
    const hint = rule && value.length <= VALUE_CHARACTERS ? nearMisses.hint(rule, value) : undefined;
    return markup`<tr>
      <td>${visibleValue(value, VALUE_CHARACTERS)}${
        hint !== undefined &&
        markup` <span class="hint"><span aria-hidden="true">→ </span>perhaps ${visibleValue(hint, VALUE_CHARACTERS)}</span>`
      }</td>
      <td class="number">${missed > 0 && 'at least '}${formatCount(count)}</td>
      <td class="gauge">${bar({ amount: count }, failed)}</td>
    </tr>`;
  };
  const note = values.isExact
    ? ranked.length > shown.length &&
      `The ${shown.length} commonest of ${formatCount(ranked.length)} different values.`
    : 'Approximate: there were too many different values to count them all.';
  return markup`<h4>Commonest failing values</h4>
    <table class="values">
      <thead class="unseen"><tr><th scope="col">Value</th><th scope="col">Times</th></tr></thead>
      <tbody>${shown.map(row)}</tbody>
    </table>
    ${note && markup`<p class="note">${note}</p>`}`;
}

export function samplesTable(
  { id, failed }: RuleOutcome,
  samples: readonly Sample[],
  nameInputs: boolean,
): Content {
  if (samples.length === 0) return null;
  const failing = samples.flatMap((sample) => sample.failing ?? []);
  const named = new Set([...failing, ...samples.flatMap(({ cells }) => [...cells.keys()])]);
  const columns = [...named].slice(0, MOST_COLUMNS);
  const width = Math.max(...samples.map((sample) => sample.width));
  const cell = ({ cells, failing }: Sample, name: string): Content => {
    const value = cells.get(name);
    if (value === undefined) return markup`<td></td>`;
    if (name !== failing) return markup`<td>${visibleValue(value, 40)}</td>`;
    return markup`<td><mark><span class="unseen">Fails: </span>${visibleValue(value, 60)}</mark></td>`;
  };
  const row = (sample: Sample): Content => markup`<tr>
    <th scope="row">${nameInputs && markup`<bdi class="file">${sample.input}</bdi> `}${position(sample)}</th>
    ${columns.map((name) => cell(sample, name))}
    <td class="message"><bdi>${sample.message}</bdi></td>
  </tr>`;
  const isSample = failed > samples.length;
  const notes = [
    isSample && `A sample: the first ${samples.length} of ${counted(failed, 'finding')}. `,
    width > columns.length && `${columns.length} of ${counted(width, 'column')} are shown.`,
  ];
  return markup`<h4>${isSample ? 'Sample records' : 'Failing records'}</h4>
    <div class="scroll" tabindex="0" role="group" aria-label="Records that fail rule ${id}">
      <table class="samples">
        <thead><tr>
          <th scope="col">Where</th>${columns.map((name) => markup`<th scope="col">${name}</th>`)}<th scope="col">Message</th>
        </tr></thead>
        <tbody>${samples.map(row)}</tbody>
      </table>
    </div>
    ${notes.some(Boolean) && markup`<p class="note">${notes}</p>`}`;
}

function position({ line, record }: Sample): string {
  if (line !== null) return `Line\u00A0${line}`;
  return record === null ? 'Whole set' : `Record\u00A0${record}`;
}

/** A value from the data, with a name in place of each thing that the eye would miss. */
function visibleValue(whole: string, most: number): Markup {
  if (whole === '') return markup`<span class="hidden">blank</span>`;
  const value = shorten(whole, most);
  const parts = [];
  let shown = 0;
  for (const { 0: run, index } of value.matchAll(HIDDEN)) {
    const characters = [...run];
    const name = NAMES[characters[0]] ?? `U+${codePointHex(run)}`;
    const times = characters.length > 1 && ` ×${characters.length}`;
    parts.push(value.slice(shown, index), markup`<span class="hidden">${name}${times}</span>`);
    shown = index + run.length;
  }
  return markup`<bdi class="value">${parts}${value.slice(shown)}</bdi>`;
}
