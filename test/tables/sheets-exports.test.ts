import XLSX from '@e965/xlsx';
import ExcelJS from 'exceljs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readAndCopy, readWhole } from '../support/tables.js';
import { rawXlsx, savedBook } from '../support/workbooks.js';

const wanted = ['name', 'amount'];
const [HEADER, ASH, ELM] = [wanted, ['Ash', 1], ['Elm', 2]];
const codes = ({ warnings }) => warnings.map(({ code }) => code);

function merged(rows: unknown[][], ranges: string[], bookType: XLSX.BookType = 'xlsx'): Buffer {
  const sheet = { ...XLSX.utils.aoa_to_sheet(rows), '!merges': ranges.map(XLSX.utils.decode_range) };
  return XLSX.write({ SheetNames: ['Data'], Sheets: { Data: sheet } }, { type: 'buffer', bookType });
}

describe('rows that are no records', () => {
  test.each([
    ['units', [HEADER, ['text', 'EUR'], ASH], { skipAfterHeader: 1 }, [3], []],
    ['an empty row, which counts', [HEADER, [], ASH], { skipAfterHeader: 1 }, [3], []],
    ['a footer', [HEADER, ASH, ELM, [], ['Total', 3], [' ']], { footerRows: 2 }, [2, 3], []],
    ['dashes', [HEADER, ['----', '------'], ASH], {}, [3], ['not-records']],
    ['dashes as values', [HEADER, ['-', '-'], ASH, ['----', '------']], {}, [2, 3, 4], []],
    [
      'a count',
      [HEADER, ASH, [], ['(1 row affected)'], ['Completion time: 2024-01-01T10:00']],
      {},
      [2],
      ['not-records'],
    ],
    ['a count among records', [HEADER, ['(1 row affected)'], ASH], {}, [2, 3], []],
    [
      'joined results',
      [HEADER, ASH, ['(1 row)'], HEADER, ['----', '----'], ELM],
      {},
      [2, 6],
      ['not-records'],
    ],
    [
      'one column',
      [['name'], ['----'], ['Ash'], [], ['name'], [], ['(3 rows)']],
      { wanted: ['name'] },
      [3, 4, 5],
      ['not-records'],
    ],
    [
      'numbers as headings',
      [
        [0, 1],
        [0, 1],
        [1, 0],
      ],
      { wanted: ['0'] },
      [2, 3],
      [],
    ],
    ['no header', [ASH, ASH, ['(2 rows)']], { wanted: ['#1'], header: false }, [1, 2], ['not-records']],
  ])('%s', async (_, rows, options, lines, warnings) => {
    const table = await readWhole(savedBook({ Data: rows }), { wanted, ...options });
    expect([table.lines, codes(table)]).toEqual([lines, warnings]);
  });

  test('are not copied', async () => {
    const bytes = savedBook({ Data: [HEADER, ['----', '----'], ASH, HEADER, ELM, ['Total', 3]] });
    expect(String((await readAndCopy(bytes, { wanted, footerRows: 1 })).copy)).toBe(
      'name,amount\r\nAsh,1\r\nElm,2\r\n',
    );
  });

  test.each([
    ['of the data', 'A1', HEADER, [ASH, ELM], [2, 3], ['totals-row']],
    ['of a table beside the data', 'D1', ['kind', 'sum'], [ASH], [2, 3], []],
  ])('the totals %s', async (_, ref, names, rows, lines, warnings) => {
    const book = new ExcelJS.Workbook();
    const sheet = book.addWorksheet('Data');
    sheet.addRows([HEADER, ASH, ELM]);
    sheet.addTable({ name: 'T', ref, totalsRow: true, columns: names.map((name) => ({ name })), rows });
    const table = await readWhole(Buffer.from(await book.xlsx.writeBuffer()), { wanted });
    expect([table.lines, codes(table)]).toEqual([lines, warnings]);
  });
});

test.each([
  [/line 3, with the columns in another order/, [HEADER, ASH, ['amount', 'name']], {}],
  [/whole lines in one cell: row 1 .*","/, [['name,amount'], ['Ash,1']], {}],
  [/whole lines in one cell: row 2 .*";"/, [['Title'], ['"name";"amount"'], ['Ash;1', 5]], {}],
  [/whole lines in one cell/, [['Ash|1'], ['Elm|2']], { wanted: ['#2'], header: false }],
  [/no column "amount"/, [['Sorted by date, name'], ['name', 'sum'], ASH], {}],
  [/--quote is for delimited text/, [HEADER], { quote: 'single' }],
  [/--records is for JSON/, [HEADER], { records: 'data' }],
])('a sheet is refused: %s', async (message, rows, options) => {
  await expect(readWhole(savedBook({ Data: rows }), { wanted, ...options })).rejects.toThrow(message);
});

