import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, onTestFinished, test } from 'vitest';
import { BALANCED, SOUND_TOKENS } from '../../dist/formats/dve/spark/xml-patterns.js';
import { SparkConnection } from '../../dist/backends/spark/client/spark-connection.js';
import { allRows } from '../../dist/backends/connection.js';
import { load, oneDataset } from '../dve/contract-support.js';
import { filter, query, submissions } from '../dve/support.js';
import { folder } from '../support/cli.js';
import { expectSameReading, readRaw, showingRaw } from './raw-tables.js';
import { ADDRESS } from './same.js';

const XML = 'DuckDBXMLStreamReader';
const flat = (reader, kwargs = {}) =>
  oneDataset({ a: 'str', b: 'str' }, reader, { record_tag: 'r', ...kwargs });
const nested = (reader, kwargs = {}) => ({
  schemas: {
    inner: { fields: { t: 'str', list: { type: 'int', is_array: true } } },
    outer: { fields: { n: 'int', in: { model: 'inner' } } },
  },
  ...oneDataset({ a: 'str', é: 'str', s: { model: 'outer', is_array: true } }, reader, kwargs),
});
const latin1 = (text) => Buffer.from(text, 'latin1');
const uriOf = (files) => pathToFileURL(folder(files)).href;

async function connected() {
  const connection = await SparkConnection.open(ADDRESS);
  onTestFinished(() => connection.close());
  return connection;
}

const RICH_XML = `\uFEFF\r\r
<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE x SYSTEM "absent.dtd" [<!ENTITY e "<r><a>no</a></r>"> <!-- ] ' -->]>
<x xmlns:n="u"><r><a>outside</a></r><in/>\r
<n:in k='>'>\r<!-- <r><a>no</a> -->
<r id="1"><a k="/>"> 1\r\n\t 2\u00A0</a><n:é>&lt;&#233;&#x1F600;&#010;&amp;lt;&quot;&apos;&gt;</n:é><other><a>no</a></other></r>
<wrapper><r\n><a><![CDATA[<&amp;]]]]><!-- c -->x<?pi y?>z<child/>no</a><é>NULL</é></r ></wrapper>
<r/><r><a/><é> </é><s/><s><n>1</n><in><t>"\\\t😀</t><list>1</list><list/><list> 3 </list></in></s></r>
<n:r><a>null </a><s>text<in/></s></n:r></n:in>
<r><a>outside</a></r></x><!-- end -->
`;
const RICH_JSON = [
  '{"a": 1.50, "\\u00e9": "\\ud83d\\ude00\\n", "s": [{"n": -1e3, "in": {"t": "true 1", "list": [1, null, false]}}]}',
  '{"a": "first", "a": "", "A": 1, "é": {"k": [1]}, "s": "text"}',
  '{"a": null, "s": 5}',
  '{}',
];
const SCHEMA = '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r" type="int"/></schema>';

test.each([
  ['a.xml', nested(XML, { record_tag: 'r', root_tag: 'in' }), RICH_XML, 5],
  [
    'a.xml',
    flat(XML, { n_records_to_read: 2, trim_cells: false, sanitise_multiline: false, null_values: ['-'] }),
    latin1(
      '<?xml version="1.0" encoding="ISO-8859-1"?><x><r><a> é\r\n</a><b>-</b></r><!--</r>--><r></r><r></r></x>',
    ),
    2,
  ],
  ['a.json', nested('SparkJSONReader'), `[\n${RICH_JSON.join(',\r\n ')}]`, 4],
  ['a.json', nested('SparkJSONReader'), RICH_JSON.join('\n\n'), 4],
  ['a.csv', flat('CSVFileReader'), latin1('B,z,A\r\n"1\r\n\r\n""2""",,\xe9 \r\n\r\nNULL,,"c:\\d"'), 2],
  ['a.csv', oneDataset({ a: 'str' }, 'DuckDBCSVReader'), 'a\n\n1\n""\n \n\n""\n', 4],
  ['é [1] %.csv', flat('DuckDBCSVReader'), 'a,b\n', 0],
  ['a.csv', flat('DuckDBCSVRepeatingHeaderReader'), 'a,b,c\n\n1,,3\n1,,4', 1],
])('the cluster reads an ordinary %s (%#)', async (name, contract, content, records) => {
  const { rows } = await expectSameReading(contract, { [name]: content }, false);
  expect(rows).toHaveLength(records);
});

test.each([
  ['a.xml', flat(XML), '<x><r></r><r></r></x></r>'],
  ['a.xml', flat(XML), '<r><a>1</a>\n<a>2</a></r>'],
  ['a.json', flat('DuckDBJSONReader'), '{"a": 1}\n{"a": 01}'],
  ['a.csv', flat('DuckDBCSVReader'), 'a,b\n1,2\n1,2,3'],
  ['a.csv', flat('DuckDBCSVReader'), 'a,b\n="1",=""'],
  ['a.csv', flat('DuckDBCSVReader'), 'a,b\n" """"",1'],
])('an odd %s is fetched for the readers here (%#)', async (name, contract, content) => {
  await expectSameReading(contract, { [name]: content }, true);
});

