/** Text with no character from here on is already in form NFC. */
const MAY_COMPOSE = /[\u0300-\uffff]/;

/** Normalising sorts each run of combining marks in quadratic time. No language needs a run this long. */
export const LONG_RUN_OF_MARKS = 64;
const LONG_RUN = new RegExp(`\\p{M}{${LONG_RUN_OF_MARKS}}`, 'u');

/** The marks of the lowest and the highest combining class. */
const [LOWEST, HIGHEST] = ['\u0334', '\u0345'];

/** The same as `text.normalize('NFC')`, in near linear time whatever the text. */
export function toNfc(text: string): string {
  if (!MAY_COMPOSE.test(text)) return text;
  return (text.length > LONG_RUN_OF_MARKS && LONG_RUN.test(text) ? toNfd(text) : text).normalize('NFC');
}

/** Marks that are in order already cost the built-in sort nothing. */
function toNfd(text: string): string {
  const characters = Array.from(Array.from(text, (character) => character.normalize('NFD')).join(''));
  const ranks = ranksOf(new Set(characters));
  const runs: string[] = [];
  for (let start = 0, end = 1; start < characters.length; start = end++) {
    while (ranks.has(characters[start]) && ranks.has(characters[end])) end++;
    const run = characters.slice(start, end).sort((a, b) => (ranks.get(a) ?? 0) - (ranks.get(b) ?? 0));
    runs.push(run.join(''));
  }
  return runs.join('');
}

/**
 * For those of these decomposed characters that normalising may move, numbers in the order of their combining classes.
 * JavaScript does not tell a character's class, but shows which of two it puts first.
 */
function ranksOf(characters: Iterable<string>): Map<string, number> {
  const isAfter = (a: string, b: string): boolean => (a + b).normalize('NFD') !== a + b;
  const marks = [...characters]
    .filter((character) => isAfter(character, LOWEST) || isAfter(HIGHEST, character))
    .sort((a, b) => Number(isAfter(a, b)) - Number(isAfter(b, a)));
  let rank = 0;
  return new Map(marks.map((mark, at) => [mark, at > 0 && isAfter(mark, marks[at - 1]) ? ++rank : rank]));
}
