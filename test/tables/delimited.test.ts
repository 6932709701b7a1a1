import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { run, stream } from '../support/rules.js';
import { readBack, showing } from '../support/values.js';

const MIB = 1024 * 1024;
const BAD = '@structure';
const read = async (content, options = {}) => readBack(await showing('a', 'b'), stream(content), options);
const flat = (records) => records.map((record) => (record === BAD ? BAD : record.join('/')));

describe('records', () => {
  test.each([
    ['plain', 'a,b\n007,NA\n', ['007/NA'], [2], []],
    ['no last line end', 'a,b\n1,2', ['1/2'], [2], []],
    ['mixed line ends', 'a,b\r1,2\r\n3,4\n5,6\r', ['1/2', '3/4', '5/6'], [2, 3, 4], []],
    ['quotes', 'a,b\n"x,""y""",""\n', ['x,"y"/'], [2], []],
    ['a quote inside a field', 'a,b\n5" nail, "x"\n', ['5" nail/ "x"'], [2], ['doubtful-quotes']],
    ['quoted line breaks', 'a,b\n"1\r\n2\r3\n4",x\n5,6\n', ['1\r\n2\r3\n4/x', '5/6'], [2, 6], []],
    ['an unclosed quote', 'a,b\n"1,2\n3,4\n', [BAD, '3/4'], [2, 3], []],
    ['text after a closing quote', 'a,b\n"1"x,2\n3,"4"\n', [BAD, '3/4'], [2, 3], []],
    ['a quote that opens on a later line', 'a,b\n"1\n2","x\n3,4\n', [BAD, '3/4'], [3, 4], []],
    ['a lone quote at the end', 'a,b\n1,2\n"', ['1/2', BAD], [2, 3], ['likely-footer']],
    ['two stray quotes', 'a,b\n"1,2\n3",4\n', ['1,2\n3/4'], [2], ['records-inside-quotes']],
    ['empty rows', 'a,b\n\n,\n \n"",""\n1,2\n\n\x1a', ['1/2'], [6], []],
    ['a short record', 'a,b\n1\n', ['1/'], [2], ['short-records']],
    ['a long record', 'a,b\n1,2,3\n1,2,,""\n', [BAD, '1/2'], [2, 3], []],
    ['semicolons', 'a;b\n1,5;2,5\n', ['1,5/2,5'], [2], []],
    ['tabs', 'a\tb\n1\t\n', ['1/'], [2], []],
    ['bars', 'a|b\n1|2\n', ['1/2'], [2], []],
    ['a sep line', 'sep=:\r\na:b\r\n1:2\r\n', ['1/2'], [3], []],
    ['a title', 'Export; Q3\n"Odd\n\nx,A_,"B "\n0,1,2\n', ['1/2'], [5], []],
    ['a long title', `${'note\n'.repeat(200)}a,b\n1,2\n`, ['1/2'], [202], []],
    ['records above the header', 'x,y\n1,2\na,b\n3,4\n', ['3/4'], [4], ['rows-above-header']],
    ['an exact name beside a loose one', 'A,a,b,x,x\n0,1,2,3,4\n', ['1/2'], [2], []],
    ['a header alone', 'a,b', [], [], ['no-records']],
  ])('%s', async (_, text, records, lines, warnings) => {
    const result = await read(text);
    expect([flat(result.records), result.lines, result.warnings]).toEqual([records, lines, warnings]);
  });

  test('in a one-column file, an empty line is a blank value unless no record follows', async () => {
    const { records } = await readBack(await showing('a'), stream('a\n\n1\n\r\n \n2\n""\n\n\n'));
    expect(flat(records)).toEqual(['', '1', '', ' ', '2', '']);
  });

  test.each([
    ['1;2\n3;4\n', { header: false }, ['1/2', '3/4']],
    ['1\n2,3\n4,5\n', { header: false }, ['1/', '2/3', '4/5']],
    ['x,y\n1,2\n', {}, ['1/2']],
    ['t,u\nx,y\n1,2\n', { headerRow: 2 }, ['1/2']],
    ['1,5;2,5\n', { header: false, delimiter: 'semicolon' }, ['1,5/2,5']],
  ])('columns by position in %j with %j', async (text, options, records) => {
    expect(flat((await read(text, { map: { a: '#1', b: '#2' }, ...options })).records)).toEqual(records);
  });

  test('a stray quote costs one record, however far the next quote is', async () => {
    const text = `a,b\n"1,2\n${`3,${'4'.repeat(MIB)}\n`.repeat(20)}`;
    const { summary } = await run(await showing('a'), stream(text));
    expect([summary.records, summary.findings.byCode[BAD]]).toEqual([21, 1]);
  });
});

