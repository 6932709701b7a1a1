import ExcelJS from 'exceljs';
import { storedText } from '../../outputs/excel/cell-text.js';
import { COLOURS, FONT, LINE_HEIGHT, lineCount, RULED, solid } from '../../outputs/excel/looks.js';
import { addDropdowns, addTypesSheet, LAST_ROW } from './dropdowns.js';
import type { SheetRows, Sheets } from './rule-sheets.js';

const SHEET_ORDER = ['Rules', 'Conditions', 'Checks', 'Attributes', 'Tests', 'Settings', 'Help'];
const LIST_COLOUR = 'FF2E6B4F';
const DISABLED_COLOUR = 'FF6E6E6E';

/**
 * Lays out sheets of text as a rules workbook that is ready to edit. The first column of Rules, Checks,
 * Conditions and Attributes holds their names. Any sheet that the format does not name is a list.
 */
export function styledWorkbook(sheets: Sheets): ExcelJS.Workbook {
  const book = new ExcelJS.Workbook();
  book.creator = book.lastModifiedBy = 'edq-check';
  book.views = [
    { x: 0, y: 0, width: 28800, height: 16000, firstSheet: 0, activeTab: 0, visibility: 'visible' },
  ];
  const present = (name: string): boolean => Object.hasOwn(sheets, name);
  for (const name of new Set([...SHEET_ORDER.filter(present), ...Object.keys(sheets)])) {
    const sheet = addSheet(book, name, sheets[name]);
    addDropdowns(sheet, sheets[name], present);
    if (name === 'Rules') greyDisabledRules(sheet, sheets[name][0]);
  }
  addTypesSheet(book);
  return book;
}

function addSheet(book: ExcelJS.Workbook, name: string, rows: SheetRows): ExcelJS.Worksheet {
  const [header] = rows;
  const colour = { argb: SHEET_ORDER.includes(name) ? COLOURS.main : LIST_COLOUR };
  const sheet = book.addWorksheet(name, {
    properties: { tabColor: colour },
    views: [{ state: 'frozen', ySplit: 1, xSplit: name === 'Rules' ? 2 : 0 }],
    pageSetup: { orientation: 'landscape', fitToPage: true, fitToHeight: 0, printTitlesRow: '1:1' },
  });
  const widths = header.map((_, column) => columnWidth(name, rows, column));
  // Styling whole columns gives the rows that are added later the same look and the text format.
  sheet.columns = header.map((heading, index) => ({
    width: widths[index],
    style: columnStyle(name, heading),
  }));
  for (const row of rows) {
    const added = sheet.addRow(row.map(cellValue));
    // Rows of one line are left free to grow.
    const lines = Math.max(...row.map((text, index) => lineCount(text, widths[index])));
    if (lines > 1) added.height = lines * LINE_HEIGHT;
    added.eachCell({ includeEmpty: true }, (cell) => {
      cell.border = RULED;
    });
  }
  sheet.getRow(1).height = 24;
  sheet.getRow(1).eachCell((cell) => {
    cell.font = { ...FONT, bold: true, color: { argb: COLOURS.white } };
    cell.fill = solid(colour.argb);
    cell.alignment = { horizontal: 'left', indent: 1, vertical: 'middle' };
  });
  return sheet;
}

/** Excel marks digits stored as text as a mistake, so those that a number holds exactly are numbers. */
function cellValue(text: string): ExcelJS.CellValue {
  return /^(0|[1-9]\d{0,8})$/.test(text) ? Number(text) : storedText(text) || null;
}

function columnWidth(sheetName: string, rows: SheetRows, column: number): number {
  const heading = rows[0][column];
  const isProse = heading === 'Description' || heading === 'Error Message';
  const widest = sheetName === 'Help' ? 100 : isProse ? 64 : 44;
  const longest = rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0);
  const narrowest = /^(Check |Condition|Option )/.test(heading) ? 20 : 10;
  return Math.min(widest, Math.max(narrowest, longest + 4));
}

function columnStyle(sheetName: string, heading: string): Partial<ExcelJS.Style> {
  const font: Partial<ExcelJS.Font> = { ...FONT };
  if (heading === 'Description') Object.assign(font, { italic: true, color: { argb: COLOURS.note } });
  if (sheetName === 'Help' && heading === 'Topic') font.bold = true;
  // In any format but text, Excel turns 007 into 7, 1-2 into a date and +44 into a sum.
  return {
    font,
    numFmt: '@',
    alignment: { horizontal: 'left', indent: 1, vertical: 'middle', wrapText: true },
  };
}

function greyDisabledRules(sheet: ExcelJS.Worksheet, header: readonly string[]): void {
  if (!header.includes('Disable')) return;
  const cell = `$${sheet.getColumn(header.indexOf('Disable') + 1).letter}2`;
  const tests = ['Yes', 'Y', 'TRUE', '1', 'x'].map((word) => `TRIM(${cell})="${word}"`);
  sheet.addConditionalFormatting({
    ref: `A2:${sheet.getColumn(header.length).letter}${LAST_ROW}`,
    rules: [
      {
        type: 'expression',
        priority: 1,
        formulae: [`OR(${tests.join(',')})`],
        style: {
          font: { color: { argb: DISABLED_COLOUR } },
          fill: { type: 'pattern', pattern: 'solid', bgColor: { argb: 'FFF2F2F2' } },
        },
      },
    ],
  });
}
