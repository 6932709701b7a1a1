import { expect, test } from 'vitest';
import { cli } from '../support/cli.js';
import { dischema, filter, submissions } from './support.js';

const withContract = (contract, files = {}) =>
  submissions({}, { 'rules.json': JSON.stringify({ contract }), ...files });
const shown = ({ findings }) => findings.map(({ entity, value }) => `${entity} ${value}`);

test.each([
  ['a.csv', 'other,id\nq,1\nq,x\n'],
  ['a.json', '[{"id": 1}, {"id": "x"}]'],
  ['a.xml', '<all><movie><id>1</id></movie><movie><id>x</id></movie></all>'],
])('a dataset without readers reads %s', async (name, content) => {
  const { run } = withContract({ datasets: { movie: { fields: { id: 'int' } } } }, { [name]: content });
  expect(shown(await run({}, name))).toEqual(['movie x']);
});

test('fields directly in datasets are one dataset, named as the file is', async () => {
  const { run } = withContract({ datasets: { fields: { age: 'int' }, required_fields: ['age'] } });
  expect(shown(await run())).toEqual(['rules null']);
});

const ID = '123e4567-e89b-42d3-a456-426614174000';

test.each([
  ['NHSNumber', ['4010232137'], ['4010232138']],
  ['Postcode', ['LS1 4AP'], ['LS1']],
  ['UUID', [ID, ID.toUpperCase(), ID.replaceAll('-', ''), `{${ID}}`], [ID.slice(1), ID.replace('-', '')]],
  ['UUID4', [ID], [ID.replace('-4', '-1')]],
  [
    'EmailStr',
    ["o'neil.a+b@example.org", 'é@a-b.example.org'],
    ['a@b', 'a..b@example.org', 'a b@example.org'],
  ],
  ['StrictInt', ['1'], ['1.5']],
])('the type %s', async (type, good, bad) => {
  const files = { 'people.csv': ['v', ...good, ...bad].join('\n') };
  const { findings } = await withContract({ datasets: { d: { fields: { v: type } } } }, files).run();
  expect(findings.map(({ value }) => value)).toEqual(bad);
});

test('a misspelt key that would switch a check off gets a warning', async () => {
  const fields = { age: { callable: 'conint', constraint: { gt: 18 } } };
  const { summary } = await withContract({ datasets: { d: { fields, mandatory_field: ['age'] } } }).run();
  expect(JSON.stringify(summary.warnings)).toMatch(
    /mandatory_fields.*constraints|constraints.*mandatory_fields/,
  );
});

test.each([
  ['DuckDBCSVReader', String.raw`'^\d$'`, 0, false],
  ['DuckDBCSVReader', String.raw`'^\\d$'`, 0, false],
  ['SparkCSVReader', String.raw`'^\\d$'`, 0, false],
  ['SparkCSVReader', String.raw`r'^\d$'`, 0, false],
  ['SparkCSVReader', String.raw`'^\d$'`, 3, true],
])('with %s, RLIKE %s fails %i records', async (reader, pattern, invalid, warns) => {
  const rules = dischema({ filters: [filter(`id rlike ${pattern}`)] }, reader);
  const { summary } = await submissions({}, { 'rules.json': rules }).run();
  expect([summary.invalid, JSON.stringify(summary.warnings).includes('backslash')]).toEqual([invalid, warns]);
});

test('a file outside the folder that is not JSON is not opened', async () => {
  const { at } = submissions({});
  const { load } = submissions({ rule_stores: [{ store_type: 'json', filename: at('people.csv') }] });
  await expect(load()).rejects.toThrow(/rule_stores\[0\]\.filename: .* is outside the folder/);
});

test('the SQL of a dischema is that of a run', async () => {
  const { path } = submissions({ filters: [filter('age >= 18')] });
  const { stdout } = await cli(['sql', '--rules', 'rules.json', 'people.csv'], path);
  expect(stdout).toMatch(/^-- The submission people.csv\n.*age"? >= 18/s);
});

test('details given only for Wrong format are used for a value that cannot be cast', async () => {
  const { run } = withContract(
    { error_details: 'details.json', datasets: { d: { fields: { id: 'int' } } } },
    { 'details.json': '{"id": {"Wrong format": {"error_code": "E1"}}}', 'people.csv': 'id\nx\n' },
  );
  expect((await run()).findings).toMatchObject([{ code: 'E1', severity: 'record' }]);
});

test.each([
  ['a.json', '{"rows": [{"id": "x"}]}'],
  ['a.xml', '<all><d id="x"><ID>x</ID></d></all>'],
])('%s, in which no field is found, gets a warning', async (name, content) => {
  const { run } = withContract({ datasets: { d: { fields: { id: 'int' } } } }, { [name]: content });
  expect(JSON.stringify((await run({}, name)).summary.warnings)).toContain('No record has a value');
});

test('a record that is taken for the header gets a warning', async () => {
  const { summary } = await submissions({}, { 'people.csv': 'x,red,3\n2,red,4\n' }).run();
  expect(JSON.stringify(summary.warnings)).toContain('taken for a header');
});
