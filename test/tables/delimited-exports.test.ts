import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { everything } from '../engines/compare.js';
import { folder } from '../support/cli.js';
import { checkRow, load, ruleRow, run, stream } from '../support/rules.js';
import { readBack, showing } from '../support/values.js';

const BAD = '@structure';
const NOT = ['not-records'];
const flat = (records) => records.map((record) => (record === BAD ? BAD : record.join('/')));
const read = async (content, options = {}) => readBack(await showing('a', 'b'), stream(content), options);

describe.each(['interpreter', 'scanner', 'duckdb'])('on the engine %s', (engine) => {
  test.each([
    ['a space after each comma', 'a, b\n1, "Ash, Jr"\n2,  x\n3,4\n', {}, ['1/Ash, Jr', '2/ x', '3/4'], []],
    ['quotes and a space', '"a", "b"\n"1", ""\n', {}, ['1/'], []],
    ['a space after each semicolon', 'a; b\n1; ""\n', {}, ['1/'], []],
    ['a space after only some commas', 'a,b, c\n1, 2, 3\n', {}, ['1/ 2'], []],
    ['single quotes', "'a','b'\n'1',''\n'O''Hara','x,\"y'\n", {}, ['1/', 'O\'Hara/x,"y'], []],
    ['single quotes and a space', "'a', 'b'\n'1', ''\n", {}, ['1/'], []],
    ['single quotes below a bare header', "a,b\n'1',''\n", {}, ["'1'/''"], ['doubtful-quotes']],
    ['single quotes, when told', "a,b\n'1',''\n", { quote: 'single' }, ['1/'], []],
    [
      'text guarded for Excel',
      'a,b\n="001",=""\n"=""002""",=A1\n="a"&"b",=\n',
      {},
      ['001/', '002/=A1', '="a"&"b"/='],
      [],
    ],
    ['a header guarded for Excel', '="a",="b"\n="1",2\n', {}, ['1/2'], []],
    ['a backslash before a quote', 'a,b\n1,"5\\" nail"\n', {}, [BAD], ['backslash-quotes']],
    ['a backslash, when told', 'a,b\n"c:\\\\","5\\" nail"\n', { quote: 'backslash' }, ['c:\\/5" nail'], []],
    ['a quote that starts a value', 'a\tb\n1\t"Big" Al\n', {}, [BAD], ['quote-in-value']],
    ['no quotes, when told', 'a\tb\n"\t"Big" Al\n', { quote: 'none' }, ['"/"Big" Al'], []],
    ['single quotes in the header alone', `'a','b'\n1,""\n`, {}, ['1/'], []],
    ['both kinds of quote', `'a','b'\n'1',""\n`, {}, ['1/""'], ['doubtful-quotes']],
    ['single quotes beside NULL', "a,b\n1,''\n2,NULL\n", {}, ["1/''", '2/NULL'], ['doubtful-quotes']],
    ['two spaces before a quote', 'a,  b\n1,  ""\n', {}, ['1/ ""'], ['doubtful-quotes']],
    ['two spaces, when told', 'a,  b\n1,  ""\n', { delimiter: ',  ' }, ['1/'], []],
    [
      'a delimiter in guarded text',
      'a,b\n="York, ""N""",\n="open,x\n=",",="',
      {},
      ['York, "N"/', '="open/x', ',/="'],
      [],
    ],
    ['a header with one heading changed', 'a,b,c\n1,2,3\nb,a,d\n', {}, ['1/2', 'b/a'], ['likely-header']],
    ['Ctrl-A', 'a\x01b\n1,5\x01\n', {}, ['1,5/'], []],
    ['several characters', 'a~|~b\n1|2~|~"~|~"\n3~|~\n', { delimiter: '~|~' }, ['1|2/~|~', '3/'], []],
    ['a character outside ASCII', 'a¦b\né¦©\n', { delimiter: '¦' }, ['é/©'], []],
    ['a delimiter by its code', 'a\x1fb\n1\x1f2\n', { delimiter: '\\x1f' }, ['1/2'], []],
    ['Ctrl-Z straight after a value', 'a,b\n1,\x1a', {}, ['1/'], []],
    ['Ctrl-Z after a quote', 'a,b\n1,"2"\x1a\x1a', {}, ['1/2'], []],
    ['sqlcmd', 'a,b\n-,-\n1,2\n\n(1 rows affected)\n', {}, ['1/2'], NOT],
    [
      'Management Studio',
      'a,b\n1,2\n\n(1 row affected)\n\nCompletion time: 2026-01-02T03:04:05.1+01:00\n',
      {},
      ['1/2'],
      NOT,
    ],
    ['Management Studio in German', 'a;b\n1;2\n\n(1 Zeile betroffen)\n', {}, ['1/2'], NOT],
    ['a count with a comma', 'a,b\n1,2\n(1,234 rows affected)\n', {}, ['1/2'], NOT],
    ['psql', 'a|b\n1|2\n(1 row)\n', {}, ['1/2'], NOT],
    [
      'SQL*Plus pages',
      'a,b\n---,---\n1,2\n\na,b\n---,---\n3,4\n\n2 rows selected.\n',
      {},
      ['1/2', '3/4'],
      NOT,
    ],
    ['joined files', '\uFEFF"a","b"\n1,2\n\uFEFF"a","b"\n3,4\n', {}, ['1/2', '3/4'], NOT],
    [
      'a record that spells numbered headings',
      '0,1\n0,1\n1,0\n',
      { map: { a: '0', b: '1' } },
      ['0/1', '1/0'],
      [],
    ],
    ['dashes among the records', 'a,b\n1,2\n-,-\n', {}, ['1/2', '-/-'], []],
    ['a count that is a value', 'a,b\n1,(2 rows affected)\n', {}, ['1/(2 rows affected)'], []],
    [
      'units and a footer',
      'a,b\nkg,m\n1,2\n\nTotal,2\nEnd\n\n',
      { skipAfterHeader: 1, footerRows: 2 },
      ['1/2'],
      [],
    ],
    ['more footer than records', 'a,b\n1,2\n', { footerRows: 5 }, [], ['no-records']],
  ])('%s', async (_, text, options, records, warnings) => {
    const path = join(folder({ 'data.csv': text }), 'data.csv');
    const result = await readBack(await showing('a', 'b'), path, { ...options, engine });
    expect([flat(result.records), result.warnings]).toEqual([records, warnings]);
  });
});

