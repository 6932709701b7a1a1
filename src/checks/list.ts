import type { LogicOf } from '../model/check.js';
import type { Automaton } from '../patterns/automaton.js';
import type { CheckType, ValueTest } from './check-type.js';

const MOST_TREE_CHARACTERS = 3000;

function listCheck(name: string, forbidden: boolean): CheckType {
  return {
    name,
    options: [1, 2, 3],
    async read(options) {
      const entries = (await options.entries()).map(({ text }) => text);
      return { kind: 'list', entries, ignoreCase: options.settings.ignoreListCase, forbidden };
    },
  };
}

export const LIST_CHECKS = [listCheck('List Check', false), listCheck('Invalid List Check', true)];

/** Going through upper case makes `ß` equal `SS`. A sigma is the same wherever in a word it stands. */
export function foldCase(text: string): string {
  return text.toLowerCase().toUpperCase().toLowerCase().replaceAll('ς', 'σ');
}

export function listTest({ entries, ignoreCase, forbidden }: LogicOf<'list'>): ValueTest {
  const listed = new Set(ignoreCase ? entries.map(foldCase) : entries);
  return (value) => listed.has(ignoreCase ? foldCase(value) : value) !== forbidden;
}

/** A tree of the entries' beginnings. For a longer list, looking the value up is faster. */
export function listAutomaton({ entries, ignoreCase, forbidden }: LogicOf<'list'>): Automaton | null {
  if (entries.reduce((length, entry) => length + entry.length, 0) > MOST_TREE_CHARACTERS) return null;
  const fold = ignoreCase ? foldCase : (text: string): string => text;
  const listed = new Set(entries.map(fold));
  const characters = new Set([...listed].join(''));
  // State 0 is for a value that begins no entry.
  const states = new Map([['', 1]]);
  for (const entry of listed) {
    for (let end = 1; end <= entry.length; end++) {
      if (!states.has(entry.slice(0, end))) states.set(entry.slice(0, end), states.size + 1);
    }
  }
  const beginnings = ['', ...states.keys()];
  return {
    start: 1,
    step: (state, codePoint) =>
      state && (states.get(beginnings[state] + fold(String.fromCodePoint(codePoint))) ?? 0),
    accepts: (state) => (state !== 0 && listed.has(beginnings[state])) !== forbidden,
    classOf: (codePoint) =>
      [...fold(String.fromCodePoint(codePoint))].every((part) => characters.has(part)) ? codePoint + 1 : 0,
  };
}
