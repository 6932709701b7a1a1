import { join } from 'node:path';
import { loadRules } from 'edq-check';
import { describe, expect, test } from 'vitest';
import { cli, folder } from '../support/cli.js';
import { readWhole } from '../support/tables.js';
import { rawOds, rawXlsx, savedBook } from '../support/workbooks.js';
import { checks, rules } from '../workbook/support.js';

const read = (bytes, columns = [1]) =>
  readWhole(bytes, { header: false, wanted: columns.map((column) => `#${column}`) });
const firstText = async (bytes) => (await read(bytes)).values[0][0];
const texts = async (bytes, columns) =>
  (await read(bytes, columns)).records.map(({ line, values }) => `${line}:${values.join('|')}`);

/** Rows as raw XML. A cell is text, or else raw XML itself. */
const rawRows = (row, cell) => (rows) =>
  rows
    .map((cells) => row(cells.map((one) => (String(one).startsWith('<') ? one : cell(one))).join('')))
    .join('');
const xlsxRows = rawRows(
  (cells) => `<row>${cells}</row>`,
  (text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`,
);
const odsRows = rawRows(
  (cells) => `<table:table-row>${cells}</table:table-row>`,
  (text) => `<table:table-cell><text:p>${text}</text:p></table:table-cell>`,
);

/** The sheets that make the sheet Data a list. */
const listing = (raw) => ({
  Rules: raw(rules([1, 'v', 'c'])),
  Checks: raw(checks(['c', 'List Check', '', 'Data'])),
});

const lint = async (bytes, ...flags) =>
  (await cli(['lint', '-r', 'book', ...flags], folder({ book: bytes }))).stdout;

async function firstCellStandsOut(bytes) {
  const { warnings } = await loadRules(join(folder({ book: bytes }), 'book'));
  return warnings.some(({ code }) => code === 'entry-like-heading');
}

/** What lint says of a cell that is a list, or else of one that is a formula, tells its kind. */
const SIGNS = {
  error: /error-cell/,
  unsaved: /unsaved-formula/,
  date: /as a date/,
  boolean: /as a truth value/,
  number: /live-formula/,
  empty: /missing-option/,
  text: /^/,
};

async function kindsOf(cells, raw, book) {
  const rows = cells.flatMap((cell, at) => [
    [`l${at}`, 'List Check', cell],
    [`f${at}`, 'Formula', cell],
  ]);
  const sheets = {
    Rules: raw(rules(...rows.map(([name]) => [name, 'v', name]))),
    Checks: raw(checks(...rows)),
  };
  const { faults, warnings } = JSON.parse(await lint(book(sheets), '--json'));
  const said = (line) =>
    JSON.stringify([...faults, ...warnings].filter(({ place }) => place === `Checks!C${line}`));
  return cells.map((_, at) =>
    Object.keys(SIGNS).find((kind) => SIGNS[kind].test(said(2 * at + 2) + said(2 * at + 3))),
  );
}

describe('xlsx', () => {
  test.each([
    [0.15000000000000002, 0, '0.15'],
    [12345678901, 11, '12345678901'],
    [1.5e21, 0, '1500000000000000000000'],
    [-1.5e-7, 0, '-0.00000015'],
    [0.15, 9, '0.15'],
    [7, '000', '007'],
    [-7.5, '000;-000', '-007.5'],
    [12345, '000', '12345'],
    [21345678, '00000\\-0000', '02134-5678'],
    [0, '"TRUE";"TRUE";"FALSE"', 'FALSE'],
    [5, '0.0 "days"', '5'],
    [5, '[Red]#,##0 [$USD]', '5'],
    [44197, 14, '2021-01-01'],
    [44197, 31, '2021-01-01'],
    [44197, '[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy', '2021-01-01'],
    [44197.5, 14, '2021-01-01T12:00:00'],
    [44197, 22, '2021-01-01T00:00:00'],
    [44197.999999999, 14, '2021-01-02'],
    [1, 14, '1900-01-01'],
    [61, 14, '1900-03-01'],
    [0.75, 'h:mm AM/PM', '18:00:00'],
    [0.5 + 0.25 / 86_400, 'mm:ss.00', '12:00:00.250'],
    [1.5, '[h]:mm', '36:00:00'],
    [20210101, 14, '20210101'],
  ])('reads %d in the format %s as %s', async (value, format, text) => {
    const bytes = rawXlsx(`<row r="1"><c r="A1" s="1"><v>${value}</v></c></row>`, { format });
    expect(await firstText(bytes)).toBe(text);
  });

  const strings = '<si/><si><t>second</t></si>';
  const cells = [
    ['><f>1-1</f><v>0</v>', '0', 'number'],
    ['t="b"><f>1=2</f><v>0</v>', 'FALSE', 'boolean'],
    ['t="str"><f>A2</f><v>&amp;lt;é</v>', '&lt;é', 'text'],
    ['t="str"><f>""</f><v></v>', '', 'empty'],
    ['><f>A2</f>', '', 'unsaved'],
    ['><f>A2</f><v/>', '', 'unsaved'],
    ['t="str"><f t="shared" si="0"/>', '', 'unsaved'],
    ['t="e"><v>#SPILL!</v>', '#SPILL!', 'error'],
    ['t="d"><v>2021-03-28T02:30:00</v>', '2021-03-28T02:30:00', 'date'],
    ['t="d"><v>2021-03-28T00:00:00.000Z</v>', '2021-03-28', 'date'],
    ['><v>12 apples</v>', '12 apples', 'text'],
    ['t="inlineStr"><is><t>a_x000D_b_x005F_x000D_&#128512;</t></is>', 'a\rb_x000D_😀', 'text'],
    [
      't="inlineStr"><is><r><t>a </t></r><r><rPr><b/></rPr><t>b</t></r><rPh><t>x</t></rPh></is>',
      'a b',
      'text',
    ],
    ['t="s"><v>1</v>', 'second', 'text'],
  ];

  test.each(cells)('reads <c %s', async (xml, text) => {
    expect(
      await firstText(rawXlsx(`<row r="1"><c r="A1" ${xml}</c><c><v>1</v></c></row>`, { strings })),
    ).toBe(text);
  });

  test('tells the kinds of those cells', async () => {
    const raw = cells.map(([xml]) => `<c ${xml}</c>`);
    expect(await kindsOf(raw, xlsxRows, (others) => rawXlsx('', { strings, others }))).toEqual(
      cells.map(([, , kind]) => kind),
    );
  });

  test('counts rows and cells that have no address', async () => {
    const rows =
      '<row><c/><c><v>1</v></c></row><row/><row hidden="1"><c t="inlineStr"><is><t>r="Z9"</t></is></c><c><v>2</v></c></row>';
    expect(await texts(rawXlsx(rows), [1, 2])).toEqual(['1:|1', '3:r="Z9"|2']);
  });

  test('fills merges down, at no cost for the empty cells', async () => {
    const rows =
      '<row r="1"><c r="A1"><v>1</v></c></row><row r="2"><c r="B2"><v>2</v></c></row><row r="1048576"><c r="XFD1048576"><v>3</v></c></row>';
    const after =
      '<mergeCells><mergeCell ref="A1:A1048575"/></mergeCells><hyperlinks><hyperlink ref="A1:XFD1048576" location="A1"/></hyperlinks>';
    expect(await texts(rawXlsx(rows, { after }), [1, 2, 16_384])).toEqual(['1:1||', '2:|2|', '1048576:||3']);
    expect(await lint(rawXlsx(rows, { after, others: listing(xlsxRows) }))).toContain(
      '2 entries from Data!A1, no header: "1", "1"\n',
    );
  });

  test.each([
    ['', '', false],
    ['s="1"', '', true],
    ['', '<sheetViews><sheetView><pane ySplit="1" state="frozen"/></sheetView></sheetViews>', true],
    ['', '<sheetViews><sheetView><pane xSplit="1" state="frozen"/></sheetView></sheetViews>', false],
  ])('tells whether a first cell stands out: %s%s', async (style, before, expected) => {
    const bytes = rawXlsx(`<row r="1"><c ${style} r="A1"><v>1</v></c></row>`, {
      before,
      others: listing(xlsxRows),
    });
    expect(await firstCellStandsOut(bytes)).toBe(expected);
  });
});

describe('ods', () => {
  const row = (cells, repeats = 1) =>
    `<table:table-row table:number-rows-repeated="${repeats}">${cells}</table:table-row>`;

  const cells = [
    ['office:value-type="date" office:date-value="1850-02-03">', '1850-02-03', 'date'],
    ['office:value-type="time" office:time-value="PT36H05M00S">', '36:05:00', 'date'],
    ['office:value-type="percentage" office:value="0.15"><text:p>15%</text:p>', '0.15', 'number'],
    ['office:value-type="string" calcext:value-type="error"><text:p>Err:502</text:p>', 'Err:502', 'error'],
    ['table:formula="of:=1">', '', 'unsaved'],
    [
      '><office:annotation><text:p>note</text:p></office:annotation><text:p/><text:p>a<text:s text:c="2"/><text:a>b</text:a></text:p>',
      '\na  b',
      'text',
    ],
  ];
  const cell = (xml) => `<table:table-cell ${xml}</table:table-cell>`;

  test.each(cells)('reads a cell with %s', async (xml, text) => {
    expect(await firstText(rawOds(odsRows([[cell(xml), 'x']])))).toBe(text);
  });

  test('tells the kinds of those cells', async () => {
    const raw = cells.map(([xml]) => cell(xml));
    expect(await kindsOf(raw, odsRows, (others) => rawOds('', '', others))).toEqual(
      cells.map(([, , kind]) => kind),
    );
  });

  test('follows column styles and repeats, at no cost for the empty cells', async () => {
    const styles =
      '<number:number-style style:name="N"><number:number number:min-integer-digits="3"/></number:number-style>' +
      '<style:style style:name="c" style:family="table-cell" style:data-style-name="N"><style:text-properties fo:font-weight="bold"/></style:style>';
    const empty = '<table:table-cell table:number-columns-repeated="16384"></table:table-cell>';
    const sevens =
      '<table:table-cell table:number-columns-repeated="2" office:value-type="float" office:value="7"/>';
    const table = `<table:table-column table:default-cell-style-name="c"/>${row(empty, 1_000_000)}${row(sevens, 2)}`;
    expect(await texts(rawOds(table, styles), [1, 2])).toEqual(['1000001:007|7', '1000002:007|7']);
    expect(await firstCellStandsOut(rawOds(table, styles, listing(odsRows)))).toBe(true);
  });

  test('refuses filled repeats that would not fit in memory', async () => {
    const filled =
      '<table:table-cell table:number-columns-repeated="16384" office:value-type="float" office:value="7"/>';
    await expect(read(rawOds(row(filled, 1_048_576)))).rejects.toThrow(/too large.*CSV/);
  });
});

test.each(['xlsx', 'biff8', 'xlsb', 'xlml', 'ods', 'fods'])('%s gives the same text', async (form) => {
  const cells = ['Köln', { t: 'n', v: 7, z: '000' }, 0.1 + 0.2, false, { t: 'n', v: 44197, z: 'yyyy/mm/dd' }];
  expect(await texts(savedBook({ Data: [cells] }, form), [1, 2, 3, 4, 5])).toEqual([
    '1:Köln|007|0.3|FALSE|2021-01-01',
  ]);
});

test.each(['xlsx', 'biff8'])('%s dates follow the 1904 epoch', async (form) => {
  const bytes = savedBook({ Data: [[{ t: 'n', v: 42735, z: 'd/m/yy' }]] }, form, true);
  expect(await firstText(bytes)).toBe('2021-01-01');
});

test('Excel 2003 XML shows a formula with no saved result', async () => {
  const xml = String(savedBook({ Data: [[1]] }, 'xlml')).replace(
    /<Cell.*<\/Cell>/,
    '<Cell ss:Formula="=1"/>',
  );
  expect((await read(xml)).warnings).toMatchObject([{ code: 'unsaved-formulas' }]);
});