test('one warning names the lines that are no records, and the others keep their lines', async () => {
  const { lines, summary } = await read('a,b\n-,-\n1,2\na,b\n3,4\n\n(2 rows affected)\n');
  expect(lines).toEqual([3, 5]);
  expect(summary.warnings[0].message).toContain('lines 2, 4 and 7');
});

test('a header of two rows is joined, and an upper heading reaches right', async () => {
  const rules = await showing('Money net', 'Money gross', 'id');
  const { records, lines } = await readBack(rules, stream('Title\n\nid,Money,\n,net,gross\n7,1,2\n'), {
    headerRow: '3-4',
  });
  expect([records, lines]).toEqual([[['1', '2', '7']], [5]]);
});

test('with columns by position, a header that looks like a record draws a warning', async () => {
  const { summary } = await read('1,2024-01-02\n2,2024-01-03\n3,2024-01-04\n', { map: { a: '#1', b: '#2' } });
  expect(summary.warnings.map(({ message }) => message).join()).toContain('--no-header');
});

test.each([
  ['a header in another order', 'a,b\n1,2\nb,a\n3,4\n', 'line 3'],
  ['several characters', 'a~|~b\n1~|~2\n', '--delimiter "~|~"'],
  ['another order after Ctrl-Z', 'a,b\n1,2\n\x1ab,a\n3,4\n\x1a', 'line 3'],
  ['padding outside quotes', '"a"  ,"b"\n"1"  ,"2"\n', 'padded with spaces'],
  ['an unusual delimiter', 'a^b\n1^2\n', '--delimiter "^"'],
  ['whole lines in quotes', '"a,b"\n"1,2"\n', 'whole lines in one field'],
  ['columns lined up with spaces', 'a    b\n1    2\n', 'lined up with spaces'],
  ['no header', '1,2\n3,4\n', '--no-header'],
  ['a header past the search', `${'x,y\n'.repeat(1200)}a,b\n1,2\n`, '1,000 rows'],
])('the message for %s names the cause', async (_, text, words) => {
  await expect(read(text)).rejects.toThrow(words);
});

test.each([
  ['plain', ',', {}],
  ['spaced', ', ', {}],
  ['several characters', '~|~', { delimiter: '~|~' }],
])('a long spool, %s, gives the same on every engine and with threads', async (_, delimiter, given) => {
  const rules = await load({
    Rules: [ruleRow(1, 'a', ['Population Check']), ruleRow(2, 'b', ['known'])],
    Checks: [checkRow('known', 'List Check', '001')],
  });
  const rows = Array.from({ length: 200_000 }, (_, row) =>
    row % 30_000 === 0
      ? 'a,b\n---,---'
      : row % 997 === 0
        ? '="",002'
        : `${row},${row % 2 ? '="001"' : '001'}`,
  );
  const path = folder({
    'data.csv': `${rows.join('\n').replaceAll(',', delimiter)}\n(9 rows affected)\nThe end\n\x1a`,
  });
  const options = { ...given, footerRows: 1 };
  const wanted = await everything(rules, path, { ...options, engine: 'interpreter' });
  expect(wanted.results.summary).toMatchObject({ records: 199_993, invalid: 200 });
  for (const how of [
    { engine: 'scanner', threads: 1 },
    { engine: 'scanner', threads: 3 },
    { engine: 'duckdb' },
  ])
    expect(await everything(rules, path, { ...options, ...how })).toEqual({ ...wanted, engine: how.engine });
});

test('reference data is read as the data is', async () => {
  const rules = await load(
    { Rules: [ruleRow(1, 'a', ['known'])], Checks: [checkRow('known', 'Lookup Check', '', '', 'codes')] },
    { 'codes.csv': "'code'\n'x'\n(1 row affected)\n" },
  );
  const { findings } = await run(rules, stream('a\nx\n(1 row affected)\ny\n'));
  expect(findings.map(({ record }) => record)).toEqual([2, 3]);
});
