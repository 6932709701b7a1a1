import { expect, test } from 'vitest';
import { faultsOf, oneDataset, submit } from './contract-support.js';

const read = (reader, kwargs, name, content, others = {}) =>
  submit(oneDataset({ a: 'str', b: 'str' }, reader, kwargs), { [name]: content, ...others });
const XML = 'DuckDBXMLStreamReader';
const r = { record_tag: 'r' };

test.each([
  [
    'DuckDBCSVReader',
    {},
    'a.CSV',
    '\uFEFFx,y\r\n1,"é\n""2"""\r\n\r\n,\r\n',
    [
      ['1', 'é\n"2"'],
      [null, null],
    ],
  ],
  ['DuckDBCSVReader', { header: false, delim: '|', quotechar: "'" }, 'a.csv', "'1|'|\"2", [['1|', '"2']]],
  ['DuckDBCSVReader', { null_empty_strings: true }, 'a.csv', 'a,b\n  ,2', [[null, '2']]],
  [
    'SparkCSVReader',
    {},
    'a.csv',
    'a,b\n"\\"1\\\\",c:\\d\n3',
    [
      ['"1\\', 'c:\\d'],
      ['3', null],
    ],
  ],
  ['PolarsToDuckDBCSVReader', {}, 'a.csv', 'b,z,a\n2,0,1', [['1', '2']]],
  ['CSVFileReader', { encoding: 'cp1252' }, 'a.csv', Buffer.from('B,A\nNULL,\xe9', 'latin1'), [['é', null]]],
  ['DuckDBCSVRepeatingHeaderReader', {}, 'a.csv', 'a,b,c\n1,2,3\n1,2,4', [['1', '2']]],
  [
    'DuckDBJSONReader',
    {},
    'a.json',
    '[{"a": 1.50, "b": true}, {"a": ""}]',
    [
      ['1.50', 'true'],
      ['', null],
    ],
  ],
  [
    'DuckDBJSONReader',
    {},
    'a.json',
    '{"a": 1}\n{"b": 2}\n',
    [
      ['1', null],
      [null, '2'],
    ],
  ],
  ['SparkJSONReader', {}, 'a.json', '{\n"a": 1\n}', [['1', null]]],
  [
    XML,
    r,
    'a.xml',
    '<x xmlns:n="u"><n:r><a k="v"> 1\n  2 </a><b>NULL</b></n:r><y><r/></y></x>',
    [
      ['1 2', null],
      [null, null],
    ],
  ],
  [
    XML,
    { ...r, root_tag: 'y' },
    'a.xml',
    '<x><r><a>1</a></r><y><r><a><![CDATA[<2>]]></a></r></y></x>',
    [['<2>', null]],
  ],
  [XML, { ...r, n_records_to_read: 1 }, 'a.xml', '<x><r><a>1</a></r><r/></x>', [['1', null]]],
  [XML, r, 'a.xml', Buffer.from('\uFEFF<r><a>é</a></r>', 'utf16le'), [['é', null]]],
  [
    XML,
    r,
    'a.xml',
    Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><r><a>é</a></r>', 'latin1'),
    [['é', null]],
  ],
])('%s with %j reads %s (%#)', async (reader, kwargs, name, content, rows) => {
  const { findings, records } = await read(reader, kwargs, name, content);
  expect(findings).toEqual([]);
  expect((await records()).map(({ a, b }) => [a, b])).toEqual(rows);
});

test.each([
  [
    'DuckDBCSVReader',
    { field_check: true },
    'a,z\n1,2',
    { entity: 'Pre-validation', value: 'missing fields: b;additional fields: z;' },
  ],
  ['DuckDBCSVReader', {}, 'a,b\n1,2\n1,2,3', { entity: 'csv_structure', line: 3 }],
  ['DuckDBCSVReader', {}, 'a,b\n1', { entity: 'csv_structure', line: 2 }],
  ['SparkCSVReader', { field_check_error_code: 'E' }, 'a,b\n1,"2\n3,4', { code: 'E', line: 2 }],
  ['PolarsToDuckDBCSVReader', {}, 'a,b\n', { entity: 'csv_structure' }],
  ['PolarsToDuckDBCSVReader', {}, 'a,B\n1,2', { value: 'The header has no column "b".' }],
  ['DuckDBCSVRepeatingHeaderReader', {}, 'a,b\n1,2\n1,3', { code: 'NonUniqueHeader', value: 'b: 2, 3' }],
  ['DuckDBCSVReader', {}, 'a,b\n1,\0', { entity: 'd', code: 'MalformedFile' }],
])('%s with %j turns down %j', async (reader, kwargs, content, finding) => {
  const { findings } = await read(reader, kwargs, 'a.csv', content);
  expect(findings).toMatchObject([{ severity: 'submission', ...finding }]);
});