describe('encodings', () => {
  const text = 'a,b\r\nZoë,Köln €\r\n';
  test.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])('%s with a mark', async (name) => {
    const result = await read(iconv.encode(text, name, { addBOM: true }), { encoding: 'windows-1250' });
    expect([flat(result.records), result.warnings]).toEqual([['Zoë/Köln €'], []]);
  });

  test.each([
    ['utf-16le', []],
    ['utf-16be', []],
    ['windows-1252', ['encoding-guessed']],
  ])('%s without a mark', async (name, warnings) => {
    const result = await read(gzipSync(iconv.encode(text, name)));
    expect([flat(result.records), result.warnings]).toEqual([['Zoë/Köln €'], warnings]);
  });

  test.each([
    ['windows-1250', 'Łódź,Wałęsa\nGdańsk,Białystok'],
    ['windows-1251', 'Москва,Иванов\nНовосибирск,Петрова'],
    ['cp850', 'Müller,Köln\nGarçon,Besançon'],
    ['shift_jis', '東京都,やまだ たろう\n大阪府,すずき はなこ'],
  ])('%s is suggested, and read when named', async (encoding, rows) => {
    const bytes = iconv.encode(`a,b\n${rows}\n`, encoding);
    expect((await read(bytes)).summary.warnings[0].message).toContain(`--encoding ${encoding}`);
    expect((await read(bytes, { encoding })).records.join('\n')).toBe(rows);
  });

  test('no other code page is suggested for Western text', async () => {
    const { summary } = await read(iconv.encode('a,b\nZoë,Köln\nO’Brien,£5 São João\n', 'windows-1252'));
    expect(summary.warnings[0].message).not.toContain('more like');
  });

  test('a bar inside a Shift JIS character is no delimiter', async () => {
    const { records } = await read(iconv.encode('a|b\nポ|鋼\n', 'shift_jis'), { encoding: 'shift_jis' });
    expect(records).toEqual([['ポ', '鋼']]);
  });

  test('Windows-1252 is noticed when its first byte comes late', async () => {
    const { records, warnings } = await readBack(
      await showing('a'),
      stream('a,b\n', ...Array(3).fill(`x,${'b'.repeat(MIB)}\n`), Buffer.from('Zo\xeb,x\n', 'latin1')),
    );
    expect([records.at(-1), warnings]).toEqual([['Zoë'], ['encoding-guessed']]);
  });

  test.each([
    ['UTF-8', Buffer.concat([Buffer.from('a,b\nx,'), Buffer.from([0xff, 0xfe]), Buffer.from('\né,2\n')])],
    ['UTF-16', Buffer.from('\uFEFFa,b\nx,\uD800\né,2\n', 'utf16le')],
  ])('bad bytes in %s spoil only their record', async (_, bytes) => {
    expect(flat((await read(bytes)).records)).toEqual([BAD, 'é/2']);
  });
});

test.each([
  ['nothing', '', {}, 'empty-input', 'empty'],
  ['only a mark and empty lines', '\uFEFF\r\n\r\n', {}, 'empty-input', 'empty'],
  ['two candidates', 'a,B,b_\n1,2,3\n', {}, 'unbound-attributes', '--map b="#2" or --map b="#3"'],
  ['a missing column', 'Title\na;bb;c\n1;2;3\n', {}, 'unbound-attributes', '"a", "bb", "c"'],
  [
    'a position beyond the header',
    'a,b\n1,2\n1,2,3\n1,2\n',
    { map: { a: '#1', b: '#3' } },
    'unbound-attributes',
    '#3',
  ],
  ['two delimiters', '1,5;2\n3,5;4\n', { map: { a: '#1', b: '#2' } }, 'ambiguous-delimiter', '--delimiter'],
  ['a header row past the end', 'a,b\n', { headerRow: 5 }, 'no-header', '--header-row'],
  ['an unknown encoding', 'a,b\n', { encoding: 'base64' }, 'unknown-encoding', '--encoding'],
  ['a bad delimiter', 'a,b\n', { delimiter: '"' }, 'bad-option', '--delimiter'],
  ['a PDF', '%PDF-1.7\n', {}, 'not-a-table', 'PDF'],
  ['a cut-short gzip', gzipSync('a,b\n1,2\n').subarray(0, 20), {}, 'damaged-gzip', 'gzip'],
  ['a huge record', `a,b\n1,${'x'.repeat(16 * MIB)}\n`, {}, 'record-too-large', '16 MiB'],
  ['a huge quoted record', `a,b\n1,"${'x'.repeat(17 * MIB)}"\n`, {}, 'record-too-large', '16 MiB'],
  ['no line break at all', 'x'.repeat(18 * MIB), {}, 'record-too-large', '16 MiB'],
  ['too many columns', `a,b${',c'.repeat(16_383)}\n`, {}, 'too-many-columns', '16,384'],
])('%s is refused', async (_, content, options, code, words) => {
  await expect(read(content, options)).rejects.toMatchObject({
    code,
    message: expect.stringContaining(words),
  });
});

test('a record and a header at the limits are read', async () => {
  const rules = await showing('a');
  expect((await run(rules, stream(`a,b\n1,${'x'.repeat(16 * MIB - 2)}\r\n2,3`))).brief).toEqual([
    '1:1',
    '2:1',
  ]);
  expect((await run(rules, stream(`a${',c'.repeat(16_383)}\n1\n`))).brief).toEqual(['1:1']);
});