describe('a header of two rows', () => {
  const rows = [
    ['name', 'Money'],
    [null, 'amount', 'unit'],
    ['Ash', 1, 'EUR'],
  ];
  const ranges = ['A1:A2', 'B1:C1'];

  test.each([
    ['xlsx', wanted, {}, 'name,amount,unit'],
    ['biff8', wanted, {}, 'name,amount,unit'],
    ['ods', wanted, {}, 'name,amount,unit'],
    ['xlml', wanted, {}, 'name,amount,unit'],
    ['xlsx', ['name'], {}, 'name,amount,unit'],
    ['xlsx', wanted, { headerRow: 2 }, 'name,amount,unit'],
    ['xlsx', ['Money amount'], { headerRow: '1-2' }, 'name,Money amount,Money unit'],
  ])('in %s, for %j with %j', async (form, names, options, header) => {
    const table = await readAndCopy(merged(rows, ranges, form), { wanted: names, ...options });
    expect([String(table.copy), codes(table)]).toEqual([`${header}\r\nAsh,1,EUR\r\n`, []]);
  });

  test.each([
    ['units below', [HEADER, [null, 'EUR'], ASH], ['A1:A2'], {}, [3]],
    ['a record below', [HEADER, [null, 5], ASH], ['A1:A2'], {}, [2, 3]],
    [
      'a label beside it',
      [
        ['Trees', ...HEADER],
        [null, 'Ash', 'x'],
      ],
      ['A1:A2'],
      {},
      [2],
    ],
    ['one column', [['name'], [], ['Ash']], ['A1:A2'], { wanted: ['name'] }, [3]],
    [
      'an empty lower row',
      [HEADER, [], ASH],
      ['A1:A2', 'B1:B2'],
      { headerRow: '1-2', skipAfterHeader: 1 },
      [],
    ],
    ['both rows again', [...rows, ...rows], ranges, {}, [3, 6]],
  ])('with %s', async (_, cells, merges, options, lines) => {
    expect((await readWhole(merged(cells, merges), { wanted, ...options })).lines).toEqual(lines);
  });
});

test.each([
  ['as many columns', [['Oak', 3, 'x']], 1],
  ['an empty column', [['Oak', null, 'x']], 1],
  ['most of the headings', [['Title'], ['Name', 'unit', 'a', 'b']], 1],
  ['notes', [['Exported on Monday'], ['name', 'of the tree']], 0],
  ['only blanks', [[' ', ' ', ' ']], 0],
])('another sheet with %s', async (_, rows, count) => {
  const { warnings } = await readWhole(savedBook({ Data: [[...HEADER, 'unit'], ASH], More: rows }), {
    wanted,
  });
  expect(warnings).toMatchObject(
    Array(count).fill({ code: 'unread-sheet', message: expect.stringContaining('"More"') }),
  );
});

test.each([
  ['an optional column that is never filled', [[1, 'Ash', 5]], [[2, 'Unknown', 500]], 1],
  ['an optional column that is always filled', [[1, 'Ash', 5, 'x']], [[2, 'Unknown', 500]], 1],
  ['two empty columns, under a title', [[1, 'Ash', 5, 'x']], [['Continued'], [2, 'Unknown']], 1],
  [
    'words for figures',
    [
      [1, 'Ash', 5],
      [2, 'Elm', 6, 'x'],
    ],
    [['three', 'Oak', 'many']],
    1,
  ],
  ['a total', [[1, 'Ash', 5]], [['Total', 5]], 0],
  ['a lone figure', [[1, 'Ash', 5]], [[2024]], 0],
])('a sheet narrower than the header, with %s', async (_, records, rows, count) => {
  const book = savedBook({ Data: [['id', 'name', 'amount', 'note'], ...records], More: rows });
  expect((await readWhole(book, { wanted: ['name', 'amount'] })).warnings).toMatchObject(
    Array(count).fill({ code: 'unread-sheet', message: expect.stringContaining('"More"') }),
  );
});

