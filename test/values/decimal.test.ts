import { Decimal as Reference } from 'decimal.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Decimal, parseDecimal } from '../../dist/language/values/decimal.js';

const Exact = Reference.clone({ precision: 200, modulo: Reference.ROUND_FLOOR });
const plain = (number) => (number.isZero() ? '0' : number.toFixed());

test.each([
  ['007', '7'],
  ['-0.0', '0'],
  ['+1.50', '1.5'],
  ['-.5', '-0.5'],
  [' 12\u00A0', '12'],
  ['1.2E-3', '0.0012'],
  ['1e21', '1000000000000000000000'],
  ['9007199254740993', '9007199254740993'],
])('%j is %s', (text, number) => expect(parseDecimal(text).toString()).toBe(number));

test.each([
  '',
  ' ',
  '-',
  '.',
  '-.',
  '5.',
  '1.2.3',
  '1,234',
  '1 234',
  '--1',
  '0x10',
  'Infinity',
  'NaN',
  'e5',
  '1e',
  '5%',
  '٣',
  '1e999999999',
])('%j is no number', (text) => expect(parseDecimal(text)).toBeUndefined());

test('endless digits are no number', () => expect(parseDecimal('9'.repeat(2 ** 24))).toBeUndefined());

test('only the chosen decimal sign is read', () => {
  const read = (text) => parseDecimal(text, ',')?.toString();
  expect(['1,5', ' 1,5', '1.5', ' 1.5'].map(read)).toEqual(['1.5', '1.5', undefined, undefined]);
});

test('arithmetic agrees with decimal.js', () => {
  const units = fc.oneof(
    fc.integer({ min: -200, max: 200 }),
    fc.maxSafeInteger(),
    fc.bigInt(-(10n ** 30n), 10n ** 30n),
  );
  const number = fc.tuple(units, fc.nat(18)).map(([digits, scale]) => new Exact(`${digits}e-${scale}`));
  fc.assert(
    fc.property(number, number, fc.integer({ min: -3, max: 20 }), (a, b, places) => {
      const [x, y] = [a, b].map((each) => parseDecimal(plain(each)));
      const rounded = (value, mode) => value.toNearest(`1e${-places}`, mode);
      const pairs = [
        [x.plus(y), a.plus(b)],
        [x.minus(y), a.minus(b)],
        [x.times(y), a.times(b)],
        [x.abs(), a.abs()],
        [x.power(Decimal.of(3)), a.pow(3)],
        [x.round(places), rounded(a, Exact.ROUND_HALF_UP)],
        [x.floor(places), rounded(a, Exact.ROUND_FLOOR)],
        [x.ceiling(places), rounded(a, Exact.ROUND_CEIL)],
        [x.truncate(places), rounded(a, Exact.ROUND_DOWN)],
      ];
      if (!b.isZero())
        pairs.push([x.modulo(y), a.mod(b)], [x.dividedBy(y, places), rounded(a.div(b), Exact.ROUND_HALF_UP)]);
      expect(pairs.map(([ours]) => ours.toString())).toEqual(pairs.map(([, theirs]) => plain(theirs)));
      expect([x.compare(y), x.isInteger(), x.toNumber()]).toEqual([a.cmp(b), a.isInteger(), a.toNumber()]);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test.each([
  ['1', 'dividedBy', '3', `0.${'3'.repeat(34)}`],
  ['1', 'dividedBy', '0', undefined],
  ['1', 'modulo', '0', undefined],
  ['2', 'power', '-2', '0.25'],
  ['9', 'power', '0.5', '3'],
  ['-9', 'power', '0.5', undefined],
  ['0', 'power', '-1', undefined],
  ['9', 'power', '999999999', undefined],
])('%s %s %s is %s', (left, operation, right, result) =>
  expect(parseDecimal(left)[operation](parseDecimal(right))?.toString()).toBe(result),
);
