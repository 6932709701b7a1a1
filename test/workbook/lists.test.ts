import { symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { loadRules } from 'edq-check';
import ExcelJS from 'exceljs';
import { expect, test } from 'vitest';
import { folder } from '../support/cli.js';
import { load, workbook } from '../support/rules.js';
import { ERROR_CELL, expectDiagnostics, expectFaults, passing, RULES, withCheck } from './support.js';

const column = (...cells) => cells.map((cell) => [cell]);
const fromSheet = (option, rows, name = 'Colours') => ({ ...withCheck('List', '', option), [name]: rows });
const fromReference = (option) => withCheck('List', '', '', option);
const TABLE = [['Our colours'], ['Id', 'Name'], [1, 'red'], [2], [3, 'é']];
const SAMPLES = ['Colours', 'Value', 'Name', 'red', 'é', '1'];

// prettier-ignore
const LISTS = [
  ['no header', fromSheet('colours ', column('red', null, 'e\u0301', 'tan')), {}],
  ['its name as header', fromSheet('Colours', column('Colours', 'red', 'é')), {}],
  ['a usual header', fromSheet('Colours', column('Value', 'red', 'é')), {}],
  ['an empty column A', fromSheet('Colours', [[null, 'red', 1], [null, 'é'], [null, 'tan']]), {}],
  ['a named column', fromSheet('Colours!name', TABLE), {}],
  ['a quoted sheet name', fromSheet("'Look out!'!Name", TABLE, 'Look out!'), {}],
  ['a sheet named nearly like Settings', fromSheet('Setting', column('Value', 'red', 'é'), 'Setting'), {}],
  ['a CSV file', fromReference('colours'), { 'Colours.CSV': 'Colour\nred\n\né\n' }],
  ['a column of a CSV file', fromReference('colours!Name'), { 'colours.csv': 'Id;Name\n1;red\n2;é\n' }],
  ['a text file', fromReference('colours.txt'), { 'colours.txt': '\ufeffred\r\n\r\né', 'colours.csv': 'Value\n1' }],
  ['a workbook', fromReference('colours'), { 'colours.xlsx': workbook({ Notes: column('a', 1), Colours: column('Name', 'red', 'é') }) }],
  ['a column of a workbook', fromReference('colours!Name'), { 'colours.xlsx': workbook({ Notes: column('a'), Data: TABLE }) }],
  ['options that add up', { ...withCheck('List', 'red', 'More', 'colours'), More: column('x') }, { 'colours.txt': 'é' }],
] as const;

test.each(LISTS)('a list is read from %s', async (_, sheets, files) => {
  const loaded = await load(sheets, files);
  expect(loaded.warnings).toEqual([]);
  expect(await passing(loaded, SAMPLES)).toEqual(['red', 'é']);
});

test('options and entries keep their spaces and commas', async () => {
  const characters = await load({ ...withCheck('Character', 'a,', 'More'), More: column('b', ' ') });
  expect(await passing(characters, ['a, b', 'c'])).toEqual(['a, b']);
  expect(await passing(await load(withCheck('List', 'a,b ')), ['a', 'a,b', 'a,b '])).toEqual(['a,b ']);
});

// prettier-ignore
const FAULTS = [
  [fromSheet('Colors', TABLE), {}, ['unknown-sheet', 'Checks!D2', 'mean "Colours"']],
  [fromSheet('Colours!Nmae', TABLE), {}, ['unknown-list-column', 'Checks!D2', 'mean "Name"']],
  [fromSheet('Colours!Name', [['Name', 'Name'], [1, 2]]), {}, ['ambiguous-list', 'Checks!D2', 'Colours!A1 or Colours!B1']],
  [fromSheet('Colours', column('Value')), {}, ['empty-list', 'Checks!D2']],
  [fromSheet('Colours', column(ERROR_CELL)), {}, ['error-cell', 'Colours!A1']],
  [{ ...withCheck('Regex', '', 'P'), P: column('a', '(') }, {}, ['bad-pattern', 'P!A2']],
  [withCheck('Regex', '', '', 'p'), { 'p.txt': 'a\n\n(' }, ['bad-pattern', 'p.txt:3']],
  [fromReference('colors'), { 'colours.txt': 'a' }, ['unknown-reference', 'Checks!E2', 'mean "colours"', '--ref']],
  [fromReference('rules'), {}, ['unknown-reference', 'Checks!E2']],
  [fromReference('c'), { 'c.csv': 'Title\nCode,Name\na,b\n' }, ['unreadable-row', 'c.csv:2', '"c!Code"']],
  [fromReference('c'), { 'c.csv': '' }, ['empty-list', 'Checks!E2']],
  [fromReference('c'), { 'c.csv': 'Code,Name\na,b\n"c,d\n' }, ['unreadable-row', 'c.csv:3']],
  [fromReference('c'), { 'c.xlsx': workbook({ S: column('Code', ERROR_CELL) }) }, ['error-cell', 'c.xlsx!A2']],
  [fromReference('c'), { 'c.xlsx': 'PK\x03\x04' }, ['unreadable-file', 'Checks!E2', 'damaged']],
] as const;

test.each(FAULTS.map(([sheets, files, fault]) => ({ sheets, files, fault })))(
  'a list can have the fault $fault',
  ({ sheets, files, fault }) => expectFaults(load(sheets, files), [fault]),
);

// prettier-ignore
const GUESSES = [
  [fromSheet('Colours', column('Allowed', 'a', 'b')), {}, ['entry-like-heading', 'Colours!A1', '"Colours!Allowed"']],
  [fromSheet('Colours!red', TABLE), {}, ['header-like-entry', 'Colours!B3']],
  [fromReference('c'), { 'c.csv': 'GB\nUS\nFR\n' }, ['header-like-entry', 'c.csv!A1', '"c!GB"']],
  [fromReference('c'), { 'c.csv': '17\n2.5\n' }, ['header-like-entry', 'c.csv!A1']],
  [fromReference('c'), { 'c.csv': 'France\nSpain\nSan Marino\n' }, ['header-like-entry', 'c.csv!A1']],
  [fromReference('c'), { 'c.csv': 'Value\na', 'c.txt': 'b' }, ['ambiguous-list', 'Checks!E2', '"c.txt"']],
  [fromReference('c'), { 'c.xlsx': workbook({ A: column('Code', 1), B: column('Code', 2) }) }, ['ambiguous-list', 'Checks!E2']],
] as const;

test.each(GUESSES.map(([sheets, files, warning]) => ({ sheets, files, warning })))(
  'a guess is visible as $warning',
  async ({ sheets, files, warning }) => {
    expectDiagnostics((await load(sheets, files)).warnings, [warning]);
  },
);

test('a bold first entry draws a warning', async () => {
  const book = new ExcelJS.Workbook();
  for (const [name, rows] of Object.entries(fromSheet('Colours', column('Shade', 'red'))))
    book.addWorksheet(name).addRows(rows);
  book.getWorksheet('Colours').getCell('A1').font = { bold: true };
  const path = folder({ 'r.xlsx': Buffer.from(await book.xlsx.writeBuffer()) });
  expectDiagnostics((await loadRules(join(path, 'r.xlsx'))).warnings, [['entry-like-heading', 'Colours!A1']]);
});

test('given reference data outranks a file beside the rules', async () => {
  const given = join(folder({ 'other.json': '[{"Code":"red"}]' }), 'other.json');
  const loaded = await load(
    fromReference('colours'),
    { 'colours.txt': '1' },
    { refs: { COLOURS: given, colour: given } },
  );
  expect(await passing(loaded, SAMPLES)).toEqual(['red']);
  expectDiagnostics(loaded.warnings, [['unused-reference', null, '"colour"', 'mean "colours"']]);
});

test('a missing file of reference data matters only when it is used', async () => {
  const options = { refs: { c: join(folder(), 'gone.csv') } };
  await expectFaults(load(fromReference('c'), {}, options), [['unreadable-file', 'Checks!E2', 'gone.csv']]);
  expect((await load({ ...fromReference('c'), Rules: RULES }, {}, options)).warnings).toHaveLength(1);
});

test('a script is found by name', async () => {
  const loaded = await load(withCheck('Script Check', 'Is-Red '), {
    'scripts/is-red.js': "return value === 'red';",
  });
  expect(await passing(loaded, SAMPLES)).toEqual(['red']);
});

test('no name reaches a file outside the folder of the rules', async () => {
  const outside = folder({ 'list.txt': 'red', 'code.js': 'true' });
  const relative = `../${basename(outside)}`;
  for (const name of [`${relative}/list`, join(outside, 'list.txt')]) {
    await expectFaults(load(fromReference(name)), [['unknown-reference', 'Checks!E2']]);
  }
  await expectFaults(load(withCheck('Script', `../${relative}/code.js`), { 'scripts/a.js': '' }), [
    ['bad-script', 'Checks!C2'],
  ]);
  const path = folder({
    'a.xlsx': workbook(fromReference('list')),
    'b.xlsx': workbook(withCheck('Script', 'code')),
  });
  symlinkSync(join(outside, 'list.txt'), join(path, 'list.txt'));
  symlinkSync(outside, join(path, 'scripts'));
  await expectFaults(loadRules(join(path, 'a.xlsx')), [
    ['unreadable-file', 'Checks!E2', 'within the folder'],
  ]);
  await expectFaults(loadRules(join(path, 'b.xlsx')), [
    ['unreadable-file', 'Checks!C2', 'within the folder'],
  ]);
});
