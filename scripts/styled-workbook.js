import ExcelJS from 'exceljs';

/** How far down the dropdowns reach, and how many names they can offer. */
const LAST_ROW = 5000;

const CHECK_TYPES = [
  'No Data Check',
  'Population Check',
  'Character Check',
  'Invalid Character Check',
  'Min Length Check',
  'Max Length Check',
  'List Check',
  'Invalid List Check',
  'Regex Check',
  'Invalid Regex Check',
  'Number Check',
  'Date Check',
  'Format Check',
  'Formula',
  'Script',
  'Fail',
];

/** A hidden sheet lists the check types, which are too many to write into a dropdown itself. */
const TYPES_SHEET = 'Dropdowns';

const DIMENSIONS = ['Accuracy', 'Completeness', 'Consistency', 'Timeliness', 'Uniqueness', 'Validity'];

const SETTING_VALUES = new Map([
  ['blanks', ['skip', 'check']],
  ['list-case', ['sensitive', 'ignore']],
  ['regex-match', ['whole', 'anywhere']],
  ['trim', ['no', 'yes']],
]);

const SHEET_ORDER = ['Rules', 'Conditions', 'Checks', 'Attributes', 'Settings', 'Help'];
const COLOURS = { main: 'FF1F3864', list: 'FF2E6B4F', note: 'FF595959', off: 'FF8C8C8C', line: 'FFD9D9D9' };
const LINE_HEIGHT = 15;
const FONT = { name: 'Calibri', size: 11 };

/**
 * Lays out sheets of text as a rules workbook that is ready to edit.
 *
 * @param {Record<string, string[][]>} sheets Rows by sheet name, each sheet starting with its header.
 *   The first column of Checks, Conditions and Attributes holds their names. Any sheet that the
 *   format does not name is a list.
 * @returns {ExcelJS.Workbook}
 */
export function styledWorkbook(sheets) {
  const book = new ExcelJS.Workbook();
  book.creator = book.lastModifiedBy = 'edq-check';
  book.views = [{ activeTab: 0, width: 28800, height: 16000 }];
  const present = (name) => Object.hasOwn(sheets, name);
  for (const name of new Set([...SHEET_ORDER.filter(present), ...Object.keys(sheets)])) {
    const sheet = addSheet(book, name, sheets[name]);
    addDropdowns(sheet, sheets[name], present);
    if (name === 'Rules') greyDisabledRules(sheet, sheets[name][0]);
  }
  book.addWorksheet(TYPES_SHEET, { state: 'hidden' }).addRows(CHECK_TYPES.map((type) => [type]));
  return book;
}

function addSheet(book, name, rows) {
  const [header] = rows;
  const colour = { argb: SHEET_ORDER.includes(name) ? COLOURS.main : COLOURS.list };
  const sheet = book.addWorksheet(name, {
    properties: { tabColor: colour },
    views: [{ state: 'frozen', ySplit: 1, xSplit: name === 'Rules' ? 2 : 0 }],
    pageSetup: { orientation: 'landscape', fitToPage: true, fitToHeight: 0, printTitlesRow: '1:1' },
  });
  // Styling whole columns gives the rows that are added later the same look and the text format.
  sheet.columns = header.map((heading, index) => ({
    width: columnWidth(
      name,
      heading,
      rows.map((row) => row[index] ?? ''),
    ),
    style: columnStyle(name, heading),
  }));
  for (const row of rows) {
    const added = sheet.addRow(row.map(cellValue));
    // LibreOffice does not fit rows to wrapped text on opening. Other rows are left free to grow.
    const lines = Math.max(...row.map((text, index) => lineCount(text, sheet.columns[index].width)));
    if (lines > 1) added.height = lines * LINE_HEIGHT;
    added.eachCell({ includeEmpty: true }, (cell) => {
      cell.border = { bottom: { style: 'thin', color: { argb: COLOURS.line } } };
    });
  }
  sheet.getRow(1).height = 24;
  sheet.getRow(1).eachCell((cell) => {
    cell.font = { ...FONT, bold: true, color: { argb: 'FFFFFFFF' } };
    cell.fill = { type: 'pattern', pattern: 'solid', fgColor: colour };
    cell.alignment = { horizontal: 'left', indent: 1, vertical: 'middle' };
  });
  return sheet;
}

/** Excel marks digits stored as text as a mistake, so those that a number holds exactly are numbers. */
function cellValue(text) {
  return /^(0|[1-9]\d{0,8})$/.test(text) ? Number(text) : text || null;
}

function lineCount(text, width) {
  return text.split('\n').reduce((count, line) => count + Math.ceil((line.length + 3) / width), 0);
}

