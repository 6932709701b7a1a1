import { join } from 'node:path';
import { loadRules } from 'edq-check';
import { expect, test } from 'vitest';
import { folder } from '../support/cli.js';
import { checkRow, load, ruleRow, run, stream, workbook } from '../support/rules.js';
import { expectDiagnostics, expectFaults, rules, withCheck } from '../workbook/support.js';

const empty = () => ({ t: 's', v: '', f: 'IF(A1="GB",TRUE,"")' });
const today = () => ({ t: 'n', v: 45351, z: 'yyyy-mm-dd', f: 'TODAY()' });
const loadAs = (type, sheets) => loadRules(join(folder({ book: workbook(sheets, type) }), 'book'));

test.each(['xlsx', 'ods'])('a live Condition that gave empty text draws a warning in %s', async (type) => {
  const sheets = { Rules: rules([1, 'v', 'Fail', '', empty()]), Checks: [['Check Name', 'Check Type']] };
  expectDiagnostics((await loadAs(type, sheets)).warnings, [['live-formula', 'Rules!E2', 'every record']]);
});

test('a live TODAY() as the limit of a Date Check is a fault', async () => {
  const sheets = { Rules: [ruleRow(1, 'v', ['c'])], Checks: [checkRow('c', 'Date Check', '', '', today())] };
  await expectFaults(load(sheets), [['live-formula', 'Checks!E2', '2024-02-29']]);
});

test('in data, such cells are just their results', async () => {
  const loaded = await load(withCheck('Formula', 'OR(ISBLANK(value), EXACT(value, "2024-02-29"))'));
  const data = workbook({ Data: [['v', 'w'], [today(), 1], [empty(), 2], ['x', 3], [empty()]] });
  expect((await run(loaded, stream(data))).brief).toEqual(['3:1']);
});
