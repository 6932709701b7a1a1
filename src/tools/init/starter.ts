import { FILLED_IN, type WorkbookDraft } from './rule-sheets.js';

export const STARTER: WorkbookDraft = {
  attributes: [
    ['name', 'Name', "Rules use the name on the left. Put your file's headings in the Column cells."],
    ['email', 'Email'],
    ['status', 'Status'],
    ['amount', 'Amount'],
    ['closed', 'Date Closed'],
  ],
  lists: new Map([['status', ['Active', 'Suspended', 'Closed']]]),
  conditions: [['Is closed', 'status', 'Checks', '', 'Equals Closed']],
  otherChecks: [['Equals Closed', 'List Check', 'Closed']],
  rules: [
    {
      label: 'Name is filled in',
      attribute: 'name',
      check: FILLED_IN,
      message: 'The name is missing',
      dimension: 'Completeness',
      description: 'These rules are examples: change or delete them. The Help sheet says how.',
      tests: [
        ['pass', { name: 'Alder Print Ltd' }],
        ['fail', {}],
      ],
    },
    {
      label: 'Email is an email address',
      attribute: 'email',
      check: ['Email address', 'Format Check', 'email'],
      message: '"{value}" is not an email address',
      dimension: 'Validity',
      description: 'A blank is skipped. To require a value, pick Filled in under Check 2.',
      tests: [
        ['pass', { email: 'sales@example.com' }],
        ['fail', { email: 'sales.example.com' }],
        ['skip', {}],
      ],
    },
    {
      label: 'Status is a known value',
      attribute: 'status',
      check: ['Known status', 'List Check', '', 'Lists!status'],
      message: 'Status "{value}" is not one of the known values',
      dimension: 'Validity',
      description: 'The allowed values are on the Lists sheet.',
      tests: [
        ['pass', { status: 'Active' }],
        ['fail', { status: 'Open' }],
      ],
    },
    {
      label: 'Amount is in range',
      attribute: 'amount',
      check: ['Amount in range', 'Number Check', '0', '100000', '2'],
      message: 'Amount "{value}" must be a number from 0 to 100000, with at most 2 decimal places',
      dimension: 'Validity',
      description: 'The least, the greatest and the decimal places are on the Checks sheet.',
      tests: [
        ['pass', { amount: '19.99' }],
        ['fail', { amount: '-5' }],
      ],
    },
    {
      label: 'Closed account has a date',
      attribute: 'closed',
      condition: 'Is closed',
      check: FILLED_IN,
      message: 'The account of {name} is closed, but has no closing date',
      dimension: 'Consistency',
      description: 'The condition limits this rule to closed accounts.',
      tests: [
        ['pass', { status: 'Closed', closed: '2024-06-30' }],
        ['fail', { status: 'Closed' }],
        ['skip', { status: 'Active' }],
      ],
    },
    {
      label: 'Closing date is a date',
      attribute: 'closed',
      check: ['Date in the past', 'Date Check', 'yyyy-MM-dd', '2000-01-01', 'today'],
      message: '"{value}" must be a date from 2000 until today, written like 2024-06-30',
      dimension: 'Validity',
      description: 'The format, the earliest date and the latest are on the Checks sheet.',
      tests: [
        ['pass', { closed: '2024-02-29' }],
        ['fail', { closed: '2023-02-29' }],
      ],
    },
  ],
};
