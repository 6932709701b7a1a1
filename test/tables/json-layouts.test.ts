import { join } from 'node:path';
import { check } from 'edq-check';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { folder } from '../support/cli.js';
import { load, ruleRow, run } from '../support/rules.js';
import { readAndCopy, readWhole } from '../support/tables.js';
import { passing, withCheck } from '../workbook/support.js';

const wanted = ['id', 'name'];
const codes = ({ warnings }) => warnings.map(({ code }) => code);

/** Each writes pairs of an id and a name. */
const objects = (rows) => rows.map(([id, name]) => ({ id, name }));
const column = (rows, at, label) => Object.fromEntries(rows.map((row, index) => [label(index), row[at]]));
const LAYOUTS = {
  rows: (rows) => [wanted, ...rows],
  'rows under a title': (rows) => [['Members'], [], wanted, ...rows],
  Salesforce: (rows) => ({ totalSize: rows.length, done: true, records: objects(rows) }),
  OData: (rows) => ({ '@odata.context': 'x', value: objects(rows) }),
  SAP: (rows) => ({ d: { results: objects(rows) } }),
  Oracle: (rows) => ({ errors: [], items: objects(rows), links: [{ rel: 'self' }], tags: ['a'] }),
  'Google Sheets': (rows) => ({ range: 'A1:B3', values: [wanted, ...rows] }),
  'pandas columns': (rows) => ({ id: column(rows, 0, String), name: column(rows, 1, String) }),
  'pandas index': (rows) => ({ ...objects(rows) }),
  'pandas index of words': (rows) => Object.fromEntries(objects(rows).map((row, at) => [`r${at}`, row])),
  'pandas split': (rows) => ({ columns: wanted, index: [...rows.keys()], data: rows }),
  'columns after the rows': (rows) => ({ rows, columns: wanted.map((name) => ({ name })) }),
  'pandas table': (rows) => ({
    schema: { fields: wanted.map((name) => ({ name, id: 1 })), primaryKey: ['id'] },
    data: objects(rows),
  }),
  'R lists': (rows) => ({ id: rows.map(([id]) => id), name: rows.map(([, name]) => name) }),
  'wrapped lists': (rows) => ({ unit: 'm', hourly: LAYOUTS['R lists'](rows) }),
};

describe.each(Object.entries(LAYOUTS))('%s', (name, write) => {
  test('gives every record, and a copy that holds them', async () => {
    const text = fc.string({ unit: fc.constantFrom(...'a"\\{}[],: \né😀') });
    const rows = fc.array(fc.tuple(fc.nat(), fc.option(text)), { minLength: 1 });
    const holds = async (values, indent, encoding, size) => {
      const bytes = iconv.encode(JSON.stringify(write(values), null, indent), encoding, { addBOM: true });
      const table = await readAndCopy(bytes, { wanted }, [size]);
      const expected = values.map(([id, value]) => [String(id), value ?? '']);
      expect([table.values, table.warnings]).toEqual([expected, []]);
      expect((await readWhole(table.copy, { wanted })).values).toEqual(expected);
    };
    const forms = [fc.nat(2), fc.constantFrom('utf8', 'utf16le'), fc.integer({ min: 1, max: 99 })];
    await fc.assert(fc.asyncProperty(rows, ...forms, holds), { seed: 1, numRuns: 15 });
  });

  test('gives records or a clear error when mutated', async () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...Buffer.from('{}[]",:\\\n 0é'))), {
      maxLength: 3,
    });
    const holds = async (changes) => {
      const bytes = Buffer.from(
        JSON.stringify(
          write([
            [1, 'a'],
            [2, null],
          ]),
        ),
      );
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      const outcome = await readWhole(bytes, { wanted }).catch((error) => error);
      expect(outcome instanceof Error ? outcome.name : 'records').toMatch(/EdqCheckError|records/);
    };
    await fc.assert(fc.asyncProperty(edits, holds), { seed: 2, numRuns: 50 });
  });

  if (/title|words|wrapped|Oracle/.test(name)) return;
  test('gives its records when no column is wanted', async () => {
    expect(
      (
        await readWhole(
          JSON.stringify(
            write([
              [1, 'a'],
              [2, 'b'],
              [3, 'c'],
            ]),
          ),
        )
      ).records,
    ).toHaveLength(3);
  });
});

