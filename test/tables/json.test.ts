import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { checkRow, load, ruleRow, run, stream } from '../support/rules.js';
import { readAndCopy, readWhole } from '../support/tables.js';

const filler = `{"id":1,"pad":"${'x'.repeat(1000)}"}\n`.repeat(1100);
const asArray = (lines) => `[${lines.trim().replaceAll('\n', ',\n')}]`;

describe.each([
  ['JSON Lines', (lines) => lines],
  ['a JSON array', asArray],
])('%s', (_, form) => {
  test.each([
    ['1.10', '1.10'],
    ['12345678901234567890', '12345678901234567890'],
    ['-1E+3', '-1E+3'],
    ['null', ''],
    ['"null"', 'null'],
    ['false', 'false'],
    ['"a\\"}\\\\"', 'a"}\\'],
    ['"\\u00eb\\n"', 'ë\n'],
    ['{"b": [1.0, "]"]}', '{"b": [1.0, "]"]}'],
  ])('reads %s as %j', async (json, text) => {
    expect((await readWhole(form(`{ "a" : ${json} , "z":0}\n`), { wanted: ['a', 'z'] })).values).toEqual([
      [text, '0'],
    ]);
  });

  test('keeps deep nesting as text', async () => {
    const deep = '['.repeat(100_000) + ']'.repeat(100_000);
    expect((await readWhole(form(`{"__proto__":${deep}}`), { wanted: ['__proto__'] })).values).toEqual([
      [deep],
    ]);
  });

  test('leaves a key that a small file lacks out of the columns', async () => {
    const file = form('{"a":1}\n{"b":2}');
    await expect(readWhole(file, { wanted: ['c'] })).rejects.toThrow('Its columns are "a", "b".');
    const table = await readWhole(file, { wanted: ['a', 'b'] });
    expect(table).toMatchObject({ columns: ['a', 'b'], lines: [1, 2] });
    expect(table.values.flat()).toEqual(['1', '', '', '2']);
  });

  test('reads a wanted key that turns up late, and fails if it never does', async () => {
    const { values } = await readWhole(form(`${filler}{"Late":"x"}`), { wanted: ['id', 'pad', 'late'] });
    expect(values.at(-1)).toEqual(['', '', 'x']);
    await expect(readWhole(form(filler), { wanted: ['idd'] })).rejects.toThrow(/No record.*"idd".*mean "id"/);
  });

  test.each([
    ['early', '{"id":1}\n'],
    ['late', filler],
  ])('reads another spelling of a wanted key that comes %s', async (_, before) => {
    const { values, warnings } = await readWhole(form(`${before}{"ID":2}`), { wanted: ['id'] });
    expect(values.at(-1)[0]).toBe('2');
    expect(warnings).toMatchObject([{ code: 'key-spellings' }]);
  });

  test('keeps apart two spellings that share a record', async () => {
    const { values } = await readWhole(form('{"id":1,"ID":2}\n{"ID":3}'), { wanted: ['id', '#2'] });
    expect(values.flat()).toEqual(['1', '2', '', '3']);
  });

  test('faults a record that is no object, has bad bytes or repeats a wanted key', async () => {
    const text = form('{"a":"é","b":1,"b":2}\n7\n{"a":"#"}\n{"a":1,"a":2}\n{"a":1}');
    const bytes = Buffer.from(text).map((byte) => (byte === 0x23 ? 0xff : byte));
    const { records } = await readWhole(bytes, { wanted: ['a'] });
    const faults = records.map(
      ({ fault }) => fault?.match(/not a JSON object|not valid UTF-8|two different/)[0],
    );
    expect(faults).toEqual([undefined, 'not a JSON object', 'not valid UTF-8', 'two different', undefined]);
  });

  test('reads characters whose second byte is a backslash', async () => {
    const bytes = iconv.encode(form('{"a":"表"}\n{"a":"ソ\\""}'), 'shift_jis');
    expect((await readWhole(bytes, { wanted: ['a'], encoding: 'shift_jis' })).values).toEqual([
      ['表'],
      ['ソ"'],
    ]);
  });

  test('refuses a record over the size limit', async () => {
    const huge = form(`{"a":1}\n{"a":"${'x'.repeat(17 << 20)}"}`);
    await expect(readWhole(huge)).rejects.toThrow(/stream:2 is larger than 16 MiB/);
  });
});

