import { CHECKS, CONDITIONS } from '../../formats/workbook/layouts.js';

/** Starts with the header. */
export type SheetRows = readonly (readonly string[])[];
export type Sheets = Record<string, SheetRows>;

/** The name, the type and the options, as on the Checks sheet. */
export type CheckRow = readonly [name: string, type: string, ...options: string[]];

export interface RuleDraft {
  readonly label: string;
  readonly attribute: string;
  readonly check: CheckRow;
  readonly message: string;
  readonly dimension: string;
  readonly description: string;
  readonly condition?: string;
  readonly disabled?: boolean;
  /** Rows for the Tests sheet: what to expect, and the values by attribute. */
  readonly tests?: readonly (readonly ['pass' | 'fail' | 'skip', Readonly<Record<string, string>>])[];
}

export interface WorkbookDraft {
  readonly rules: readonly RuleDraft[];
  /** The tag, the column and a description. */
  readonly attributes: SheetRows;
  readonly conditions?: SheetRows;
  /** The checks that only conditions use. */
  readonly otherChecks?: readonly CheckRow[];
  /** By their heading on the Lists sheet. */
  readonly lists: ReadonlyMap<string, readonly string[]>;
}

export const FILLED_IN: CheckRow = ['Filled in', 'Population Check'];

const RULE_COLUMNS: Readonly<Record<string, (rule: RuleDraft, id: string) => string>> = {
  'Rule ID': (_, id) => id,
  'Rule Label': ({ label }) => label,
  Disable: ({ disabled }) => (disabled ? 'Yes' : ''),
  Description: ({ description }) => description,
  'Apply to Attribute': ({ attribute }) => attribute,
  Condition: ({ condition }) => condition ?? '',
  'Check 1': ({ check }) => check[0],
  'Check 2': () => '',
  'Error Code': (_, id) => `E${id}`,
  'Error Severity': () => 'Error',
  'Error Message': ({ message }) => message,
  Dimension: ({ dimension }) => dimension,
  'Max Failed': () => '',
};

/** A sheet has room for only so many columns. */
const MOST_TESTED_ATTRIBUTES = 1000;

export function ruleSheets(draft: WorkbookDraft): Sheets {
  const { rules, attributes, conditions = [], otherChecks = [], lists } = draft;
  // In tens, which leaves room to add a rule between two others.
  const idOf = (index: number): string => String((index + 1) * 10);
  const checks = new Map([...rules.map(({ check }) => check), ...otherChecks].map((row) => [row[0], row]));
  const tags = attributes.slice(0, MOST_TESTED_ATTRIBUTES).map(([tag]) => tag);
  const tests = rules.flatMap(({ tests = [] }, index) =>
    tests.map(([expect, values]) => [
      idOf(index),
      expect,
      ...tags.map((tag) => (Object.hasOwn(values, tag) ? values[tag] : '')),
    ]),
  );
  const cells = Object.values(RULE_COLUMNS);
  return {
    Rules: [Object.keys(RULE_COLUMNS), ...rules.map((rule, at) => cells.map((cell) => cell(rule, idOf(at))))],
    Conditions: [[...CONDITIONS.headers, 'Condition1', 'Condition2', 'Condition3'], ...conditions],
    Checks: [CHECKS.headers, ...checks.values()],
    Attributes: [['Attribute', 'Column', 'Description'], ...attributes],
    Tests: [['Rule ID', 'Expect', ...tags], ...tests],
    ...(lists.size > 0 && { Lists: listRows(lists) }),
  };
}

function listRows(lists: WorkbookDraft['lists']): SheetRows {
  const columns = [...lists].map(([heading, entries]) => [heading, ...entries]);
  const length = Math.max(...columns.map((column) => column.length));
  return Array.from({ length }, (_, row) => columns.map((column) => column[row] ?? ''));
}
