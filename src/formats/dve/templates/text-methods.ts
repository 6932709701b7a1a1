import { braceFormat, pad } from './format.js';
import { type Applied, table, takes } from './signature.js';
import { fail, itemsOf, metered, spend, textOf, type Value, wholeOf } from './value.js';

export const capitalize = (text: string): string =>
  text.toLowerCase().replace(/^./u, (first) => first.toUpperCase());

export function strip(text: string, characters: Value, start = true, end = true): string {
  const set = characters === null ? undefined : new Set(textOf(metered(characters)));
  const isKept = (character: string): boolean => (set ? !set.has(character) : /\S/.test(character));
  const all = [...text];
  if (!all.some(isKept)) return '';
  return all
    .slice(start ? all.findIndex(isKept) : 0, end ? all.findLastIndex(isKept) + 1 : undefined)
    .join('');
}

export function join(parts: readonly string[], separator: string): string {
  spend(parts.reduce((size, part) => size + part.length + separator.length, 0));
  return parts.join(separator);
}

export function replace(text: string, old: string, fresh: string, count: number): string {
  const parts = old === '' ? ['', ...text, ''] : text.split(old);
  if (count < 0 || count >= parts.length - 1) return join(parts, fresh);
  return join([...parts.slice(0, count), parts.slice(count).join(old)], fresh);
}

function split(text: string, separator: Value, most: number, fromEnd: boolean): string[] {
  if (separator === '') fail('it splits at empty text');
  const pieces =
    separator === null
      ? text.trim().split(/(\s+)/)
      : text
          .split(textOf(separator))
          .flatMap((part) => [textOf(separator), part])
          .slice(1);
  if (separator === null && pieces[0] === '') return [];
  const words = (some: string[]): string[] => some.filter((_, index) => index % 2 === 0);
  if (most < 0 || 2 * most >= pieces.length - 1) return words(pieces);
  const cut = fromEnd ? pieces.length - 2 * most : 2 * most;
  return fromEnd
    ? [pieces.slice(0, cut).join(''), ...words(pieces.slice(cut + 1))]
    : [...words(pieces.slice(0, cut)), pieces.slice(cut).join('')];
}

const plain = (apply: (text: string) => Value): Applied<string> => takes({}, apply);
const padded = (align: string): Applied<string> =>
  takes({ width: undefined, fillchar: ' ' }, (text, width, fill) =>
    pad(text, wholeOf(width), align, textOf(fill)),
  );
const affix = (method: 'startsWith' | 'endsWith'): Applied<string> =>
  takes({ affix: undefined }, (text, part) =>
    (Array.isArray(part) ? part : [part]).some((each) => text[method](textOf(metered(each)))),
  );
const withText = (apply: (text: string, part: string) => Value): Applied<string> =>
  takes({ sub: undefined }, (text, part) => apply(text, textOf(part)));
const position = (text: string, index: number): bigint =>
  BigInt(index < 0 ? -1 : [...text.slice(0, index)].length);

export const isLower = (text: string): boolean => text === text.toLowerCase() && text !== text.toUpperCase();
export const isUpper = (text: string): boolean => text === text.toUpperCase() && text !== text.toLowerCase();

export const TEXT_METHODS = table<Applied<string>>({
  upper: plain((text) => text.toUpperCase()),
  lower: plain((text) => text.toLowerCase()),
  capitalize: plain(capitalize),
  title: plain((text) => text.replace(/\p{L}+/gu, capitalize)),
  strip: takes({ chars: null }, (text, characters) => strip(text, characters)),
  lstrip: takes({ chars: null }, (text, characters) => strip(text, characters, true, false)),
  rstrip: takes({ chars: null }, (text, characters) => strip(text, characters, false)),
  split: takes({ sep: null, maxsplit: -1n }, (text, at, most) => split(text, at, wholeOf(most), false)),
  rsplit: takes({ sep: null, maxsplit: -1n }, (text, at, most) => split(text, at, wholeOf(most), true)),
  splitlines: plain((text) => (text ? text.replace(/\r?\n$/, '').split(/\r\n?|\n/) : [])),
  join: takes({ items: undefined }, (text, items) => join(itemsOf(items).map(textOf), text)),
  replace: takes({ old: undefined, new: undefined, count: -1n }, (text, old, fresh, count) =>
    replace(text, textOf(old), textOf(fresh), wholeOf(count)),
  ),
  startswith: affix('startsWith'),
  endswith: affix('endsWith'),
  removeprefix: withText((text, part) => (text.startsWith(part) ? text.slice(part.length) : text)),
  removesuffix: withText((text, part) =>
    text.endsWith(part) ? text.slice(0, text.length - part.length) : text,
  ),
  find: withText((text, part) => position(text, text.indexOf(part))),
  index: withText((text, part) =>
    text.includes(part) ? position(text, text.indexOf(part)) : fail('index finds nothing'),
  ),
  count: withText((text, part) => BigInt(part ? text.split(part).length - 1 : [...text].length + 1)),
  zfill: takes({ width: undefined }, (text, width) => pad(text, wholeOf(width), '=', '0')),
  ljust: padded('<'),
  rjust: padded('>'),
  center: padded('^'),
  format: braceFormat,
  isdigit: plain((text) => /^\p{Nd}+$/u.test(text)),
  isnumeric: plain((text) => /^\p{N}+$/u.test(text)),
  isalpha: plain((text) => /^\p{L}+$/u.test(text)),
  isalnum: plain((text) => /^[\p{L}\p{N}]+$/u.test(text)),
  isspace: plain((text) => /^\s+$/.test(text)),
  islower: plain(isLower),
  isupper: plain(isUpper),
});
