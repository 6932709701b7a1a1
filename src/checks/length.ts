import type { LogicOf } from '../model/check.js';
import { quote } from '../model/names.js';
import { codePointCount } from '../values/code-points.js';
import type { CheckType, ValueTest } from './check-type.js';

function lengthCheck(name: string, bound: 'min' | 'max'): CheckType {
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

export const LENGTH_CHECKS = [lengthCheck('Min Length Check', 'min'), lengthCheck('Max Length Check', 'max')];

export function fitsLength({ bound, length }: LogicOf<'length'>, codePoints: number): boolean {
  return bound === 'min' ? codePoints >= length : codePoints <= length;
}

export function lengthTest(logic: LogicOf<'length'>): ValueTest {
  return (value) => fitsLength(logic, codePointCount(value));
}
