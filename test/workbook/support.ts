import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from '../support/cli.js';
import { run, stream } from '../support/rules.js';

export const REFERENCE = readFileSync(join(ROOT, 'docs', 'rules-reference.md'), 'utf8');

/** Each expectation is `[code, place, ...words in the message]`. Every code must be documented. */
export function expectDiagnostics(diagnostics, expected) {
  expect(diagnostics.map(({ code, place }) => [code, place])).toEqual(expected.map((one) => one.slice(0, 2)));
  expected.forEach(([code, , ...words], index) => {
    for (const word of words) expect(diagnostics[index].message).toContain(word);
    expect(REFERENCE).toContain(`\`${code}\``);
  });
}

export async function expectFaults(loading, expected) {
  const error = await loading.catch((thrown) => thrown);
  expect(error.code, error.message).toBe('faulty-rules');
  expectDiagnostics(error.diagnostics, expected);
}

/** Those of these values, in the column `v`, that no rule fails. */
export async function passing(rules, values) {
  const csv = ['n,v', ...values.map((value) => `1,"${value.replaceAll('"', '""')}"`)].join('\n');
  const { findings } = await run(rules, stream(csv));
  return values.filter((_, index) => !findings.some(({ record }) => record === index + 1));
}

export const ERROR_CELL = { t: 'e', v: 0x17 };
export const UNSAVED_CELL = { t: 'n', f: 'A1' };

/** Sheets whose columns are few and fixed, so that places are easy to read. */
export const rules = (...rows) => [
  ['Rule ID', 'Apply to Attribute', 'Check 1', 'Check 2', 'Condition', 'Disable'],
  ...rows,
];
export const checks = (...rows) => [
  ['Check Name', 'Check Type', 'Option 1', 'Option 2', 'Option 3'],
  ...rows,
];
export const conditions = (...rows) => [
  ['Condition Name', 'Attribute or Check', 'Type', 'Operator', 'Condition1', 'Condition2'],
  ...rows,
];

export const RULES = rules([1, 'v', 'Population Check']);
export const withCheck = (type, ...options) => ({
  Rules: rules([1, 'v', 'c']),
  Checks: checks(['c', type, ...options]),
});
export const withConditions = (...rows) => ({
  Rules: rules([1, '', 'Fail', '', rows[0][0]]),
  Conditions: conditions(...rows),
});