test.each([
  ['[{"a":1},\n{"a":', /line 2, a record starts and is cut short/],
  ['[{"a":1},\n{"a":2}', /line 2, the file is cut short/],
  ['[{"a":1}\r\n{"a":2}]', /line 2, a comma is missing/],
  ['[{"a":1},\n\n]', /line 3, a comma or bracket/],
  ['[{"a":1},\r{a:2}]', /line 2, .*not valid JSON/],
  ['[{"a":1}]\n[{"a":2}]', /line 2, more text follows/],
])('refuses %j', async (text, message) => {
  await expect(readWhole(text, { wanted: ['a'] })).rejects.toThrow(message);
});

test('an empty array has the wanted columns and no records', async () => {
  const { records, copy } = await readAndCopy(' [ ]\n', { wanted: ['a'] });
  expect([records, String(copy)]).toEqual([[], 'a\r\n']);
});

test('reading goes on after a broken line', async () => {
  const { records, lines } = await readWhole('{"a":"1\n\n{"a":2}\n', { wanted: ['a'] });
  expect(lines).toEqual([1, 3]);
  expect(records).toMatchObject([{ fault: expect.stringContaining('not valid JSON') }, { values: ['2'] }]);
});

test('the CSV copy of an array loses no key', async () => {
  expect(String((await readAndCopy('[{"a":1},{"b":"x,y"}]')).copy)).toBe('a,b\r\n1,\r\n,"x,y"\r\n');
  const lines = String((await readAndCopy(asArray(`${filler}{"id":2,"new":1.0}`))).copy).split('\r\n');
  expect([lines[0], lines.at(-2)]).toEqual(['id,pad,(other keys)', '2,,"{""new"":1.0}"']);
});

describe('generated files', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a"\\{}[],: \né😀') });
  const rows = fc.array(fc.tuple(text, text), { minLength: 1 });
  const chunks = fc.array(fc.integer({ min: 1, max: 9000 }), { minLength: 1 });
  // The padding moves the edge of the reader's 64 KiB batch through the records.
  const padding = fc.integer({ min: 65_300, max: 65_536 }).map((length) => ['x'.repeat(length), '']);
  const lineEnd = fc.constantFrom('\n', '\r\n', '\r');
  const encoding = fc.constantFrom('utf8', 'utf16le', 'utf16be');

  test('give every record, and JSON Lines is copied byte for byte', async () => {
    const holds = async (first, others, sizes, end, name, isArray) => {
      const values = [first, ...others];
      const objects = values.map(([a, b]) => JSON.stringify({ a, b }));
      const file = isArray ? `[${objects.join(`,${end}`)}]` : objects.join(end);
      const bytes = iconv.encode(file, name, { addBOM: true });
      const table = await readAndCopy(bytes, { wanted: ['a', 'b'] }, sizes);
      expect(table.values).toEqual(values);
      expect(table.lines).toEqual(values.map((_, index) => index + 1));
      if (isArray) expect((await readWhole(table.copy, { wanted: ['a', 'b'] })).values[0]).toEqual(first);
      else expect(table.copy.equals(bytes)).toBe(true);
    };
    await fc.assert(fc.asyncProperty(padding, rows, chunks, lineEnd, encoding, fc.boolean(), holds), {
      seed: 1,
    });
  });

  test('give records or a clear error when mutated', async () => {
    const lines = '{"a":"x\\"y","b":[1,{"c":null}]}\n{"a":1.5,"A":true}\n{"b":"é"}';
    const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...Buffer.from('{}[]",:\\\n\r 0\0é'))), {
      maxLength: 4,
    });
    const holds = async (file, changes) => {
      const bytes = Buffer.from(file);
      for (const [at, byte] of changes) bytes[3 + (at % (bytes.length - 3))] = byte;
      const outcome = await readWhole(bytes, { wanted: ['a'] }).catch((error) => error);
      expect(outcome instanceof Error ? outcome.name : 'records').toMatch(/EdqCheckError|records/);
    };
    await fc.assert(fc.asyncProperty(fc.constantFrom(lines, asArray(lines)), edits, holds), {
      seed: 2,
      numRuns: 2000,
    });
  });
});

test.each(['interpreter', 'duckdb'])(
  'on %s, a real boolean is in a list that holds TRUE, and text is not',
  async (engine) => {
    const rules = await load({
      Rules: [ruleRow(1, 'a', ['yes'])],
      Checks: [checkRow('yes', 'List Check', true)],
    });
    const { findings } = await run(rules, stream('{"a":true}\n{"a":"true"}\n{"a":false}\n'), { engine });
    expect(findings.map(({ record }) => record)).toEqual([2, 3]);
  },
);
