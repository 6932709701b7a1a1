import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { folder } from '../support/cli.js';
import { load, ruleRow, run } from '../support/rules.js';
import { zip } from '../support/workbooks.js';
import { ADDRESS } from './same.js';

const padded = (first: string) => Buffer.concat([gzipSync(first), Buffer.alloc(512), gzipSync(',y\n')]);

test.each([
  ['a.zip', zip({ 'a.csv': 'a\n1\n' }), 'not-for-spark', /zip archive/],
  ['short.csv.gz', padded('a,b\n1,x\n'), 'unreadable-file', /padding/],
  ['long.csv.gz', padded(`a,b\n${'1,x\n'.repeat(90_000)}`), 'unreadable-file', /padding/],
])('%s is refused by name', async (name, bytes, code, message) => {
  const rules = await load({ Rules: [ruleRow(1, 'a', ['Population Check'])] });
  await expect(run(rules, join(folder({ [name]: bytes }), name), { engine: ADDRESS })).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});
