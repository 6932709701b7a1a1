import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder } from '../support/cli.js';
import { checkRow, load, ruleRow } from '../support/rules.js';
import { expectSame } from './same.js';

test('Spark gives the same hints at a setting and a footer', async () => {
  const rules = await load({
    Rules: [ruleRow(1, 'amount', ['number'])],
    Checks: [checkRow('number', 'Number Check', 0, 5)],
  });
  const path = folder({ 'data.csv': 'id;amount;note\n1;1,5;a\n2;2,5;b\n3;3,5;c\nSumme;7,5;\n' });
  const { summary } = await expectSame(rules, join(path, 'data.csv'));
  expect(summary.warnings.map(({ code }) => code)).toEqual(['other-decimal-sign', 'likely-footer']);
});
