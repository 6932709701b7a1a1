import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cli, folder } from '../support/cli.js';

test.each([
  [['--rules', 'other.xlsx'], 'takes one value'],
  [['--errors', 'a.csv', '--errors', 'b.jsonl'], 'takes one value'],
  [['--valid', '-'], 'name of a file'],
  [['--invalid', '--json'], 'name of a file'],
])('%j is refused', async (flags, message) => {
  const path = folder();
  const { exit, stderr } = await cli(['--rules', 'rules.xlsx', ...flags, 'data.csv'], path);
  expect([exit, readdirSync(path)]).toEqual([2, []]);
  expect(stderr).toContain(message);
});
