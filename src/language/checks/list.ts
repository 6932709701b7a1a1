import type { LogicOf } from '../../model/check.js';
import type { Automaton } from '../patterns/automaton.js';
import { choiceWords, type NamedCheck, type ValueCheckType } from './check-type.js';
import { MOST_LISTED, NOT_ASCII, sure, unsure, when } from './sql/sure-sql.js';

declare module '../../model/check.js' {
  interface CheckLogics {
    list: { entries: readonly string[]; ignoreCase: boolean; forbidden: boolean };
  }
}

const MOST_TREE_CHARACTERS = 3000;

function listCheck(name: string, forbidden: boolean): NamedCheck {
  return {
    name,
    options: [1, 2, 3],
    async read(options) {
      const entries = (await options.entries()).map(({ text }) => text);
      return { kind: 'list', entries, ignoreCase: options.settings.ignoreListCase, forbidden };
    },
  };
}

/** Going through upper case makes `ß` equal `SS`. A sigma is the same wherever in a word it stands. */
function foldCase(text: string): string {
  return text.toLowerCase().toUpperCase().toLowerCase().replaceAll('ς', 'σ');
}

/** The real booleans that a list holds, in any letter case: a sheet spells them `TRUE`, and JSON `true`. */
function truthsIn(entries: readonly string[]): string[] {
  return ['true', 'false'].filter((truth) => entries.some((entry) => entry.toLowerCase() === truth));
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

export const LIST: ValueCheckType<'list'> = {
  names: [listCheck('List Check', false), listCheck('Invalid List Check', true)],
  test({ entries, ignoreCase, forbidden }) {
    const listed = new Set(ignoreCase ? entries.map(foldCase) : entries);
    const truths = truthsIn(entries);
    return (value, kind) =>
      (listed.has(ignoreCase ? foldCase(value) : value) || (kind === 'boolean' && truths.includes(value))) !==
      forbidden;
  },
  describe: ({ entries, ignoreCase, forbidden }, { check }) => ({
    verb: 'be',
    rest: choiceWords(entries, check.name) + (ignoreCase ? ' (in any letter case)' : ''),
    denied: forbidden,
  }),
  sql({ entries, ignoreCase, forbidden }, { value, hasKinds, dialect }) {
    if (entries.length > MOST_LISTED) return unsure();
    const listed = [...new Set(ignoreCase ? entries.map(foldCase) : entries)].map((entry) =>
      dialect.text(entry),
    );
    const test = `${forbidden ? 'NOT IN' : 'IN'} (${listed.join(', ')})`;
    if (ignoreCase) return unsure(when(`NOT ${dialect.finds(value, NOT_ASCII)}`, `lower(${value}) ${test}`));
    // Only the interpreter can tell a real boolean from text that is spelled like one.
    const doubtful = hasKinds ? truthsIn(entries).filter((truth) => !entries.includes(truth)) : [];
    if (doubtful.length === 0) return sure(`${value} ${test}`);
    const truths = doubtful.map((truth) => dialect.text(truth)).join(', ');
    return unsure(when(`${value} NOT IN (${truths})`, `${value} ${test}`));
  },
  automaton: listAutomaton,
  listed: ({ entries, ...rest }) => ({ noun: 'list', items: entries, rest }),
};
