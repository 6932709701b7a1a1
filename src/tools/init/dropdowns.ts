import type { DataValidation, Workbook, Worksheet } from 'exceljs';
import { NAMED_CHECKS } from '../../language/checks/check-types.js';
import { SETTING_CHOICES } from '../../formats/workbook/settings.js';
import type { SheetRows } from './rule-sheets.js';

/** How far down the dropdowns reach, and how many names they can offer. */
export const LAST_ROW = 5000;

/** A hidden sheet lists the check types, which are too many to write into a dropdown itself. */
const TYPES_SHEET = 'Dropdowns';

const DIMENSIONS = ['Accuracy', 'Completeness', 'Consistency', 'Timeliness', 'Uniqueness', 'Validity'];

type IsPresent = (sheetName: string) => boolean;

/** The types of exceljs leave out its way to validate a whole range. */
interface Validated {
  readonly dataValidations: { add(range: string, validation: DataValidation): void };
}

export function addTypesSheet(book: Workbook): void {
  book.addWorksheet(TYPES_SHEET, { state: 'hidden' }).addRows(NAMED_CHECKS.map(({ name }) => [name]));
}

export function addDropdowns(sheet: Worksheet, [header, ...rows]: SheetRows, present: IsPresent): void {
  const letter = (heading: string): string => sheet.getColumn(header.indexOf(heading) + 1).letter;
  for (const heading of header) {
    const source = dropdownSource(sheet.name, heading, letter, present);
    if (source) addDropdown(sheet, `${letter(heading)}2:${letter(heading)}${LAST_ROW}`, source);
  }
  if (sheet.name !== 'Settings') return;
  for (const [index, [setting]] of rows.entries()) {
    const values = SETTING_CHOICES.get(setting);
    // A comma cannot be one of the choices that a dropdown spells out.
    if (values && !values.includes(',')) addDropdown(sheet, `${letter('Value')}${index + 2}`, oneOf(values));
  }
}

/** The formula that lists a column's choices, if it has any. */
function dropdownSource(
  sheetName: string,
  heading: string,
  letter: (heading: string) => string,
  present: IsPresent,
): string | undefined {
  // Counted from the header, so that inserting or deleting the first row cannot shift or break it.
  const namesOn = (name: string): string | undefined =>
    present(name) ? `OFFSET(${name}!$A$1,1,0,${LAST_ROW},1)` : undefined;
  const byType = (sheetsByType: Record<string, string>): string =>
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
      return `${TYPES_SHEET}!$A$1:$A$${NAMED_CHECKS.length}`;
    case 'Tests: Rule ID':
      return namesOn('Rules');
    case 'Tests: Expect':
      return oneOf(['pass', 'fail', 'skip']);
    default:
      return undefined;
  }
}

/** Excel allows such a list 255 characters. */
function oneOf(values: readonly string[]): string {
  return `"${values.join(',')}"`;
}

function addDropdown(sheet: Worksheet, range: string, source: string): void {
  (sheet as Worksheet & Validated).dataValidations.add(range, {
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
