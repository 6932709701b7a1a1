import type { DecimalSign } from '../../model/check.js';
import type { SheetRows, Sheets } from './rule-sheets.js';

const HELP: SheetRows = [
  ['Topic', 'What to know'],
  [
    'Run the rules',
    'Save this workbook, then run: edq-check --rules WORKBOOK.xlsx DATA.csv\nAdd --report report.xlsx to see the records that fail.',
  ],
  [
    'How it fits together',
    'A check is a test, such as "at most 60 characters". A rule applies checks to an attribute and says what to report. A condition limits a rule to some records. An attribute is a short name for a column of the data.',
  ],
  [
    'Use your own data',
    "On Attributes, put your file's headings in the Column cells. Disable or delete the rules for columns that you do not have.",
  ],
  [
    'Add a rule',
    'Add a row to Checks, unless a check already fits. Then add a row to Rules with a new Rule ID, and pick the attribute and the check from the dropdowns.',
  ],
  [
    'Required or optional',
    'A blank value is skipped, so an optional value needs one check. To require it, add a Population Check as a second check. Formulas and scripts see blanks too.',
  ],
  [
    'Lists',
    'Option 1 is one value. Option 2 names a sheet (its first column), or Sheet!Heading for another column. Option 3 names a file beside the workbook. Character and Regex checks take the same three options.',
  ],
  [
    'Numbers and dates',
    'A Number Check takes the least, the greatest and the most decimal places. A Date Check takes a format such as dd/mm/yyyy, the earliest date and the latest. Leave any of them empty.',
  ],
  [
    'Formulas',
    'Write a test as in Excel, with value for the checked value and attributes in place of cells: AND(value > 0, value <= credit_limit).',
  ],
  [
    'Conditions',
    'Type says what stands in Condition1, Condition2 and so on. Checks: put the attribute in "Attribute or Check". Attributes: put the check there. Conditions: leave it empty. An empty Operator means AND; NOT reverses Condition1.',
  ],
  [
    'Messages',
    "{value} becomes the value that failed. An attribute's name in braces becomes that attribute's value.",
  ],
  [
    'Severities',
    'Any finding makes a record invalid. Add --fail-on Error to the command to report warnings without counting them.',
  ],
  [
    'Tolerate a few failures',
    'Put a number of records or a share, such as 5 or 2%, in Max Failed. The rule then fails the run only beyond that. Dimension is any word by which you group rules.',
  ],
  [
    'Test the rules',
    'Each row of Tests is a made-up record: a Rule ID, what you expect (pass, fail or skip) and values under the attributes. Run them with: edq-check test --rules WORKBOOK.xlsx',
  ],
  [
    'Find mistakes',
    'To list faults and doubtful cells without any data, run: edq-check lint --rules WORKBOOK.xlsx',
  ],
  ['Switch a rule off', 'Put Yes in its Disable cell. The row turns grey.'],
  [
    'More columns',
    'Add Check 3 or Condition4 when you need them. Columns such as Description and Owner are yours, and are not read.',
  ],
  [
    'Share the workbook',
    'Send along the scripts folder and any files named in Option 3, and keep them beside the workbook.',
  ],
];

/** The sheets that explain a workbook, whatever its rules. */
export function helpSheets(decimal: DecimalSign = '.'): Sheets {
  return {
    Settings: [
      ['Setting', 'Value', 'Description'],
      [
        'blanks',
        'skip',
        'skip: checks of lists, patterns, lengths, characters, numbers, dates and formats leave a blank value alone. check: they judge it too.',
      ],
      ['list-case', 'sensitive', 'sensitive: "active" is not "Active". ignore: lists accept either.'],
      ['regex-match', 'whole', 'whole: a pattern must cover the whole value. anywhere: it may match a part.'],
      ['trim', 'no', 'no: spaces around a value count. yes: they are removed before checks.'],
      ['decimal', decimal, 'The decimal sign of numbers written as text: a point for 1.5, a comma for 1,5.'],
    ],
    Help: HELP,
  };
}
