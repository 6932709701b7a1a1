import { distance } from 'fastest-levenshtein';
import { nameKey } from '../../model/names.js';
import type { Layout } from './layouts.js';

/** Headers, types and operators match without regard to case and any spaces. */
export function wordKey(word: string): string {
  return nameKey(word).replace(/[\s\p{C}]/gu, '');
}

/** The header of the layout that this text is, in its usual spelling. */
export function knownHeader(text: string, { headers, series }: Layout): string | undefined {
  const key = wordKey(text);
  const stem = wordKey(series ?? '');
  const number = key.slice(stem.length);
  if (series !== undefined && key.startsWith(stem) && /^\d+$/.test(number)) return series + Number(number);
  return headers.find((header) => wordKey(header) === key);
}

/**
 * The header that this text nearly spells. Less is forgiven when that header is already there,
 * so that a column of one's own, such as `Check Date` beside `Check Name`, is left alone.
 */
export function nearHeader(text: string, layout: Layout, present: ReadonlySet<string>): string | undefined {
  const key = wordKey(text.slice(0, 100).replace(/\(.*\)/s, '')).replace(/\p{P}/gu, '');
  const candidates = layout.headers.map((header) => {
    const most = present.has(header) || header.length < 6 ? 1 : 2;
    return { header, most, slips: slips(key, wordKey(header)) };
  });
  if (layout.series !== undefined) {
    const digits = /\d+/.exec(key)?.[0];
    candidates.push({
      header: layout.series + Number(digits ?? 1),
      most: digits === undefined ? 1 : 2,
      slips: slips(key.replace(/\d/g, ''), wordKey(layout.series)),
    });
  }
  const near = candidates.filter(({ most, slips }) => slips <= most);
  near.sort((a, b) => a.slips - b.slips || Number(present.has(a.header)) - Number(present.has(b.header)));
  return near.at(0)?.header;
}

/** The edit distance, except that two letters swapped are one slip. */
function slips(typed: string, meant: string): number {
  const edits = distance(typed, meant);
  return edits === 2 && [...typed].sort().join('') === [...meant].sort().join('') ? 1 : edits;
}
