import type { LogicOf } from '../../model/check.js';
import { counted, quote } from '../../model/names.js';
import { codePointCount } from '../values/code-points.js';
import type { NamedCheck, ValueCheckType } from './check-type.js';
import { sure } from './sql/sure-sql.js';

declare module '../../model/check.js' {
  interface CheckLogics {
    length: { bound: 'min' | 'max'; length: number };
  }
}

function lengthCheck(name: string, bound: 'min' | 'max'): NamedCheck {
  return {
    name,
    options: [1],
    read(options) {
      const { text, place } = options.option(1);
      if (!/^\s*\d+(\.0*)?\s*$/.test(text)) {
        const found = text === '' ? 'is empty' : `is ${quote(text)}`;
        options.fault(
          'bad-length',
          place,
          `Option 1 ${found}. A ${name} needs a whole number here, such as 10.`,
        );
      }
      return { kind: 'length', bound, length: Number(text) };
    },
  };
}

export function fitsLength({ bound, length }: LogicOf<'length'>, codePoints: number): boolean {
  return bound === 'min' ? codePoints >= length : codePoints <= length;
}

export const LENGTH: ValueCheckType<'length'> = {
  names: [lengthCheck('Min Length Check', 'min'), lengthCheck('Max Length Check', 'max')],
  test: (logic) => (value) => fitsLength(logic, codePointCount(value)),
  describe: ({ bound, length }) => ({
    verb: 'have',
    rest: `at ${bound === 'min' ? 'least' : 'most'} ${counted(length, 'character')}`,
  }),
  sql: ({ bound, length }, { value }) =>
    sure(`length(${value}) ${bound === 'min' ? '>=' : '<='} ${Math.min(length, 2 ** 31)}`),
};
