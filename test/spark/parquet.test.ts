import { expect, test } from 'vitest';
import { folder } from '../support/cli.js';
import { parquet, patched, saved, withWideDecimal } from '../support/parquet.js';
import { checkRow, load, ruleRow, run } from '../support/rules.js';
import { readBack, showing } from '../support/values.js';
import { ADDRESS, expectSame } from './same.js';

test('floats, decimals, binary values and booleans are as on one machine', async () => {
  const floats = ['0.30000000000000004', '1e-7', '-1.5e21', '-12.5', '0', '9007199254740991', 'nan', '-inf'];
  const rows = [...floats.map((float) => `('${float}')`), '(NULL)'].join(', ');
  const data = await parquet(
    `SELECT x::DOUBLE AS a, 0.1::FLOAT AS b, 0::DECIMAL(10, 10) AS c, encode('é') AS d, x > '1' AS e, '\\xFF'::BLOB AS f FROM (VALUES ${rows}) t(x)`,
  );
  const rules = await load(
    {
      Rules: [
        ...['a', 'b', 'c', 'd'].map((column) => ruleRow(column, column, ['Fail'])),
        ruleRow('e', 'e', ['yes']),
        ruleRow('g', 'e', ['known']),
      ],
      Checks: [checkRow('yes', 'List Check', true), checkRow('known', 'Lookup Check', '', '', 'flags')],
    },
    { 'flags.csv': 'value\nTRUE\n' },
  );
  await expectSame(rules, saved(data));
});

test('a folder gives a text column', async () => {
  const parts = folder({ 'zip=01234/part-0.parquet': await parquet('SELECT 1 AS a') });
  expect((await readBack(await showing('zip'), parts, { engine: ADDRESS })).records).toEqual([['01234']]);
});

test.each([
  ['not-for-spark', async () => patched(await parquet('SELECT 1 AS code, 2 AS zzzz'), 'zzzz', 'CODE')],
  ['not-for-spark', async () => withWideDecimal(await parquet("SELECT 'x'::BLOB AS wide"), 2)],
  ['bad-bytes', () => parquet("SELECT '\\xE9'::BLOB AS a")],
])('what cannot be read is refused with %s', async (code, made) => {
  const error = await run(await showing('#1'), saved(await made()), { engine: ADDRESS }).then(
    ({ summary }) => summary.inputs[0].error,
    (thrown) => thrown,
  );
  expect(error).toMatchObject({ code });
});
