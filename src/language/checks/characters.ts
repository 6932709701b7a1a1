import { quote } from '../../model/names.js';
import { complement, range, union } from '../patterns/char-set.js';
import type { NamedCheck, ValueCheckType } from './check-type.js';
import { printSet } from './sql/print-set.js';
import { MOST_LISTED, sure, unsure } from './sql/sure-sql.js';

declare module '../../model/check.js' {
  interface CheckLogics {
    characters: { characters: string; forbidden: boolean };
  }
}

function characterCheck(name: string, forbidden: boolean): NamedCheck {
  return {
    name,
    options: [1, 2, 3],
    async read(options) {
      const entries = await options.entries();
      return { kind: 'characters', characters: entries.map(({ text }) => text).join(''), forbidden };
    },
  };
}

export const CHARACTERS: ValueCheckType<'characters'> = {
  names: [characterCheck('Character Check', false), characterCheck('Invalid Character Check', true)],
  test({ characters, forbidden }) {
    const listed = new Set(characters);
    return (value) => {
      for (const character of value) if (listed.has(character) === forbidden) return false;
      return true;
    };
  },
  describe: ({ characters, forbidden }) => ({
    verb: 'contain',
    rest: `${forbidden ? 'any of' : 'only'} the characters ${quote(characters)}`,
    denied: forbidden,
  }),
  sql({ characters, forbidden }, { value, dialect }) {
    if (characters.length > MOST_LISTED) return unsure();
    const listed = union([...new Set(characters)].map((character) => range(character.codePointAt(0) ?? 0)));
    return sure(dialect.finds(value, `\\A${printSet(forbidden ? complement(listed) : listed, dialect)}*\\z`));
  },
  automaton(logic) {
    const listed = new Set(logic.characters);
    const classOf = (codePoint: number): number =>
      Number(listed.has(String.fromCodePoint(codePoint)) === logic.forbidden);
    return {
      start: 0,
      step: (state, codePoint) => state | classOf(codePoint),
      accepts: (state) => state === 0,
      classOf,
    };
  },
  listed: ({ characters, ...rest }) => ({ noun: 'list of characters', items: [...characters], rest }),
};
