import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder } from '../support/cli.js';
import { load, ruleRow, run } from '../support/rules.js';
import { ADDRESS, expectSame } from './same.js';

const needsA = () => load({ Rules: [ruleRow(1, 'a', ['Population Check'])] });
const file = (content) => join(folder({ 'data.json': content }), 'data.json');

test.each([
  ['[["a"],[""]]', {}],
  ['{"a":"x","data":[{"a":""}]}', {}],
  ['{"a":{"0":null}}', {}],
  ['{"p":{"a":""}}\n{"p":null}', { map: { a: 'p.a' } }],
])('%j is refused by name', async (content, options) => {
  const result = run(await needsA(), file(content), { ...options, engine: ADDRESS });
  await expect(result).rejects.toMatchObject({ code: 'not-for-spark' });
});

test('one record, with a list of rule ids, is read as on one machine', async () => {
  const { findings } = await expectSame(await needsA(), file('{"a":"","ids":["1"]}'), {
    ruleIdsColumn: 'ids',
  });
  expect(findings).toMatchObject([{ ruleId: '1' }]);
});
