import { shorten } from '../../model/names.js';
import { type Markup, markup } from './markup.js';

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

/** A value from the data, with a name in place of each thing that the eye would miss. */
export function visibleValue(whole: string, most: number): Markup {
  if (whole === '') return markup`<span class="hidden">blank</span>`;
  const value = shorten(whole, most);
  const parts = [];
  let shown = 0;
  for (const { 0: run, index } of value.matchAll(HIDDEN)) {
    const characters = [...run];
    const hex = (run.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
    const name = NAMES[characters[0]] ?? `U+${hex}`;
    const times = characters.length > 1 && ` ×${characters.length}`;
    parts.push(value.slice(shown, index), markup`<span class="hidden">${name}${times}</span>`);
    shown = index + run.length;
  }
  return markup`<bdi class="value">${parts}${value.slice(shown)}</bdi>`;
}
