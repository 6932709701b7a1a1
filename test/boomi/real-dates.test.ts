import { expect, test } from 'vitest';
import { run, stream, workbook } from '../support/rules.js';
import { condition, input, load, model, rule, step } from './support.js';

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

test.each(['auto', 'duckdb'])('real TRUE and FALSE are true and false on the engine %s', async (engine) => {
  const isTrue = step('Yes', rule(input(1, 'V'), condition('EQUAL', 1, 'true')));
  const rules = await load(model('<field uniqueId="V" name="v" type="BOOLEAN"/>', isTrue));
  const data = workbook({ Data: [['v'], [true], [false], ['TRUE']] });
  const { findings } = await run(rules, stream(data), { engine });
  expect(findings.map(({ record, ruleId }) => `${record} ${ruleId}`)).toEqual([
    '2 Yes',
    '3 field:V:type',
    '3 Yes',
  ]);
});
