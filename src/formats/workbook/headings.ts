import { nameKey } from '../../model/names.js';
import { toNfc } from '../../model/nfc.js';

const HEADINGS = ['value', 'values', 'list', 'code', 'codes', 'character', 'characters', 'regex', 'pattern'];
const HEADING_WORD = /(^|[^a-z])(value|list|code|name|id|key|word|type|status|character|pattern)s?($|[^a-z])/;

/** The only first rows of a list sheet that are left out of the list. */
export function isListHeader(text: string, listName: string): boolean {
  return HEADINGS.includes(nameKey(text)) || nameKey(text) === nameKey(listName);
}

export function isWordAboveCharacters([first, ...others]: readonly string[]): boolean {
  return /\p{L}{3}/u.test(first) && others.length > 0 && others.every((text) => /^.$/su.test(toNfc(text)));
}

/** Whether the header of a one-column file may really be its first entry. */
export function looksLikeEntry(header: string, entries: readonly string[], listName: string): boolean {
  if (isListHeader(header, listName)) return false;
  if (!/\p{L}/u.test(header) || entries.includes(header)) return true;
  const key = nameKey(header);
  // `Country` heads `countries`.
  const stem = key.slice(0, Math.max(3, key.length - 1));
  if (HEADING_WORD.test(key) || (key.length > 3 && nameKey(listName).includes(stem))) return false;
  const sample = entries.slice(0, 1000);
  const headerShape = shape(header);
  return sample.filter((entry) => shape(entry) === headerShape).length * 4 >= sample.length;
}

/** `SW1A 1AA` is `A9A 9A`, and `France` is `Aa`. */
function shape(text: string): string {
  return text
    .replace(/\p{Lu}+/gu, 'A')
    .replace(/[\p{Ll}\p{Lo}\p{M}]+/gu, 'a')
    .replace(/\p{N}+/gu, '9');
}
