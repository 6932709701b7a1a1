import { expect, test } from 'vitest';
import { run, stream, workbook } from '../support/rules.js';
import { load, model } from './support.js';

test.each([
  ['DATE', [3, 4, 5]],
  ['DATETIME', [4, 5]],
  ['TIME', [1, 2, 3, 5]],
])('real dates in a sheet as a %s', async (type, failing) => {
  const cells = [
    { t: 'n', v: 45351, z: 'dd/mm/yyyy' },
    { t: 'n', v: 45351, z: 'dd/mm/yyyy hh:mm' },
    { t: 'n', v: 45351.500001, z: 'dd/mm/yyyy hh:mm' },
    { t: 'n', v: 0.500001, z: 'hh:mm' },
    '2024-02-29T12:00:00',
  ];
  const rules = await load(model(`<field uniqueId="V" name="v" type="${type}"/>`));
  const { findings } = await run(rules, stream(workbook({ Data: [['v'], ...cells.map((cell) => [cell])] })));
  expect(findings.map(({ record }) => record)).toEqual(failing);
});
