import { join } from 'node:path';
import { crc32, deflateRawSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cli, folder } from '../support/cli.js';
import { load, ruleRow, run, workbook } from '../support/rules.js';
import { readAndCopy, readWhole } from '../support/tables.js';
import { savedBook } from '../support/workbooks.js';

const wanted = ['id'];
const RULES = { Rules: [ruleRow(1, 'id', ['Population Check'])] };
const CSV = 'id,name\n1,Ash\n,Elm\n';

/** Written as a streaming writer does, with the sizes only in the list of contents. */
function archive(files: Record<string, string | Buffer>, { method = 8, flags = 8 } = {}): Buffer {
  const [parts, list]: Buffer[][] = [[], []];
  for (const [path, content] of Object.entries(files)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(content)];
    const packed = method === 0 ? bytes : deflateRawSync(bytes);
    const [header, entry] = [Buffer.alloc(30), Buffer.alloc(46)];
    header.write('PK\x03\x04');
    header.writeUInt16LE(name.length, 26);
    entry.write('PK\x01\x02');
    entry.writeUInt16LE(flags, 8);
    entry.writeUInt16LE(method, 10);
    [crc32(bytes), packed.length, bytes.length, name.length].forEach((field, at) =>
      entry.writeUInt32LE(field, 16 + 4 * at),
    );
    entry.writeUInt32LE(Buffer.concat(parts).length, 42);
    parts.push(header, name, packed, Buffer.alloc(12));
    list.push(entry, name);
  }
  const end = Buffer.alloc(22);
  end.write('PK\x05\x06');
  end.writeUInt16LE(list.length / 2, 10);
  end.writeUInt32LE(Buffer.concat(parts).length, 16);
  return Buffer.concat([...parts, ...list, end]);
}

describe('gzip', () => {
  test('gives every member, whatever the padding and the chunks', async () => {
    const member = fc.tuple(fc.array(fc.nat(), { maxLength: 4 }), fc.constantFrom(0, 1, 2, 512, 5000));
    const sizes = fc.array(fc.integer({ min: 1, max: 600 }), { minLength: 1, maxLength: 3 });
    const holds = async (members, chunkSizes) => {
      const parts = [[['id'], 3], ...members].flatMap(([ids, zeros]) => [
        gzipSync(ids.map((id) => `${id}\n`).join('')),
        Buffer.alloc(zeros),
      ]);
      const { values } = await readWhole(Buffer.concat(parts), { wanted }, chunkSizes);
      expect(values.flat()).toEqual(members.flatMap(([ids]) => ids.map(String)));
    };
    await fc.assert(fc.asyncProperty(fc.array(member, { maxLength: 5 }), sizes, holds), {
      seed: 1,
      numRuns: 60,
    });
  });

  test('goes on after long members, also when a chunk ends with one', async () => {
    const member = gzipSync(`id,name\n${`1,${'x'.repeat(999)}\n`.repeat(3000)}`);
    const bytes = Buffer.concat([member, Buffer.alloc(9), gzipSync('2,y\n')]);
    for (const size of [member.length, 65_536])
      expect((await readWhole(bytes, { wanted }, [size])).values).toHaveLength(3001);
  });

  test.each(['x', '3,Oak\n', '\0\0x', '\0\x003,Oak\n', '\0\x1f', '\0\x1f\x8b\x08'])(
    'refuses %j at the end',
    async (rest) => {
      const bytes = Buffer.concat([gzipSync(CSV), Buffer.from(rest, 'latin1')]);
      for (const size of [1, 999])
        await expect(readWhole(bytes, { wanted }, [size])).rejects.toMatchObject({ code: 'damaged-gzip' });
    },
  );
});

