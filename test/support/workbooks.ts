import XLSX from '@e965/xlsx';

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';

export function zip(files: Record<string, string>): Buffer {
  const archive = XLSX.CFB.utils.cfb_new();
  for (const [path, text] of Object.entries(files)) XLSX.CFB.utils.cfb_add(archive, path, Buffer.from(text));
  return XLSX.CFB.write(archive, { fileType: 'zip', type: 'buffer', compression: true });
}

/** An xlsx file of one sheet from raw XML. Style 1 is bold and has `format`, a code or a built-in number. */
export function rawXlsx(
  rows: string,
  { format = 0 as number | string, strings = '', before = '', after = '' } = {},
) {
  const part = (name, type) =>
    `<Override PartName="/xl/${name}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  const custom = typeof format === 'string';
  const formats = custom
    ? `<numFmts><numFmt numFmtId="164" formatCode="${format.replaceAll('"', '&quot;')}"/></numFmts>`
    : '';
  return zip({
    '[Content_Types].xml': `<Types xmlns="${PACKAGE}/content-types">${part('workbook', 'sheet.main')}${part('styles', 'styles')}${part('sharedStrings', 'sharedStrings')}${part('worksheets/sheet1', 'worksheet')}</Types>`,
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets><sheet name="Data" sheetId="1" r:id="r1"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships xmlns="${PACKAGE}/relationships"><Relationship Id="r1" Type="${RELATIONS}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet ${MAIN}>${formats}<fonts><font><sz val="11"/></font><font><b/></font></fonts><cellXfs><xf numFmtId="0" fontId="0"/><xf numFmtId="${custom ? 164 : format}" fontId="1"/></cellXfs></styleSheet>`,
    'xl/sharedStrings.xml': `<sst ${MAIN}>${strings}</sst>`,
    'xl/worksheets/sheet1.xml': `<worksheet ${MAIN}><dimension ref="A1"/>${before}<sheetData>${rows}</sheetData>${after}</worksheet>`,
  });
}

export function rawOds(table: string, styles = '') {
  return zip({
    'content.xml': `<office:document-content><office:automatic-styles>${styles}</office:automatic-styles><office:body><office:spreadsheet><table:table table:name="Data">${table}</table:table></office:spreadsheet></office:body></office:document-content>`,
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