test.each([
  ['{"name":"All","data":[{"name":"a"},{"name":""}]}', {}, ['a', ''], ['ambiguous-records']],
  ['{"name":"All","data":[{"name":"a"}]}', { records: '.' }, ['All'], []],
  ['{"name":"All","data":[{"nom":"a"}]}', {}, ['All'], ['read-as-one-record']],
  ['{"name":"","contacts":[{"name":"Ash"}]}', {}, [''], ['read-as-one-record']],
  ['{"name":"","kids":[{"name":"a"}],"pets":[{"name":"b"}],"items":[]}', {}, [''], ['read-as-one-record']],
  ['{"name":"","contacts":[{"name":"Ash"}]}', { records: 'contacts' }, ['Ash'], []],
  ['{"members":[{"name":"a"}],"tags":[]}', {}, ['a'], []],
  ['{"members":[{"name":"a"}],"teams":[{"id":1}]}', {}, ['a'], ['other-arrays']],
  ['{"members":[{"name":"a"}],"teams":[{"id":1}]}', { records: 'members' }, ['a'], []],
  ['{"data":[{"name":"a"}],"included":[{"id":1}]}', {}, ['a'], ['other-arrays']],
  ['{"data":[{"name":"a"}],"links":[{"rel":"self"}]}', {}, ['a'], []],
  ['{"data":null,"errors":[{"name":"Timeout"}]}', {}, ['Timeout'], ['ambiguous-records']],
  ['{"data":[],"errors":[{"name":"Timeout"}]}', { records: 'errors' }, ['Timeout'], []],
  ['[["name","n"],["a",1],["name","n"],["b",2]]', {}, ['a', 'b'], ['not-records']],
  ['["name","n"]\n["a",1]\n["Name","N"]\n["b",2]', {}, ['a', 'b'], ['not-records']],
  ['[["name"],["a"],["name"]]', {}, ['a', 'name'], []],
  ['{"columns":[0,1],"data":[[0,1],[1,0]]}', { wanted: ['#1'] }, ['0', '1'], []],
  ['{"name":"All","data":[]}', {}, ['All'], ['read-as-one-record']],
  ['{"name":["a",""],"source":"x"}', {}, ['["a",""]'], ['read-as-one-record']],
  ['{"name":"Ash","tags":["a"],"home":{"town":"Ely"}}', {}, ['Ash'], []],
  ['{\n"name":"Ash",\n"tags":[]\n}', {}, ['Ash'], []],
  ['{"name":"a","kids":[{"name":"x"}]}\n{"name":"b"}', {}, ['a', 'b'], []],
  ['{"a":[{"name":"x"}],"b":{"c":[{"name":"y"}]}}', { records: 'b.c' }, ['y'], []],
  ['{"a":{"name":{"0":"x","1":"y"}},"b":1}', { records: 'a' }, ['x', 'y'], []],
  ['{"id":{"0":1,"1":2,"2":3},"name":{"2":"c","0":"a"}}', {}, ['a', '', 'c'], []],
  ['{"id":{"x":1,"y":2},"name":{"x":"a","y":null}}', {}, ['a', ''], ['ambiguous-records']],
  ['{"name":"All","data":{"name":{"0":"a","1":null}}}', {}, ['a', ''], ['ambiguous-records']],
  ['{"name":{"0":"a","0":"b"}}', {}, ['a', 'b'], []],
  ['{"totalSize":0,"records":[],"links":[{"rel":"self"}]}', {}, [], ['no-records']],
  ['{"count":0,"members":[]}', {}, [], ['no-records']],
  ['["id","name"]\n[1,"a"]\n\n[2]\n', {}, ['a', ''], ['short-records']],
  ['[["name"],["a"],[],[null]]', {}, ['a', '', ''], []],
  ['[[1,"a"],[2,null]]', { header: false, wanted: ['#2'] }, ['a', ''], []],
  ['[["name"],["name"],["a"]]', { headerRow: 2 }, ['a'], []],
  ['[["a",""],["x","y"],[1,2]]', { headerRow: '1-2', wanted: ['a y'] }, ['2'], []],
  ['[["name"],["unit"],["a"],["total"],[]]', { skipAfterHeader: 1, footerRows: 1 }, ['a'], []],
  ['[id],[name]\n1,a\n', {}, ['a'], []],
  ['[2024]\nid,name\n1,a\n', {}, ['a'], []],
  ['{"p":{"name":"a"}}\n{"p":null}\n{"P":{"Name":"c"}}', { wanted: ['p.name'] }, ['a', '', 'c'], []],
  ['{"p.name":"a","p":{"name":"b"}}', { wanted: ['p.name'] }, ['a'], []],
  ['{"p_name":"a","p":{"name":"b"}}', { wanted: ['p.name'] }, ['b'], []],
  ['{"data":[{"a.b":{"c":{"d":1.0}}}]}', { wanted: ['a.b.c.d'] }, ['1.0'], []],
  ['{"home":{"town":"a"},"work":{"town":"b"}}', { wanted: ['work.town'] }, ['b'], []],
])('reads %j with %j', async (text, options, values, warnings) => {
  const table = await readWhole(text, { wanted: ['name'], ...options });
  expect([table.values.flat(), codes(table)]).toEqual([values, warnings]);
});

