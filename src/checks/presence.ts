import { isBlankCharacter } from '../model/blank.js';
import type { Automaton } from '../patterns/automaton.js';
import type { CheckType } from './check-type.js';

export const PRESENCE_CHECKS: readonly CheckType[] = [
  { name: 'No Data Check', options: [], read: () => ({ kind: 'population', populated: false }) },
  { name: 'Population Check', options: [], read: () => ({ kind: 'population', populated: true }) },
  { name: 'Fail', options: [], read: () => ({ kind: 'fail' }) },
];

export function populationAutomaton(populated: boolean): Automaton {
  const classOf = (codePoint: number): number => (isBlankCharacter(codePoint) ? 0 : 1);
  return {
    start: 0,
    step: (state, codePoint) => state | classOf(codePoint),
    accepts: (state) => (state === 1) === populated,
    classOf,
  };
}