test('a file that only the cluster sees is held to its schema', async () => {
  const contract = flat(XML, { xsd_location: 's.xsd' });
  const { findings } = await expectSameReading(contract, { 'a.xml': '<r>x</r>', 's.xsd': SCHEMA }, false);
  expect(findings).toMatchObject([{ entity: 'xsd_validation' }]);
});

test('the cluster vouches for just the XML that is well-formed', async () => {
  const sound = [
    '<a>',
    '</a>',
    '<a/>',
    '<a k="1" kk=\'>\' />',
    'x',
    '&lt;',
    '&#9;',
    '&#xE000;',
    '<!--<-->',
    '<![CDATA[]]]>',
    '<?p ?>',
  ];
  const doubtful = [
    ...[
      '<',
      '>',
      '&',
      ']]',
      '--',
      '"',
      '</b>',
      '<b>',
      '<1/>',
      '< a/>',
      '<a/ >',
      '<?xml?>',
      '<!DOCTYPE a>',
      '<!--a--->',
      '<?p',
    ],
    ...['<a k/>', '<a k=1/>', '<a k="<"/>', '<a k="&"/>', '<a k=""j=""/>', '<a k="" j="" k = ""/>', ']]>'],
    ...[
      '&e;',
      '&#0;',
      '&#11;',
      '&#x1f;',
      '&#X41;',
      '&#xd800;',
      '&#57343;',
      '&#xFFFE;',
      '&#65535;',
      '&#x110000;',
      '&#;',
    ],
  ];
  const runs = fc.array(
    fc.oneof({ arbitrary: fc.constantFrom(...sound), weight: 5 }, fc.constantFrom(...doubtful)),
    { maxLength: 5 },
  );
  const texts = [...doubtful, ...fc.sample(runs, { seed: 1, numRuns: 2000 }).map((parts) => parts.join(''))];
  const isWellFormed = (text) => {
    try {
      return Boolean(new SaxesParser().write(`<x>${text}</x>`).close());
    } catch {
      return false;
    }
  };
  const spark = await connected();
  await spark.upload('texts', [{ name: 'text', type: 'text' }], [texts.map((text) => [text])]);
  const tests = [SOUND_TOKENS, BALANCED].map((pattern) => spark.dialect.finds('text', pattern));
  const vouched = await allRows(spark, `SELECT text FROM texts WHERE ${tests.join(' AND ')}`);
  expect(new Set(vouched.flat())).toEqual(new Set(texts.filter(isWellFormed)));
});

test('a folder of parts or a table is one submission', async () => {
  const { rules } = await load(showingRaw(nested('DuckDBJSONReader')));
  const parts = folder({ 'part-0.json': '{"a": 1}\n', 'part-1.json': '{"s": [{"n": 2}]}\n', _SUCCESS: '' });
  expect((await readRaw(rules, parts)).rows).toEqual([
    [1, null, '1', null, null],
    [2, null, null, null, '[{"n": "2"}]'],
  ]);
  const spark = await connected();
  await spark.execute([
    "CREATE OR REPLACE GLOBAL TEMP VIEW given AS SELECT 1.50 AS A, array(named_struct('n', 2)) AS s",
  ]);
  expect(await readRaw(rules, 'table:global_temp.given')).toMatchObject({
    rows: [[1, null, '1.50', null, '[{"n":"2"}]']],
    warnings: [{ code: 'missing-column' }],
  });
});

test('each part of XML is a document', async () => {
  const { rules } = await load(showingRaw(flat(XML)));
  const read = (last) =>
    readRaw(rules, uriOf({ 'part-0.xml': '<x><r><a>1</a></r><r/></x>', 'part-1.xml': last }));
  expect((await read('<?xml version="1.0"?>\n<y><r><a>3</a></r></y>')).rows).toEqual([
    [1, null, '1', null],
    [2, null, null, null],
    [3, null, '3', null],
  ]);
  await expect(read('<x><r/>')).rejects.toThrow('cannot read as one submission');
});

test.each([
  [{ 'part-0.csv': 'a,b\n1,2\n3,4\n', 'part-1.csv': '\na,b\n' }, 'cannot read as one submission'],
  [{ 'part-0.txt': 'a,b\n' }, 'The first part of FOLDER ends in .txt'],
  [{ _SUCCESS: '' }, 'is empty'],
])('a folder that is no submission (%#)', async (files, words) => {
  const { rules } = await load(flat('DuckDBCSVReader'));
  const parts = uriOf(files);
  await expect(readRaw(rules, parts)).rejects.toThrow(words.replace('FOLDER', parts));
});

test('Parquet reference data keeps its exact decimals', async () => {
  const { at, run } = submissions({
    reference_data: { rates: { type: 'filename', filename: 'rates.parquet' } },
    rules: [
      {
        operation: 'add',
        entity: 'people',
        column_name: 'rate',
        expression: '(SELECT CAST(max(rate) AS VARCHAR) FROM refdata_rates)',
      },
    ],
    filters: [filter('id <> 1', { reporting_field: 'rate' })],
  });
  await query(
    `COPY (SELECT CAST('0.123456789012345678901' AS DECIMAL(30, 21)) AS rate) TO '${at('rates.parquet')}'`,
  );
  expect((await run({ engine: ADDRESS })).findings).toMatchObject([{ value: '0.123456789012345678901' }]);
});
