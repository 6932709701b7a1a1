import { expect, test } from 'vitest';
import { faultsOf, oneDataset, submit } from './contract-support.js';

const movies = {
  schemas: { actor: { fields: { name: 'str', joined: 'date' }, mandatory_fields: ['name'] } },
  ...oneDataset(
    {
      id: 'int',
      year: 'int',
      ratings: { type: 'PositiveFloat', is_array: true },
      cast: { model: 'actor', is_array: true },
    },
    'DuckDBJSONReader',
    {},
    { mandatory_fields: ['id'], reporting_fields: ['id'] },
  ),
};
const records = JSON.stringify([
  { id: 1, year: 2001, ratings: [7.5], cast: [{ name: ' A ', joined: '2020-01-31' }] },
  { id: 2, year: 'soon', ratings: [1, -2, null], cast: [{ name: 'B' }, { joined: 'daft' }] },
  { ratings: 5, cast: [] },
]);

test('each failing value is a finding, nested ones too, and every record is kept', async () => {
  const result = await submit(movies, { 'a.json': records });
  expect(
    result.findings.map(({ record, ruleId, attribute, value, code }) => [
      record,
      ruleId,
      attribute,
      value,
      code,
    ]),
  ).toEqual([
    [2, 'd.year', 'year', 'soon', 'BadValue'],
    [2, 'd.ratings', 'ratings[1]', '-2', 'BadValue'],
    [2, 'd.ratings', 'ratings[2]', null, 'FieldBlank'],
    [2, 'd.cast', 'cast[1].name', null, 'FieldBlank'],
    [2, 'd.cast', 'cast[1].joined', 'daft', 'BadValue'],
    [3, 'd.id', 'id', null, 'FieldBlank'],
    [3, 'd.ratings', 'ratings', '5', 'BadValue'],
  ]);
  expect(result.findings[0].key).toEqual({ id: '2' });
  expect(await result.records()).toMatchObject([
    { id: 1, year: 2001, ratings: [7.5], cast: [{ name: 'A', joined: '2020-01-31' }] },
    {
      id: 2,
      year: null,
      ratings: [1, -2, null],
      cast: [
        { name: 'B', joined: null },
        { name: null, joined: null },
      ],
    },
    { id: null, ratings: null, cast: [] },
  ]);
  expect(await result.removedFrom('d')).toEqual([2, 3]);
});

test('error details give the code, message, level and entity, and so decide what is removed', async () => {
  const details = {
    year: {
      'Bad Value': { error_code: 'Y', error_message: '{{year}} in {{id}}', reporting_entity: 'other' },
    },
    id: { Blank: { error_code: 'I', error_level: 'submission' } },
    ratings: {
      'bad value': { error_code: 'R', error_message: '{{__error_value}}!', is_informational: true },
    },
  };
  const files = { 'a.json': records, 'details.json': JSON.stringify(details) };
  const contract = { ...movies, error_details: 'details.json' };
  const { findings } = await submit(contract, files);
  expect(findings.filter(({ code }) => code.length === 1)).toMatchObject([
    { code: 'Y', message: 'soon in 2', entity: 'other' },
    { code: 'R', message: '-2!', severity: 'warning' },
    { code: 'I', message: 'cannot be blank', severity: 'submission' },
    { code: 'R', message: '5!' },
  ]);
  // A finding of the level submission leaves no entities, so the removals show only without it.
  const milder = JSON.stringify({ ...details, id: { Blank: { error_code: 'I', is_informational: true } } });
  const rules = [{ operation: 'copy_entity', entity: 'd', new_entity_name: 'other' }];
  const { removedFrom } = await submit(contract, { ...files, 'details.json': milder }, { rules });
  expect([await removedFrom('other'), await removedFrom('d')]).toEqual([[2], [2]]);
});

test('every fault is reported at once, with its JSON path', async () => {
  const fields = {
    a: 'itn',
    b: { callable: 'constr', constraints: { max_lenght: 3, regex: '(' } },
    c: { callable: 'conformatteddate', constraints: { date_format: '%d/%Q', ge: 'today' } },
    e: { type: 'str', model: 'loop' },
  };
  const faults = await faultsOf({
    schemas: { loop: { fields: { again: { model: 'loop' } } } },
    error_details: 'absent.json',
    ...oneDataset(fields, 'DuckDBCVSReader', {}, { mandatory_fields: ['z'] }),
  });
  const found = faults.map(({ code, place }) => `${code} ${place.split(', contract.')[1]}`);
  expect(found.filter((line) => !/"\.(xml|json)"/.test(line))).toEqual([
    'circular-type schemas.loop.fields.again.model',
    'unknown-field datasets.d.mandatory_fields[0]',
    'unknown-type datasets.d.fields.a',
    'bad-pattern datasets.d.fields.b.constraints.regex',
    'unknown-constraint datasets.d.fields.b.constraints.max_lenght',
    'bad-format datasets.d.fields.c.constraints.date_format',
    'bad-value datasets.d.fields.c.constraints.ge',
    'bad-type datasets.d.fields.e',
    'unknown-reader datasets.d.reader_config[".csv"].reader',
    'missing-file error_details',
  ]);
});

test("a contract written from DVE's documentation loads", async () => {
  const more = { required_fields: ['who'], key_field: 'id' };
  const contract = {
    types: { Actor: { role: '', years: { type: 'int', is_array: true } } },
    ...oneDataset({ id: 'int', who: { model: 'Actor' } }, 'SparkJSONReader', {}, more),
  };
  const who = { role: 'lead', years: [2001] };
  // Only in Spark's SQL do double quotes make text.
  const filters = [{ entity: 'd', expression: 'who IS NULL OR who.role = "lead"' }];
  const result = await submit(contract, { 'a.json': JSON.stringify([{ id: 1 }, { who }]) }, { filters });
  expect(result.findings.map(({ ruleId, code, key }) => [ruleId, code, key])).toEqual([
    ['d.who', 'FieldBlank', { id: '1' }],
  ]);
  expect(await result.records()).toEqual([
    { id: 1, who: null },
    { id: null, who },
  ]);
});

test('more distinct values than one portion holds are all judged', async () => {
  const lines = Array.from({ length: 100_100 }, (_, at) => (at % 10_000 === 0 ? `b${at}` : `a${at}`));
  const x = { callable: 'constr', constraints: { regex: '^a' } };
  const { removedFrom } = await submit(oneDataset({ x }, 'DuckDBCSVReader'), {
    'a.csv': `x\n${lines.join('\n')}`,
  });
  expect(await removedFrom('d')).toEqual(Array.from({ length: 11 }, (_, at) => at * 10_000 + 1));
});

test('a value that is nested without end is refused', async () => {
  const deep = `[{"ratings": ${'['.repeat(20_000)}${']'.repeat(20_000)}}]`;
  await expect(submit(movies, { 'a.json': deep })).rejects.toMatchObject({ code: 'too-deep' });
});
