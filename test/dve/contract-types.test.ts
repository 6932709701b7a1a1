import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { oneDataset, submit } from './contract-support.js';
import { query } from './support.js';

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

const runs = new Map();

/** The types that were tried on the same values share a run, each as a field. */
async function runOn(values) {
  const fields = outcomes.flatMap((outcome, at) =>
    outcome.values === values ? [[`x${at}`, outcome.type]] : [],
  );
  const records = values.map((value) => Object.fromEntries(fields.map(([field]) => [field, value])));
  const { findings, typed } = await submit(oneDataset(Object.fromEntries(fields), 'DuckDBJSONReader'), {
    'a.json': JSON.stringify(records),
  });
  return { findings, rows: await query(`SELECT CAST(COLUMNS(*) AS VARCHAR) FROM ${typed}`) };
}

test.each(outcomes.map((outcome, at) => [JSON.stringify(outcome.type), `x${at}`, outcome]))(
  '%s judges and stores as DVE does',
  async (name, field, { values, verdicts, stored }) => {
    if (!runs.has(values)) runs.set(values, await runOn(values));
    const { findings, rows } = runs.get(values);
    const marks = new Map(
      findings
        .filter(({ attribute }) => attribute === field)
        .map(({ record, category }) => [record - 1, category === 'Bad value' ? 'x' : 'w']),
    );
    const ours = rows.map((row) => row[field]);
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
  expect(result).toMatchObject({ findings: [], warnings: [] });
  expect(await result.records()).toEqual([{ x: stored }]);
});

test.each([
  ['datetime', '2024-02-01 10:20:30'],
  ['int', '9223372036854775808'],
  ['bool', 'on'],
])('an accepted %s that is stored as null gets a warning', async (type, x) => {
  const result = await submit(oneDataset({ x: type }, 'DuckDBJSONReader'), {
    'a.json': JSON.stringify([{ x }, {}]),
  });
  expect(result.findings).toEqual([]);
  expect(await result.records()).toEqual([{ x: null }, { x: null }]);
  expect(result.warnings).toMatchObject([{ code: 'stored-as-null', message: expect.stringContaining(x) }]);
});

test('a pattern with repeats inside repeats ends', async () => {
  const x = { callable: 'constr', constraints: { regex: '^(a+)+$' } };
  const { findings } = await submit(oneDataset({ x }, 'DuckDBCSVReader'), {
    'a.csv': `x\n${'a'.repeat(5000)}b\naa`,
  });
  expect(findings).toMatchObject([{ record: 1, code: 'BadValue' }]);
});
