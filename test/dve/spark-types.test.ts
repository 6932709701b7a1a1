import { expect, test } from 'vitest';
import { filter, submissions } from './support.js';

const contract = {
  schemas: { item: { fields: { qty: 'int', 'a b': 'str' } } },
  datasets: {
    people: {
      fields: {
        id: 'int',
        text: 'str',
        junk: 'str',
        day: 'date',
        start: 'date',
        written: 'str',
        one: { model: 'item' },
        items: { model: 'item', is_array: true },
      },
      reader_config: { '.json': { reader: 'SparkJSONReader' } },
    },
  },
};
const item = { qty: 2, 'a b': '7' };
const record = { id: 9, text: '10', junk: 'x', day: '2024-01-05', start: '2024-01-01', written: '2024-1-3' };

function run(expressions) {
  const filters = expressions.map((text) => filter(`(${text}) IS NOT TRUE`, { failure_message: text }));
  return submissions(
    {},
    {
      'rules.json': JSON.stringify({ contract, transformations: { filters } }),
      'people.json': JSON.stringify([{ ...record, one: item, items: [item, { qty: 3 }] }]),
    },
  ).run({}, 'people.json');
}

test("Spark's SQL converts columns by their types", async () => {
  const truths = [
    'text > id AND id < people.text AND text BETWEEN id AND 11',
    "(junk = id) IS NULL AND (id = '') IS NULL AND id = '9'",
    'text + 1 = 11 AND id * text = 90 AND -text < 0 AND text % 3 = 1 AND (junk - 1) IS NULL',
    'abs(text) = 10 AND round(people.text, 1) = 10 AND (SELECT sum(text) FROM people) = 10',
    "coalesce(junk, 0) = 'x' AND coalesce(text, NULL, 0) > 9",
    "written < day AND written > start AND day > '2024-01-04' AND day + 1 = '2024-01-06'",
    'day - start > INTERVAL 3 DAYS AND (day - start) < INTERVAL 5 DAYS',
    'array_contains(items.qty, 3) AND people.items.QTY[0] = 2 AND size(items.`a b`) = 2',
    'substring(text, 1, 1) + 1 = 2 AND trim(text) > id AND CAST(id AS STRING) * 2 = 18',
    'one.`a b` + 1 = 8 AND items[0].`a b` < id',
    "timestamp('2024-01-02') - timestamp('2024-01-01') > INTERVAL 23 HOURS",
    'exists(array(one), item -> item.qty = 2)',
  ];
  expect((await run(truths)).findings.map(({ message }) => message)).toEqual(truths);
});

test('values of the wrong types get one sentence, not a list of every overload', async () => {
  await expect(run(['items + 1 > 0'])).rejects.toThrow(/wrong types for .*Convert one with CAST\.$/);
});