test.each([
  ['DuckDBCSVReader', 'a.txt', 'a,b', 'no-reader'],
  ['DuckDBCSVReader', 'a.csv', '', 'empty-file'],
  ['DuckDBJSONReader', 'a.json', '[{"a": 1}, 2]', 'damaged-json'],
  ['DuckDBJSONReader', 'a.json', '[{"a": 1}', 'damaged-json'],
  [XML, 'a.xml', '<x><r></x>', 'bad-xml'],
  [XML, 'a.xml', '<x><r/>', 'bad-xml'],
  [XML, 'a.xml', '<!DOCTYPE r [<!ENTITY e "text">]><r><a>&e;</a></r>', 'bad-xml'],
])('%s cannot process %s holding %j', async (reader, name, content, code) => {
  await expect(read(reader, r, name, content)).rejects.toMatchObject({
    code,
    message: expect.stringContaining(name),
  });
});

test.each([
  ['DuckDBCSVReader', 'a.csv', 'b,a\n1,2', 'column-order'],
  ['SparkCSVReader', 'a.csv', 'a,b,c\n1,2,3', 'column-count'],
  ['DuckDBCSVReader', 'a.csv', 'a,b\n="1",=""', 'quotes-as-value'],
  ['DuckDBCSVReader', 'a.csv', 'a,b\n"1", ""', 'quotes-as-value'],
  ['DuckDBCSVReader', 'a.csv', "a,b\n'1',''", 'quotes-as-value'],
  [XML, 'a.xml', '<x><R/></x>', 'no-records'],
  [XML, 'a.xml', '<r><a>1</a><a>2</a></r>', 'repeated-element'],
])('%s warns of %s holding %j', async (reader, name, content, code) => {
  const { warnings } = await read(reader, r, name, content);
  // The reader warns of its dataset, and the run of a file that has no records at all.
  expect(warnings).toMatchObject(code === 'no-records' ? [{ code }, { code }] : [{ code }]);
});

test('records that span the pieces of a long file are read whole, with their lines', async () => {
  const fields = { s: { model: 's', is_array: true } };
  const contract = { schemas: { s: { fields: { n: 'int', t: 'str' } } }, ...oneDataset(fields, XML, r) };
  const body = '<r><s><n>1</n><t>éé€</t></s><s/></r>\n'.repeat(5000);
  const { records, findings } = await submit(contract, { 'a.xml': `<x>\n${body}<r><s><n>?</n></s></r></x>` });
  expect((await records()).slice(0, -1)).toEqual(
    Array(5000).fill({
      s: [
        { n: 1, t: 'éé€' },
        { n: null, t: null },
      ],
    }),
  );
  expect(findings).toMatchObject([{ record: 5001, line: 5002, attribute: 's[0].n' }]);
});

const schema = (body) => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${body}</xs:schema>`;
const withSchema = { ...r, xsd_location: 'xsd/main.xsd', xsd_error_code: 'XSD', xsd_error_message: 'Not so' };
const schemas = {
  'xsd/main.xsd': schema('<xs:include schemaLocation="../types.xsd"/><xs:element name="r" type="t"/>'),
  'types.xsd': schema(
    '<xs:complexType name="t"><xs:sequence><xs:element name="a" type="xs:int"/></xs:sequence></xs:complexType>',
  ),
};

test('a file is validated against its schema, and those that this includes', async () => {
  expect((await read(XML, withSchema, 'a.xml', '<r><a>1</a></r>', schemas)).findings).toEqual([]);
  expect((await read(XML, withSchema, 'a.xml', '<r>\n<a>one</a></r>', schemas)).findings).toMatchObject([
    {
      entity: 'xsd_validation',
      code: 'XSD',
      message: 'Not so',
      line: 2,
      value: expect.stringContaining("'one'"),
    },
  ]);
});

test('a schema that does not compile is not blamed on the file', async () => {
  const broken = { ...schemas, 'types.xsd': schema('') };
  await expect(read(XML, withSchema, 'a.xml', '<r/>', broken)).rejects.toMatchObject({ code: 'faulty-xsd' });
});

test('a schema outside the folder of the rules is not read', async () => {
  const files = {
    '../outside.xsd': schema(''),
    'xsd/main.xsd': schema('<xs:include schemaLocation="../../outside.xsd"/>'),
  };
  const faults = await faultsOf(oneDataset({ a: 'str' }, XML, withSchema), files);
  expect(faults[0]).toMatchObject({
    code: 'missing-file',
    message: expect.stringContaining('../outside.xsd'),
  });
});