function columnWidth(sheetName, heading, cells) {
  const isProse = heading === 'Description' || heading === 'Error Message';
  const widest = sheetName === 'Help' ? 100 : isProse ? 64 : 44;
  const longest = cells.reduce((most, text) => Math.max(most, text.length), 0);
  const narrowest = /^(Check |Condition|Option )/.test(heading) ? 20 : 10;
  return Math.min(widest, Math.max(narrowest, longest + 4));
}

function columnStyle(sheetName, heading) {
  const font = { ...FONT };
  if (heading === 'Description') Object.assign(font, { italic: true, color: { argb: COLOURS.note } });
  if (sheetName === 'Help' && heading === 'Topic') font.bold = true;
  // In any format but text, Excel turns 007 into 7, 1-2 into a date and +44 into a sum.
  return {
    font,
    numFmt: '@',
    alignment: { horizontal: 'left', indent: 1, vertical: 'middle', wrapText: true },
  };
}

function addDropdowns(sheet, [header, ...rows], present) {
  const letter = (heading) => sheet.getColumn(header.indexOf(heading) + 1).letter;
  for (const heading of header) {
    const source = dropdownSource(sheet.name, heading, letter, present);
    if (source) addDropdown(sheet, `${letter(heading)}2:${letter(heading)}${LAST_ROW}`, source);
  }
  if (sheet.name !== 'Settings') return;
  for (const [index, [setting]] of rows.entries()) {
    const values = SETTING_VALUES.get(setting);
    if (values) addDropdown(sheet, `${letter('Value')}${index + 2}`, oneOf(values));
  }
}

/** The formula that lists a column's choices, if it has any. */
function dropdownSource(sheetName, heading, letter, present) {
  // Counted from the header, so that inserting or deleting the first row cannot shift or break it.
  const namesOn = (name) => (present(name) ? `OFFSET(${name}!$A$1,1,0,${LAST_ROW},1)` : undefined);
  const byType = (sheetsByType) =>
    Object.entries(sheetsByType)
      .filter(([, name]) => present(name))
      .reduceRight(
        (otherwise, [type, name]) => `IF($${letter('Type')}2="${type}",${namesOn(name)},${otherwise})`,
        `$A$${LAST_ROW + 1}`,
      );

  switch (`${sheetName}: ${heading.replace(/ ?\d+$/, ' N')}`) {
    case 'Rules: Disable':
      return oneOf(['Yes', 'No']);
    case 'Rules: Apply to Attribute':
      return namesOn('Attributes');
    case 'Rules: Condition':
      return namesOn('Conditions');
    case 'Rules: Check N':
      return namesOn('Checks');
    case 'Rules: Error Severity':
      return oneOf(['Error', 'Warning']);
    case 'Rules: Dimension':
      return oneOf(DIMENSIONS);
    case 'Conditions: Type':
      return oneOf(['Checks', 'Attributes', 'Conditions']);
    case 'Conditions: Operator':
      return oneOf(['AND', 'OR', 'NOT']);
    case 'Conditions: Attribute or Check':
      return byType({ Checks: 'Attributes', Attributes: 'Checks' });
    case 'Conditions: Condition N':
      return byType({ Checks: 'Checks', Attributes: 'Attributes', Conditions: 'Conditions' });
    case 'Checks: Check Type':
      return `${TYPES_SHEET}!$A$1:$A$${CHECK_TYPES.length}`;
    default:
      return undefined;
  }
}

/** Excel allows such a list 255 characters. */
function oneOf(values) {
  return `"${values.join(',')}"`;
}

function addDropdown(sheet, range, source) {
  sheet.dataValidations.add(range, {
    type: 'list',
    formulae: [source],
    allowBlank: true,
    showErrorMessage: true,
    // Not a refusal: a severity can be any word, and a name may be defined after it is used.
    errorStyle: 'warning',
    errorTitle: 'Not in the list',
    error: 'This is not one of the choices in the dropdown. Keep it anyway?',
  });
}

function greyDisabledRules(sheet, header) {
  if (!header.includes('Disable')) return;
  const cell = `$${sheet.getColumn(header.indexOf('Disable') + 1).letter}2`;
  const tests = ['Yes', 'Y', 'TRUE', '1', 'x'].map((word) => `TRIM(${cell})="${word}"`);
  sheet.addConditionalFormatting({
    ref: `A2:${sheet.getColumn(header.length).letter}${LAST_ROW}`,
    rules: [
      {
        type: 'expression',
        formulae: [`OR(${tests.join(',')})`],
        style: {
          font: { color: { argb: COLOURS.off } },
          fill: { type: 'pattern', pattern: 'solid', bgColor: { argb: 'FFF2F2F2' } },
        },
      },
    ],
  });
}