describe('a zip archive', () => {
  const book = savedBook({
    Data: [
      ['id', 'name'],
      [1, 'Ash'],
      ['', 'Elm'],
    ],
  });
  const asFile = async (bytes, options = {}) =>
    run(await load(RULES), join(folder({ 'a.zip': bytes }), 'a.zip'), options);

  test.each([
    ['deflated', archive({ 'a.csv': CSV }), []],
    ['stored', archive({ 'a.csv': CSV }, { method: 0 }), []],
    ['with any name', archive({ EXPORT: CSV }), []],
    ['from macOS', archive({ 'd/': '', '__MACOSX/d/._a.csv': 'x', 'd/.DS_Store': 'x', 'd/a.csv': CSV }), []],
    ['with a leaflet', archive({ 'about.pdf': 'x', 'a.csv': CSV }), ['not-checked']],
    ['of a workbook', archive({ 'a.xlsx': book }), []],
    ['of a gzip file', archive({ 'a.csv.gz': gzipSync(CSV) }), []],
    ['of JSON Lines', archive({ 'a.jsonl': '{"id":1}\n{"id":null}\n' }), []],
  ])('is read: %s', async (_, bytes, codes) => {
    const { values, warnings } = await readWhole(bytes, { wanted }, [7]);
    expect([values.flat(), warnings.map(({ code }) => code)]).toEqual([['1', ''], codes]);
    for (const engine of ['interpreter', 'duckdb'])
      expect((await asFile(bytes, { engine })).brief).toEqual(['2:1']);
  });

  test('is streamed from a file, and copied byte for byte', async () => {
    const long = `id,name\n${Array.from({ length: 150_000 }, (_, at) => `${at},${at * 7919}\n`).join('')},Elm\n`;
    for (const method of [0, 8])
      expect((await asFile(archive({ 'a.pdf': long, 'a.csv': long }, { method }))).brief).toEqual([
        '150001:1',
      ]);
    expect(String((await readAndCopy(archive({ 'a.csv': CSV }))).copy)).toBe(CSV);
  });

  const changed = Buffer.from(
    archive({ 'a.csv': CSV }, { method: 0 }).toString('latin1').replace('Ash', 'Oak'),
    'latin1',
  );
  test.each([
    [/several data files: "a.csv", "b.csv"/, archive({ 'a.csv': CSV, 'b.csv': CSV })],
    [/zip archive with a password/, archive({ 'a.csv': CSV }, { flags: 1 })],
    [/another method/, archive({ 'a.csv': CSV }, { method: 9 })],
    [/damaged zip archive/, changed],
    [/cut short/, archive({ 'a.csv': CSV }).subarray(0, -30)],
    [/holds nothing/, archive({})],
    [/Unpack it/, archive({ 'b.zip': archive({ 'a.csv': CSV }) })],
  ])('is refused: %s', async (message, bytes) => {
    await expect(readWhole(bytes, { wanted })).rejects.toThrow(message);
    await expect(asFile(bytes)).rejects.toThrow(message);
  });

  test('gives its records or a clear error after a mutation', async () => {
    const holds = async (at, byte) => {
      const bytes = archive({ 'a.csv': CSV });
      bytes[4 + (at % (bytes.length - 4))] = byte;
      const outcome = await readWhole(bytes, { wanted }).catch((error) => error);
      expect(outcome instanceof Error ? outcome.name : outcome.values.join()).toMatch(/^(EdqCheckError|1,)$/);
    };
    await fc.assert(fc.asyncProperty(fc.nat(), fc.nat(255), holds), { seed: 1, numRuns: 200 });
  });

  test('is read when it is named, and only mentioned in a folder', async () => {
    const rules = workbook({ Checks: [['Check Name', 'Check Type']], ...RULES });
    const path = folder({ 'r.xlsx': rules, 'in/a.csv': 'id\n1\n', 'in/b.zip': archive({ 'b.csv': CSV }) });
    const [whole, named] = await Promise.all(
      ['in', 'in/b.zip'].map((input) => cli(['-r', 'r.xlsx', input], path)),
    );
    expect([whole.exit, named.exit]).toEqual([0, 1]);
    expect(whole.stdout + whole.stderr).toContain('b.zip');
    expect(named.stdout + named.stderr).toContain('"b.csv" in a zip archive');
  });
});

describe('a web page', () => {
  const table = '<table border=1>\r\n<tr><td>id</td></tr></table>';
  test.each([
    table,
    `\uFEFF\r\n<html xmlns:x="urn:schemas-microsoft-com:office:excel">${table}`,
    `<!-- saved from a portal -->\n<!DOCTYPE HTML>${table}`,
    '<?xml version="1.0"?>\n<!DOCTYPE html><html>',
    '<meta http-equiv="Content-Type" content="text/html">',
    '<head><META charset=utf-8></head>',
    '<style> .text { mso-number-format:\\@; } </style>',
    `<div>\r\n\t${table}</div>`,
    `Statement of account<br>${table}`,
    'MIME-Version: 1.0\r\nX-Document-Type: Worksheet\r\n',
    'From: <Saved by Blink>\nSubject: a\n b\nContent-Type: multipart/related;\n\tboundary="b"\n',
  ])('is called so: %j', async (text) => {
    for (const bytes of [Buffer.from(text), Buffer.from(`\uFEFF${text}`, 'utf16le')])
      await expect(readWhole(bytes)).rejects.toThrow('is a web page');
  });

  test.each([
    '<DATE>,<TIME>,id\n1,2,3\n',
    '<head>,<body>,id\n1,2,3\n',
    'id,page\n3,<table><tr><td>\n',
    '{"id":3,"page":"<table><tr>"}\n',
    'Subject: sales\nid,a\n3,4\n',
  ])('is not seen in %j', async (text) => {
    expect((await readWhole(text, { wanted })).values).toEqual([['3']]);
  });
});
