import fc from 'fast-check';
import iconv from 'iconv-lite';
import { checkRow, conditionRow, ruleRow } from '../support/rules.js';

const COLUMNS = ['a', 'b', 'c'];

/** Few enough that values often match lists and patterns, and each there for an edge of its own. */
const WESTERN = [...'aaabbAB1122 ,;"\n\r\t-é\u00A0ßÿ€'];
const CHARACTERS = [...WESTERN, ...'\u0301\u200BΣς漢😀\u212B'];

const PATTERNS = [
  '[ab]+',
  '\\d{1,2}',
  '(?i)ab?',
  '.*1.*',
  '\\p{L}*',
  '[^"]*',
  '(?s).{2,3}',
  '^a|b$',
  '\\bab\\b.*',
  '(?iu)É.?',
  '(a|b)\\1.*',
  '(?=.*a).*',
  '\\s*',
  '.*a.{12}',
  'a*+b?',
];

const SCRIPTS = [
  'value.length % 2 === 0',
  'value < row.b',
  'if (value === "a") throw new Error("an a"); value !== " "',
];

export const FORMULAS = [
  'value > 11',
  'OR(ISBLANK(value), value + b < 23)',
  'LEFT(value) = LEFT([c])',
  'LEN(a & b) > 3',
  'value = b',
  'value <> "ab"',
  'value <= b',
  'NOT(AND(value >= -1.5, LEN(b) < 2))',
  'OR(ISBLANK(b), value = 12, EXACT(value, [c]))',
  'IF(value = "", b < "1,5", NOT(b > "2024-01-01"))',
  'IF(ISBLANK(value), TRUE)',
  'NOT(OR(value > TODAY(), -b = LEN(value), LEFT(b) = "a"))',
];

const text = (characters, maxLength = 4) => fc.string({ unit: fc.constantFrom(...characters), maxLength });
const entry = text(
  CHARACTERS.filter((character) => !/[\r\n]/.test(character)),
  2,
).map((value) => value.trim() || 'a');

const check = fc.oneof(
  fc.tuple(fc.constantFrom('Population Check', 'No Data Check', 'Fail')),
  fc.tuple(
    fc.constantFrom('Character Check', 'Invalid Character Check'),
    fc.constantFrom('ab12', 'é" ', '漢😀Åa'),
  ),
  fc.tuple(fc.constantFrom('Min Length Check', 'Max Length Check'), fc.constantFrom(0, 1, 2, 3, 20_000)),
  fc.tuple(fc.constantFrom('List Check', 'Invalid List Check'), entry),
  fc.tuple(
    fc.constantFrom('List Check', 'Invalid List Check'),
    fc.constant(''),
    fc.constantFrom('Few', 'Many'),
  ),
  fc.tuple(fc.constant('Formula'), fc.constantFrom(...FORMULAS)),
  fc.constantFrom(
    ['Number Check'],
    ['Number Check', -2, 12, 0],
    ['Date Check', 'd'],
    ['Date Check', 'yy', '2012-01-01'],
    ['Format Check', 'luhn'],
  ),
  {
    weight: 3,
    arbitrary: fc.tuple(fc.constantFrom('Regex Check', 'Invalid Regex Check'), fc.constantFrom(...PATTERNS)),
  },
);

const column = fc.constantFrom(...COLUMNS);
const index = fc.nat(40);

