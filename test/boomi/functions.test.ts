import { describe, expect, test } from 'vitest';
import { FUNCTION_SPELLINGS, SIGNATURES } from '../../dist/formats/boomi/signatures.js';
import { DATES, NUMBERS, PARSED, PRINTED, REPLACED } from './java-values.js';
import { condition, findingsOn, functionInput, input, MANUAL, model, result, rule } from './support.js';

/** The rows of the table with this first heading, once for each name in the first cell. */
function examples(heading: string) {
  const table = MANUAL.split('\n\n').find((block) => block.startsWith(`| ${heading} `));
  return table
    .split('\n')
    .slice(2)
    .flatMap((line) => {
      const [names, ...cells] = line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim());
      return names.split(', ').map((name) => [name, ...cells]);
    });
}
const code = (cell: string) => cell.replaceAll('`', '');

describe('the examples in the manual', () => {
  test.each(examples('Operator'))('%s', async (operator, first, second, truth) => {
    const findings = await findingsOn(rule(input(1, 'V'), condition(operator, 1, code(second))), {
      V: code(first),
    });
    expect(String(findings.length === 0)).toBe(truth);
  });

  test.each(examples('Function'))('%s', async (type, _, example, expected) => {
    const given = [...example.matchAll(/(?:^|, )(\w[\w ]*) `([^`]*)`/g)].map(([, name, value]) => [
      name,
      value,
    ]);
    const attributes = example.match(/\w+="[^"]*"/g)?.join(' ');
    expect(await result(type, Object.fromEntries(given), attributes)).toBe(code(expected));
  });

  test.each(examples('Type'))('%s', async (type, good, bad) => {
    const xml = model(`<field name="v" uniqueId="V" type="${type}"/>`);
    const findings = await Promise.all([code(good), '', code(bad), ' '].map((v) => findingsOn(xml, { v })));
    expect(findings.map(({ length }) => length)).toEqual([0, 0, 1, 1]);
  });

  test('cover every function', () => {
    const names = new Set(examples('Function').map(([name]) => name));
    expect(names).toEqual(new Set(Object.keys({ ...SIGNATURES, ...FUNCTION_SPELLINGS })));
  });
});

describe('as in Java', () => {
  const reformat = (text, from, to) =>
    result('NumberFormat', { 'Number String': text, 'Input Mask': from, 'Output Mask': to });

  test.each(PRINTED)('the mask %s prints', async (mask, expected) => {
    expect((await Promise.all(NUMBERS.map((number) => reformat(number, '0', mask)))).join('|')).toBe(
      expected,
    );
  });

  test.each(PARSED)('the mask %s reads %j', async (mask, text, expected) => {
    expect(await reformat(text, mask, '0.#####')).toEqual(
      expected ?? expect.stringContaining('is not a number in the form'),
    );
  });

  test.each(DATES)('%s goes from %s to %s', async (text, from, to, expected) => {
    expect(await result('DateFormat', { 'Date String': text, 'Input Mask': from, 'Output Mask': to })).toBe(
      expected,
    );
  });

  test.each(REPLACED)('in %j, %j is replaced by %j', async (text, pattern, replacement, expected) => {
    const given = { 'Original String': text, 'String to Search': pattern, 'String to Replace': replacement };
    expect(await result('StringReplace', given)).toBe(expected);
  });
});

test.each([
  ['LeftTrim', { 'Original String': 'ab', 'Fix to Length': '5' }, 'ab'],
  ['LeftTrim', { 'Original String': 'ab', 'Fix to Length': '0' }, ''],
  ['LeftTrim', { 'Original String': 'a😀😀', 'Fix to Length': '1' }, '😀'],
  ['StringAppend', { 'Original String': 'abc', 'Fix to Length': '2', 'Char to Append': '*' }, 'ab'],
  ['StringPrepend', { 'Original String': 'abc', 'Fix to Length': '2', 'Char to Prepend': '*' }, 'bc'],
  ['StringPrepend', { 'Original String': 'a', 'Fix to Length': '4', 'Char to Prepend': 'xy' }, 'xyxa'],
  ['StringConcat', { a: '', b: 'x', c: '' }, '-x-'],
])('%s of %j', async (type, given, expected) =>
  expect(await result(type, given, 'delimiter="-"')).toBe(expected),
);

test.each([
  ['MathDivide', { Value: '1', 'Value to Divide': '0' }, 'divided by zero'],
  ['MathAdd', { Value: 'N/A', 'Value to Add': '1' }, '"N/A" is not a number'],
  ['StringSplit', { 'Original String': 'a-b-c' }, 'more pieces than the 2 outputs'],
  [
    'StringAppend',
    { 'Original String': 'a', 'Fix to Length': '99999999999', 'Char to Append': '*' },
    'would grow',
  ],
  [
    'DateFormat',
    { 'Date String': '30/02/2024', 'Input Mask': 'dd/MM/yyyy', 'Output Mask': 'yyyy' },
    'not a date',
  ],
])('an error in %s fails the rule with its reason', async (type, given, reason) => {
  const xml = rule(
    functionInput(type, given, 'delimiter="-"'),
    condition('NOT_EQUAL', 1, 'x', 'outputFieldName="two"'),
  );
  expect(await findingsOn(xml, { V: Object.values(given)[0] })).toMatchObject([
    { message: expect.stringContaining(reason) },
  ]);
});

test('a default serves for an empty field, and not for a space', async () => {
  const upper = functionInput('StringToUpper', { 'Original String': '' }).replace(
    'uniqueId="V"',
    '$& default="x"',
  );
  const xml = rule(upper, condition('EQUAL', 1, 'X'));
  expect([await findingsOn(xml, { V: '' }), await findingsOn(xml, { V: ' ' })]).toMatchObject([
    [],
    [{ value: ' ' }],
  ]);
});

test('a pattern that runs away ends the run, even if only a message uses it', async () => {
  const remove = functionInput('StringRemove', { 'Original String': '', 'String to Remove': '(a*)*\\1b' });
  const checking = findingsOn(rule(remove + input(2, 'V'), condition('IS_EMPTY', 2), '{1}'), {
    V: 'a'.repeat(60),
  });
  await expect(checking).rejects.toMatchObject({ code: 'pattern-too-slow' });
}, 30_000);
