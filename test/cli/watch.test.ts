import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { cli, folder, start } from '../support/cli.js';
import { workbook } from '../support/rules.js';
import { withCheck } from '../workbook/support.js';

const BOOK = workbook(withCheck('List Check', '', '', 'codes'));

function watch(args, path) {
  const { child, done } = start(['-r', 'rules.xlsx', '--watch', ...args], path);
  onTestFinished(() => void child.kill());
  const waiting = () =>
    new Promise<void>((resolve) => child.stderr.on('data', (text) => text.includes('Watching') && resolve()));
  return { child, done, waiting };
}

test(
  'runs again after each save, survives a broken one, and ends on Ctrl-C',
  { timeout: 60_000 },
  async () => {
    const path = folder({ 'rules.xlsx': BOOK, 'codes.txt': 'a\n', 'data.csv': 'v\nb\n' });
    const { child, done, waiting } = watch(['--errors', 'out.csv', 'data.csv'], path);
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

test('outputs and lock files in a watched folder are not saves', async () => {
  const path = folder({ 'rules.xlsx': BOOK, 'codes.txt': 'a\n', 'in/data.csv': 'v\n' });
  const { waiting } = watch(['--valid', join('in', '{name}.valid.csv'), 'in'], path);
  await waiting();
  const again = waiting().then(() => 'ran again');
  for (const name of ['data.valid.csv', '~$rules.xlsx']) writeFileSync(join(path, 'in', name), '');
  // A save is noticed within half a second.
  expect(await Promise.race([again, sleep(1500, 'quiet')])).toBe('quiet');
  writeFileSync(join(path, 'in', 'more.csv'), '');
  expect(await again).toBe('ran again');
});

test('refuses standard input', async () => {
  const result = await cli(['-r', 'rules.xlsx', '--watch', '-'], folder({ 'rules.xlsx': BOOK }));
  expect(result).toMatchObject({ exit: 2, stderr: expect.stringContaining('standard input') });
});