const excelXml = (rows: string, encoding = 'UTF-8') =>
  iconv.encode(
    `<?xml version="1.0" encoding="${encoding}"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">` +
      `<Worksheet ss:Name="S"><Table>${rows}</Table></Worksheet></Workbook>`,
    encoding,
  );
const cell = (type: string, text: string) => `<Cell><Data ss:Type="${type}">${text}</Data></Cell>`;

describe('Excel 2003 XML', () => {
  test('gives the text that xlsx would', async () => {
    const cases = [
      ...['Number', 'Boolean', 'DateTime', 'String'].map((type) => [cell(type, ''), '']),
      [cell('Number', ' '), ''],
      [cell('Number', ' 1.50 '), '1.5'],
      [cell('Number', '1,5'), '1,5'],
      [cell('Number', '0x10'), '0x10'],
      [cell('Number', '<![CDATA[7]]>'), '7'],
      [cell('Boolean', ' 1 '), 'TRUE'],
      [cell('Boolean', 'maybe'), 'maybe'],
      [cell('DateTime', '2021-03-04T00:00:00.000'), '2021-03-04'],
      [cell('DateTime', '2021-03-04'), '2021-03-04'],
      [cell('DateTime', '2021-03-04T05:06:07'), '2021-03-04T05:06:07'],
      [cell('DateTime', '0000-00-00T00:00:00'), '0000-00-00T00:00:00'],
      [cell('DateTime', '2021-02-30T00:00:00'), '2021-02-30T00:00:00'],
      [cell('Error', '#SPILL!'), '#SPILL!'],
      [cell('String', '<![CDATA[a <b>&amp; <!-- c --></Data>]]>'), 'a <b>&amp; <!-- c --></Data>'],
      [cell('String', 'a<![CDATA[]]]]><![CDATA[>]]>b'), 'a]]>b'],
      [cell('String', 'a <B>b</B> <Font>&lt;c&gt;</Font>'), 'a b <c>'],
      [cell('String', ' R & D&#10;&#128512;'), ' R & D\n😀'],
      ["<Cell><Data ss:Type = 'Number'>1.0</Data></Cell>", '1'],
      ['<Cell><Data ss:Type="Number"/></Cell>', ''],
      ['<Cell><Data ss:Type="String">a</Data><Comment><Data>note</Data></Comment></Cell>', 'a'],
      ['<Cell ss:Formula="=1>0"><Data ss:Type="Boolean">1</Data></Cell>', 'TRUE'],
    ];
    const rows = cases.map(([xml]) => `<Row>${xml}${cell('Number', '1')}</Row>`).join('');
    const { values } = await readWhole(excelXml(rows), { wanted: ['#1'], header: false });
    expect(values.flat()).toEqual(cases.map(([, text]) => text));
  });

  test.each(['UTF-16', 'UTF-16BE', 'windows-1252'])('is read in %s', async (encoding) => {
    const bytes = excelXml(`<Row>${cell('String', 'Köln €')}</Row>`, encoding);
    expect((await readWhole(bytes, { wanted: ['#1'], header: false })).values).toEqual([['Köln €']]);
  });
});

describe('two of one address', () => {
  const [one, value] = [cell('Number', '1'), '<c><v>1</v></c>'];
  test.each([
    ['rows with the number 2', rawXlsx(`<row r="2">${value}</row><row r="2">${value}</row>`)],
    ['rows with the number 2', rawXlsx(`<row/><row>${value}</row><row r="1"/><row>${value}</row>`)],
    ['cells at A1', rawXlsx(`<row r="1">${value}<c t="n" r="A1"><v>2</v></c></row>`)],
    ['rows with the number 1', excelXml(`<Row>${one}</Row><Row ss:Index="1">${one}</Row>`)],
    ['cells at A1', excelXml(`<Row>${one}${one.replace('<Cell', '<Cell ss:Index="1"')}</Row>`)],
  ])('are refused: %s (%#)', async (words, bytes) => {
    await expect(readWhole(bytes)).rejects.toThrow(`two ${words}`);
  });

  test('do no harm when one is empty', async () => {
    const bytes = rawXlsx(
      `<row r="2">${value}</row><row r="2"><c r="A2" s="1"/></row><row r="1">${value}</row>`,
    );
    expect((await readWhole(bytes, { header: false })).lines).toEqual([1, 2]);
  });
});
