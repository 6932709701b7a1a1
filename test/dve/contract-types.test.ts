import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { oneDataset, rowsOf, submit } from './contract-support.js';

// What DVE 0.9.0 gave on DuckDB. A line of values is followed by a line for each type that was tried on them,
// with a verdict for each value: . accepted, x Bad value, w warning.
let values;
const outcomes = readFileSync(new URL('contract-outcomes.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line))
  .map((line) => ({ ...line, values: (values = line.values ?? values) }))
  .filter(({ type }) => type);

// The differences that docs/dve-contract.md lists.
const isStricter = (name, value) =>
  (/float|decimal/i.test(name) && /(?<!\d)_|_(?!\d)/.test(value)) ||
  (/0\.1/.test(name) && /inf|nan/i.test(value));
const isStoredOtherwise = (name, value) =>
  (/float/i.test(name) && value.length > 18) ||
  value.startsWith('0000-') ||
  /%b|formattedtime(?!.*%)/.test(name);

test.each(outcomes.map((outcome) => [JSON.stringify(outcome.type), outcome]))(
  '%s judges and stores as DVE does',
  async (name, { type, values, verdicts, stored }) => {
    const data = JSON.stringify(values.map((x) => ({ x })));
    const { findings } = await submit(oneDataset({ x: type }, 'DuckDBJSONReader'), { 'a.json': data });
    const marks = new Map(
      findings.map(({ record, category }) => [record - 1, category === 'Bad value' ? 'x' : 'w']),
    );
    const ours = (await rowsOf('SELECT CAST(x AS VARCHAR) FROM typed')).flat();
    expect(values.map((value, at) => [value, marks.get(at) ?? '.', ours[at]])).toEqual(
      values.map((value, at) => [
        value,
        isStricter(name, value) ? 'x' : verdicts[at],
        stored === null || isStoredOtherwise(name, value) ? ours[at] : stored[at],
      ]),
    );
  },
);

test.each([
  [{ callable: 'conformatteddate', constraints: { date_format: '%d %b %y' } }, '01 Feb 24', '2024-02-01'],
  [
    { callable: 'formatteddatetime', constraints: { date_format: '%Y%m%d %H%M%z' } },
    '20240301 0030+0100',
    '2024-02-29 23:30:00',
  ],
  ['formattedtime', '10:20:30', '10:20:30'],
  ['conformatteddate', '2024-02-01', '2024-02-01'],
  ['orgid', 'X26', 'X26'],
  ['float', '16777217', 16777217],
])('%j stores %s, which DVE cannot', async (type, x, stored) => {
  const result = await submit(oneDataset({ x: type }, 'DuckDBJSONReader'), {
    'a.json': JSON.stringify([{ x }]),
  });
  expect(result).toMatchObject({ findings: [], warnings: [], records: [{ x: stored }] });
});

test.each([
  ['datetime', '2024-02-01 10:20:30'],
  ['int', '9223372036854775808'],
  ['bool', 'on'],
])('an accepted %s that is stored as null gets a warning', async (type, x) => {
  const result = await submit(oneDataset({ x: type }, 'DuckDBJSONReader'), {
    'a.json': JSON.stringify([{ x }, {}]),
  });
  expect(result).toMatchObject({ findings: [], records: [{ x: null }, { x: null }] });
  expect(result.warnings).toMatchObject([{ code: 'stored-as-null', message: expect.stringContaining(x) }]);
});

test('a pattern with repeats inside repeats ends', async () => {
  const x = { callable: 'constr', constraints: { regex: '^(a+)+$' } };
  const { findings } = await submit(oneDataset({ x }, 'DuckDBCSVReader'), {
    'a.csv': `x\n${'a'.repeat(5000)}b\naa`,
  });
  expect(findings).toMatchObject([{ record: 1, code: 'BadValue' }]);
});
