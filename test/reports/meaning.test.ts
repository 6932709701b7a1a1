import { expect, test } from 'vitest';
import { checkMeaning, conditionMeaning, ruleMeaning } from '../../dist/reports/meaning.js';

const check = (logic) => ({ name: 'Named', place: null, logic });
const list = (entries, more = {}) => ({
  kind: 'list',
  entries,
  ignoreCase: false,
  forbidden: false,
  ...more,
});
const is = (attribute, entry) => ({ kind: 'check', attribute, check: check(list([entry])) });
const FILLED = check({ kind: 'population', populated: true });

test.each([
  [{ kind: 'population', populated: false }, 'must be blank'],
  [{ kind: 'length', bound: 'min', length: 1 }, 'must have at least 1 character'],
  [{ kind: 'characters', characters: '<>', forbidden: true }, 'must not contain any of the characters "<>"'],
  [list(['a', 'b', 'c'], { ignoreCase: true }), 'must be "a", "b" or "c" (in any letter case)'],
  [
    list([...'abcdefg'], { forbidden: true }),
    'must not be one of the 7 entries of "Named" ("a", "b", "c", …)',
  ],
  [
    { kind: 'regex', patterns: ['\\d+'], anywhere: true, forbidden: false },
    'must contain the pattern "\\d+"',
  ],
  [{ kind: 'script', source: 'true' }, 'must pass the script "Named"'],
  [{ kind: 'formula', source: 'value > 1' }, 'must satisfy the formula value > 1'],
  [{ kind: 'number', least: '0', greatest: '9', places: 0 }, 'must be a whole number from 0 to 9'],
  [
    { kind: 'date', format: 'dd/MM/yyyy', earliest: null, latest: 'today' },
    'must be a date no later than today written as dd/MM/yyyy',
  ],
  [{ kind: 'format', format: 'iban' }, 'must be an IBAN'],
])('%j', (logic, words) => {
  expect(checkMeaning(check(logic))).toBe(words);
});

test('a rule is one sentence, in the names of the columns', () => {
  const rule = { attribute: 'a1', condition: is('a2', 'GB'), checks: [FILLED, check(list(['x']))] };
  expect(ruleMeaning(rule, (tag) => ({ a1: 'Postcode', a2: 'Country' })[tag])).toBe(
    'When Country is "GB": Postcode must be filled in and must be "x".',
  );
});

test('a denial is carried into the parts of a condition', () => {
  const either = { kind: 'or', name: 'Either', parts: [is('a', '1'), is('b', '2')] };
  const both = {
    kind: 'and',
    name: 'Both',
    parts: [either, { kind: 'not', name: 'No', part: is('c', '3') }],
  };
  expect(conditionMeaning({ kind: 'not', name: 'Not', part: both })).toBe(
    '(a is not "1" and b is not "2") or c is "3"',
  );
});

test('a deeply shared condition is not unfolded', () => {
  let condition = is('a', 'x');
  for (let depth = 0; depth < 190; depth++)
    condition = { kind: 'and', name: `C${depth}`, parts: [condition, condition] };
  expect(conditionMeaning(condition).length).toBeLessThan(600);
});