test.each([
  ['{"a":[{"name":1}],"b":[{"name":2}]}', {}, /more than one array.*--records "a"/],
  [
    '{"resultSetMetaData":{"rowType":[{"name":"ID"},{"name":"NAME"}]},"data":[["1",null]]}',
    {},
    /--records "data"/,
  ],
  ['{"meta":[{"name":"id"},{"name":"name"}],"data":[[1,""]],"rows":1}', {}, /--records "data"/],
  ['{"meta":{"items":[{"name":"id"}]},"rows":[[1]]}', {}, /--records "rows"/],
  ['{"data":[],"errors":[{"name":"Timeout"}]}', {}, /--records "data"/],
  ['{"data":[{"id":1},{"id":2}],"links":[{"name":"self"}]}', {}, /--records "data"/],
  ['[["name","amount"],["Ash",1],\n["amount","name"],[1,""]]', {}, /header again on line 2/],
  ['{"results":[{"columns":[{"name":"NAME"}],"items":[{"name":""}]}]}', {}, /inside the array "items".*flat/],
  ['{"data":[{"name":"Ash"}]}\n{"data":[{"name":""}]}', {}, /inside the array "data".*flat/],
  ['[{"names":"a","d":{"kids":[{"name":"b"}]}}]', {}, /inside the array "d.kids".*"names".*--map/],
  ['{"data":[{"name":1}]}', { records: 'date' }, /no array of records at "date".*"data"/],
  ['[{"name":1}]', { records: 'data' }, /--records is for/],
  ['[{"name":1}]', { footerRows: 1 }, /--footer-rows does not apply/],
  ['[{"name":1}]', { quote: 'none' }, /--quote does not apply/],
  ['{"id":[1,2],"name":["a"]}', {}, /differ in length/],
  ['{"errors":[],"data":[{"nom":1}]}', {}, /Its columns are "nom"/],
  ['{"nom":"Ash","tags":[]}', {}, /Its columns are "nom", "tags"/],
  ['{"p":{"name":1}}\n{"p":null}', { wanted: ['p.nom'] }, /no column "p.nom"/],
  ['{"data":[{"name":1},{"na', {}, /cut short/],
  ['{\n"data":[{"name":1}]\n', {}, /cut short/],
  ['{\n"data":[{"name":1}]\n"more":1}', {}, /line 3, a comma is missing/],
])('refuses %j with %j', async (text, options, message) => {
  const error = await readWhole(text, { wanted: ['name'], ...options }).catch((error) => error);
  expect([error, ...(error.diagnostics ?? [])].map(({ message }) => message).join()).toMatch(message);
});

test('pages of records are refused as nested in a long file too', async () => {
  const text = `{"data":[{"name":"${'x'.repeat(1000)}"}]}\n`.repeat(1500);
  await expect(readWhole(text, { wanted: ['name'] })).rejects.toThrow(/inside the array "data"/);
});

test('a row that is too long, broken or no array is a finding, and lines are copied as they are', async () => {
  const text = '["id","name"]\r\n[1,"a","x"]\n[2,\n{"id":3}\n[4, "d", null]';
  const { records, copy } = await readAndCopy(text, { wanted });
  expect(records.map(({ fault }) => fault !== undefined)).toEqual([true, true, true, false]);
  expect(String(copy)).toBe(text);
});

test('a copy has no column for a nested key', async () => {
  const { copy } = await readAndCopy('[{"p":{"n":1}}]', { wanted: ['p.n'] });
  expect(String(copy)).toBe('p\r\n"{""n"":1}"\r\n');
});

test('a large wrapper is read as it arrives, and a second array at its end is noticed', async () => {
  const rules = await load({ Rules: [ruleRow(1, 'name', ['Population Check'])] });
  let sent = 0;
  async function* file(end) {
    yield '{"data":[{"name":""}';
    for (sent = 0; sent < 300; sent++) yield `,{"name":"${'x'.repeat(65_536)}"}`;
    yield end;
  }
  let sentAtFinding;
  const onFinding = () => (sentAtFinding = sent);
  expect((await check(rules, [file(']}')], { onFinding })).records).toBe(301);
  expect(sentAtFinding).toBeLessThan(300);
  await expect(run(rules, file('],"more":[{"name":""}]}'))).rejects.toThrow(/more than one array/);
});

test.each(['interpreter', 'duckdb'])('a list of rule ids chooses the rules on %s', async (engine) => {
  const rules = await load({ Rules: [1, 2].map((id) => ruleRow(id, 'a', ['Population Check'])) });
  async function* file() {
    for (const ids of ['["2"]', '[1, "2"]', '[]', '["3"]']) yield `{"a":"","ids":${ids}}\n`;
  }
  const { findings } = await run(rules, file(), { engine, ruleIdsColumn: 'ids' });
  expect(findings.map(({ record, ruleId }) => `${record}:${ruleId}`).join(' ')).toBe(
    '1:2 2:1 2:2 3:1 3:2 4:@structure',
  );
});

test.each(['rows', 'OData', 'pandas columns', 'pandas split'])(
  '%s serves as reference data',
  async (layout) => {
    const json = JSON.stringify(
      LAYOUTS[layout]([
        [1, 'red'],
        [2, 'tan'],
      ]),
    );
    const refs = { colours: join(folder({ 'c.json': json }), 'c.json') };
    const rules = await load(withCheck('List', '', '', 'colours!name'), {}, { refs });
    expect(await passing(rules, ['name', 'red', 'tan', '1'])).toEqual(['red', 'tan']);
  },
);
