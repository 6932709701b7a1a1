export interface Layout<Header extends string = string> {
  readonly sheet: string;
  /** The first is the column that names each row. */
  readonly headers: readonly Header[];
  /** What stands before the number in a run of columns that has no upper bound. */
  readonly series?: string;
}

export const RULES = {
  sheet: 'Rules',
  headers: [
    'Rule ID',
    'Rule Label',
    'Disable',
    'Apply to Attribute',
    'Condition',
    'Error Code',
    'Error Severity',
    'Error Message',
    'Dimension',
    'Max Failed',
  ],
  series: 'Check ',
} as const;

export const CONDITIONS = {
  sheet: 'Conditions',
  headers: ['Condition Name', 'Attribute or Check', 'Type', 'Operator'],
  series: 'Condition',
} as const;

export const CHECKS = {
  sheet: 'Checks',
  headers: ['Check Name', 'Check Type', 'Option 1', 'Option 2', 'Option 3'],
} as const;

export const ATTRIBUTES = { sheet: 'Attributes', headers: ['Attribute', 'Column'] } as const;

export const SETTINGS = { sheet: 'Settings', headers: ['Setting', 'Value'] } as const;

export const LAYOUTS: readonly Layout[] = [RULES, CONDITIONS, CHECKS, ATTRIBUTES, SETTINGS];

export type HeaderOf<L extends Layout> = L['headers'][number];
