import type { LogicOf } from '../../model/check.js';
import { quote } from '../../model/names.js';
import type { Automaton } from '../patterns/automaton.js';
import { complement, range, union } from '../patterns/char-set.js';
import type { NamedCheck, ValueCheckType, ValueTest } from './check-type.js';
import { printSet } from './sql/print-set.js';
import { type CheckSql, MOST_LISTED, type Subject, sure, unsure } from './sql/sure-sql.js';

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

function characterTest({ characters, forbidden }: LogicOf<'characters'>): ValueTest {
  const listed = new Set(characters);
  return (value) => {
    for (const character of value) if (listed.has(character) === forbidden) return false;
    return true;
  };
}

function characterAutomaton(logic: LogicOf<'characters'>): Automaton {
  const listed = new Set(logic.characters);
  const classOf = (codePoint: number): number =>
    Number(listed.has(String.fromCodePoint(codePoint)) === logic.forbidden);
  return {
    start: 0,
    step: (state, codePoint) => state | classOf(codePoint),
    accepts: (state) => state === 0,
    classOf,
  };
}

function charactersSql(
  { characters, forbidden }: LogicOf<'characters'>,
  { value, dialect }: Subject,
): CheckSql {
  if (characters.length > MOST_LISTED) return unsure();
  const listed = union([...new Set(characters)].map((character) => range(character.codePointAt(0) ?? 0)));
  return sure(dialect.finds(value, `\\A${printSet(forbidden ? complement(listed) : listed, dialect)}*\\z`));
}

export const CHARACTERS: ValueCheckType<LogicOf<'characters'>> = {
  names: [characterCheck('Character Check', false), characterCheck('Invalid Character Check', true)],
  test: characterTest,
  describe: ({ characters, forbidden }) => ({
    verb: 'contain',
    rest: `${forbidden ? 'any of' : 'only'} the characters ${quote(characters)}`,
    denied: forbidden,
  }),
  sql: charactersSql,
  automaton: characterAutomaton,
  listed: ({ characters, ...rest }) => ({ noun: 'list of characters', items: [...characters], rest }),
};
