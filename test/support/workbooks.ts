import XLSX from '@e965/xlsx';

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';

export function zip(files: Record<string, string>): Buffer {
  const archive = XLSX.CFB.utils.cfb_new();
  for (const [path, text] of Object.entries(files)) XLSX.CFB.utils.cfb_add(archive, path, Buffer.from(text));
  return XLSX.CFB.write(archive, { fileType: 'zip', type: 'buffer', compression: true });
}

/**
 * An xlsx file from raw XML: the sheet Data, and any `others` by their names.
 * Style 1 is bold and has `format`, a code or a built-in number.
 */
export function rawXlsx(
  rows: string,
  { format = 0 as number | string, strings = '', before = '', after = '', others = {} } = {},
) {
  const each = (make) => ['Data', ...Object.keys(others)].map((name, at) => make(at + 1, name)).join('');
  const part = (name, type) =>
    `<Override PartName="/xl/${name}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  const custom = typeof format === 'string';
  const formats = custom
    ? `<numFmts><numFmt numFmtId="164" formatCode="${format.replaceAll('"', '&quot;')}"/></numFmts>`
    : '';
  return zip({
    '[Content_Types].xml': `<Types xmlns="${PACKAGE}/content-types">${part('workbook', 'sheet.main')}${part('styles', 'styles')}${part('sharedStrings', 'sharedStrings')}${each((n) => part(`worksheets/sheet${n}`, 'worksheet'))}</Types>`,
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${each((n, name) => `<sheet name="${name}" sheetId="${n}" r:id="r${n}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships xmlns="${PACKAGE}/relationships">${each((n) => `<Relationship Id="r${n}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${n}.xml"/>`)}</Relationships>`,
    'xl/styles.xml': `<styleSheet ${MAIN}>${formats}<fonts><font><sz val="11"/></font><font><b/></font></fonts><cellXfs><xf numFmtId="0" fontId="0"/><xf numFmtId="${custom ? 164 : format}" fontId="1"/></cellXfs></styleSheet>`,
    'xl/sharedStrings.xml': `<sst ${MAIN}>${strings}</sst>`,
    'xl/worksheets/sheet1.xml': `<worksheet ${MAIN}><dimension ref="A1"/>${before}<sheetData>${rows}</sheetData>${after}</worksheet>`,
    ...Object.fromEntries(
      Object.values(others).map((xml, at) => [
        `xl/worksheets/sheet${at + 2}.xml`,
        `<worksheet ${MAIN}><sheetData>${xml}</sheetData></worksheet>`,
      ]),
    ),
  });
}

export function rawOds(table: string, styles = '', others = {}) {
  const tables = Object.entries({ Data: table, ...others }).map(
    ([name, xml]) => `<table:table table:name="${name}">${xml}</table:table>`,
  );
  return zip({
    'content.xml': `<office:document-content><office:automatic-styles>${styles}</office:automatic-styles><office:body><office:spreadsheet>${tables.join('')}</office:spreadsheet></office:body></office:document-content>`,
  });
}

/** Sheets as arrays of rows, saved by SheetJS in any of its formats. */
export function savedBook(sheets: Record<string, unknown[][]>, bookType = 'xlsx', date1904 = false): Buffer {
  const book = XLSX.utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet(rows), name);
  book.Workbook = { WBProps: { date1904 } };
  return XLSX.write(book, { type: 'buffer', bookType });
}
