import { isBlank, isBlankCharacter } from '../../model/blank.js';
import type { Automaton } from '../patterns/automaton.js';
import type { CheckType, ValueCheckType } from './check-type.js';
import { sure } from './sql/sure-sql.js';

declare module '../../model/check.js' {
  interface CheckLogics {
    population: { populated: boolean };
    fail: object;
  }
}

export function populationAutomaton(populated: boolean): Automaton {
  const classOf = (codePoint: number): number => (isBlankCharacter(codePoint) ? 0 : 1);
  return {
    start: 0,
    step: (state, codePoint) => state | classOf(codePoint),
    accepts: (state) => (state === 1) === populated,
    classOf,
  };
}

export const POPULATION: ValueCheckType<'population'> = {
  names: [
    { name: 'No Data Check', options: [], read: () => ({ kind: 'population', populated: false }) },
    { name: 'Population Check', options: [], read: () => ({ kind: 'population', populated: true }) },
  ],
  test:
    ({ populated }) =>
    (value) =>
      isBlank(value) !== populated,
  describe: ({ populated }) => ({ verb: 'be', rest: populated ? 'filled in' : 'blank' }),
  judgesBlanks: true,
  sql: ({ populated }, { blank }) => sure(populated ? `NOT ${blank}` : blank),
  automaton: ({ populated }) => populationAutomaton(populated),
};

export const FAIL: CheckType<'fail'> = {
  names: [{ name: 'Fail', options: [], read: () => ({ kind: 'fail' }) }],
  describe: () => ({ verb: 'pass', rest: 'a check that always fails' }),
  tags: () => [],
  sql: () => sure('FALSE'),
};