/** The sheets of a workbook. Conditions refer only to later ones, so there is no cycle. */
export function randomRules(extraChecks = []) {
  return fc
    .record({
      checks: fc.array(check, { minLength: 1, maxLength: 40 }),
      extra: fc.subarray([...SCRIPTS.map((script) => ['Script', script]), ...extraChecks]),
      withExtra: fc.nat(3).map((draw) => draw === 0),
      conditions: fc.array(fc.tuple(column, fc.constantFrom('AND', 'OR', 'NOT'), fc.nat(2), index, index), {
        maxLength: 6,
      }),
      rules: fc.array(fc.tuple(column, index, index, fc.option(index, { freq: 2 })), {
        minLength: 1,
        maxLength: 40,
        size: 'medium',
      }),
      few: fc.array(entry, { minLength: 1, maxLength: 8 }),
      settings: fc.record({
        blanks: fc.constantFrom('skip', 'check'),
        'list-case': fc.constantFrom('sensitive', 'ignore'),
        'regex-match': fc.constantFrom('whole', 'anywhere'),
        decimal: fc.constantFrom('.', ','),
        trim: fc.constantFrom('no', 'yes'),
      }),
    })
    .map(({ extra, withExtra, conditions, rules, few, settings, ...drawn }) => {
      const checks = [...(withExtra ? extra : []), ...drawn.checks];
      const checkName = (draw) => `k${draw % checks.length}`;
      return {
        Rules: rules.map(([tag, first, second, condition], id) =>
          ruleRow(id, tag, first % 2 ? [checkName(first)] : [checkName(first), checkName(second)], {
            Condition:
              condition === null || conditions.length === 0 ? '' : `c${condition % conditions.length}`,
            'Error Severity': id % 3 ? 'Warning' : 'Error',
            'Error Message': id % 2 ? 'Wrong' : '{value} with {c}',
          }),
        ),
        Conditions: conditions.map(([tag, operator, kind, first, second], id) => {
          const later = (draw) => `c${id + 1 + (draw % (conditions.length - id - 1))}`;
          const row = (subject, type, ...entries) =>
            conditionRow(`c${id}`, subject, type, operator, ...entries.slice(0, operator === 'NOT' ? 1 : 2));
          if (kind === 0 && id < conditions.length - 1)
            return row('', 'Conditions', later(first), later(second));
          return kind === 1
            ? row(checkName(first), 'Attributes', tag, 'b')
            : row(tag, 'Checks', checkName(first), checkName(second));
        }),
        Checks: checks.map(([type, ...options], id) => checkRow(`k${id}`, type, ...options)),
        Few: [['Value'], ...few.map((value) => [value])],
        Many: [
          ['Value'],
          ['ab'],
          ...Array.from({ length: 400 }, (_, number) => [`${number}`.repeat(number < 30 ? 1 : 4)]),
        ],
        Settings: [['Setting', 'Value'], ...Object.entries(settings)],
      };
    })
    .map(({ Conditions, ...sheets }) => (Conditions.length > 0 ? { ...sheets, Conditions } : sheets));
}

/** The bytes of a delimited file with the columns a, b and c, some of whose rows are damaged. */
export const randomData = fc
  .record({
    encoding: fc.constantFrom('utf-8', 'utf-8', 'windows-1252'),
    delimiter: fc.constantFrom(',', ';'),
    end: fc.constantFrom('\n', '\r\n', '\r'),
    asciiRows: fc.constantFrom(0, 0, 60),
  })
  .chain(({ encoding, delimiter, end, asciiRows }) => {
    const characters = encoding === 'utf-8' ? CHARACTERS : WESTERN;
    const field = fc
      .tuple(fc.oneof({ weight: 6, arbitrary: text(characters) }, text(characters, 30)), fc.nat(4))
      .map(([value, draw]) =>
        draw === 0 || /^"|[,;\r\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value,
      );
    const fields = (minLength, maxLength) =>
      fc.array(field, { minLength, maxLength }).map((row) => row.join(delimiter));
    const row = fc.oneof({ weight: 18, arbitrary: fields(3, 3) }, fields(0, 5), text(characters, 8));
    return fc.array(row, { minLength: 20, maxLength: 150, size: 'max' }).map((rows) => {
      const plain = Array(asciiRows).fill(['ab', '12', ''].join(delimiter));
      return iconv.encode([COLUMNS.join(delimiter), ...plain, ...rows].join(end), encoding);
    });
  });

export const randomOptions = fc.record(
  { nulls: fc.constant(['a', '-']), keys: fc.constant(['b']), failOn: fc.constant(['Error']) },
  { requiredKeys: [] },
);

export const TABLE_CHECKS = [
  ['Unique Check'],
  ['Unique Check', 'b'],
  ['SQL Check', 'length($column) <= (select avg(length(c)) from data)'],
];
