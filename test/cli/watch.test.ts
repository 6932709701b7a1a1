import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Stamper } from '../../dist/cli/file-stamps.js';
import { cli, folder, start } from '../support/cli.js';
import { workbook } from '../support/rules.js';
import { withCheck } from '../workbook/support.js';

const BOOK = workbook(withCheck('List Check', '', '', 'codes'));

test(
  'runs again after each save, survives a broken one, and ends on Ctrl-C',
  { timeout: 60_000 },
  async () => {
    const path = folder({ 'rules.xlsx': BOOK, 'codes.txt': 'a\n', 'data.csv': 'v\nb\n' });
    const { child, done } = start(['-r', 'rules.xlsx', '--watch', '--errors', 'out.csv', 'data.csv'], path);
    onTestFinished(() => void child.kill());
    const waiting = () =>
      new Promise<void>((resolve) =>
        child.stderr.on('data', (text) => text.includes('Watching') && resolve()),
      );
    const write = (name, content) => writeFileSync(join(path, name), content);
    const saves = [
      () => write('codes.txt', 'b\n'),
      () => write('rules.xlsx', BOOK.subarray(0, 500)),
      () => {
        write('A1B2C3D4', BOOK);
        renameSync(join(path, 'rules.xlsx'), join(path, 'old.tmp'));
        renameSync(join(path, 'A1B2C3D4'), join(path, 'rules.xlsx'));
      },
      () => write('data.csv', 'v\nc\n'),
    ];
    await waiting();
    for (const save of saves) {
      save();
      await waiting();
    }
    child.kill('SIGINT');
    const { exit, stdout, stderr } = await done;
    expect(stdout.match(/^(PASSED|FAILED)/gm)).toEqual(['FAILED', 'PASSED', 'PASSED', 'FAILED']);
    expect(stderr.match(/^Error/gm)).toHaveLength(1);
    expect(exit).toBe(0);
  },
);

test('outputs and lock files in a watched folder are not saves', () => {
  const path = folder({ 'data.csv': 'v\n' });
  const stamper = new Stamper([join(path, '{name}.valid.csv')]);
  const before = stamper.stamps([path]);
  for (const name of ['data.valid.csv', '~$rules.xlsx']) writeFileSync(join(path, name), '');
  expect(stamper.stamps([path])).toEqual(before);
  writeFileSync(join(path, 'more.csv'), '');
  expect(stamper.stamps([path])).not.toEqual(before);
});

test('refuses standard input', async () => {
  const result = await cli(['-r', 'rules.xlsx', '--watch', '-'], folder({ 'rules.xlsx': BOOK }));
  expect(result).toMatchObject({ exit: 2, stderr: expect.stringContaining('standard input') });
});
