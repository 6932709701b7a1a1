import type { LogicOf } from '../model/check.js';
import type { Automaton } from '../patterns/automaton.js';
import type { CheckType, ValueTest } from './check-type.js';

function characterCheck(name: string, forbidden: boolean): CheckType {
  return {
    name,
    options: [1, 2, 3],
    async read(options) {
      const entries = await options.entries();
      return { kind: 'characters', characters: entries.map(({ text }) => text).join(''), forbidden };
    },
  };
}

export const CHARACTER_CHECKS = [
  characterCheck('Character Check', false),
  characterCheck('Invalid Character Check', true),
];

export function characterTest({ characters, forbidden }: LogicOf<'characters'>): ValueTest {
  const listed = new Set(characters);
  return (value) => {
    for (const character of value) if (listed.has(character) === forbidden) return false;
    return true;
  };
}

export function characterAutomaton(logic: LogicOf<'characters'>): Automaton {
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
