import { expect, test } from 'vitest';
import { load } from '../support/rules.js';
import { expectDiagnostics, expectFaults, RULES, withCheck } from './support.js';

test('a rule above the header is a fault, and a note there is not', async () => {
  await expectFaults(load({ Rules: [[2, 'v', 'Fail'], ...RULES] }), [
    ['rule-above-header', 'Rules!A1', '"2"'],
  ]);
  expect((await load({ Rules: [['Owner', 'Sales', 'Version', 3], ...RULES] })).warnings).toEqual([]);
});

test('the name of a sheet in Option 1 draws a warning', async () => {
  const { warnings } = await load({ ...withCheck('Invalid List Check', 'Banned'), Banned: [['x'], ['y']] });
  expectDiagnostics(warnings, [['ambiguous-list', 'Checks!C2', 'Option 2']]);
});

test('a list typed along a row draws a warning', async () => {
  const { warnings } = await load({ ...withCheck('Invalid List Check', '', 'Banned'), Banned: [['x', 'y']] });
  expectDiagnostics(warnings, [['ambiguous-list', 'Banned!A1', 'only entry']]);
});
