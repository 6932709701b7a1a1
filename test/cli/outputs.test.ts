import { spawnSync } from 'node:child_process';
import { linkSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { BIN, cli, folder, start } from '../support/cli.js';
import { checkRow, ruleRow, workbook } from '../support/rules.js';

const RULES = workbook({
  Rules: [ruleRow(1, 'a', ['never'])],
  Checks: [checkRow('never', 'Script', 'false')],
});
const DATA = `a,b\n${'1,some text to fill the line\n'.repeat(20_000)}`;
const ARGS = ['--rules', 'rules.xlsx', '--errors', 'findings.csv', '--invalid', 'bad.csv'];
const FILES = { 'rules.xlsx': RULES, 'data.csv': DATA, 'findings.csv': 'older', 'bad.csv': 'older' };
const posix = test.skipIf(process.platform === 'win32');

const outputs = (path) =>
  ['findings.csv', 'bad.csv'].map((name) => readFileSync(join(path, name), 'utf8').slice(0, 5));
const drafts = (path) => readdirSync(path).filter((name) => name.endsWith('.partial'));
const isRunning = (pid) =>
  /^[^Z]/.test(spawnSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' }).stdout.trim());

posix.each([
  ['SIGINT', 2],
  ['SIGTERM', 2],
  ['SIGKILL', null],
])('after %s the older files stand and no process is left', async (signal, exit) => {
  const path = folder(FILES);
  const { child, done } = start([...ARGS, '-'], path);
  child.stdin.write(DATA);
  await vi.waitUntil(() => drafts(path).some((name) => statSync(join(path, name)).size > 10_000), {
    timeout: 30_000,
  });
  const [sandbox] = spawnSync('pgrep', ['-P', String(child.pid)], { encoding: 'utf8' }).stdout.split('\n');
  expect(isRunning(sandbox)).toBe(true);
  child.kill(signal);
  expect([(await done).exit, outputs(path)]).toEqual([exit, ['older', 'older']]);
  await vi.waitUntil(() => !isRunning(sandbox), { timeout: 30_000 });
  if (signal === 'SIGKILL') await cli([...ARGS, 'data.csv'], path);
  expect(drafts(path)).toEqual([]);
});

test('a fault halfway leaves the older files', async () => {
  const packed = gzipSync(DATA.repeat(4));
  const path = folder({ ...FILES, 'data.gz': packed.subarray(0, packed.length - 100) });
  const { exit, stderr } = await cli([...ARGS, 'data.gz'], path);
  expect([exit, stderr, outputs(path), drafts(path)]).toEqual([
    2,
    expect.stringContaining('gzip'),
    ['older', 'older'],
    [],
  ]);
});

const shell = (script, path) =>
  spawnSync('sh', ['-c', script, process.execPath, BIN, ...ARGS, 'data.csv'], {
    cwd: path,
    encoding: 'utf8',
  });

posix('a disk that takes no more leaves the older files', () => {
  const path = folder(FILES);
  const { status, stderr } = shell('ulimit -f 100; "$0" "$@"', path);
  expect([status, stderr, outputs(path), drafts(path)]).toEqual([
    2,
    expect.stringContaining('Cannot write'),
    ['older', 'older'],
    [],
  ]);
});

posix('a closed pipe ends quietly', () => {
  expect(shell('("$0" "$@"; echo $? >&2) | true', folder(FILES)).stderr).toBe('1\n');
});

posix.each([
  [['--valid', './data.csv'], 'is an input'],
  [['--valid', 'soft.csv'], 'is an input'],
  [['--valid', 'hard.csv'], 'is an input'],
  [['--valid', 'rules.csv'], 'is an input'],
  [['--valid', 'bad.csv'], 'Two outputs'],
])('%j is refused', async (args, words) => {
  const path = folder(FILES);
  symlinkSync('data.csv', join(path, 'soft.csv'));
  symlinkSync('rules.xlsx', join(path, 'rules.csv'));
  linkSync(join(path, 'data.csv'), join(path, 'hard.csv'));
  expect(await cli([...ARGS, ...args, 'data.csv'], path)).toMatchObject({
    exit: 2,
    stderr: expect.stringContaining(words),
  });
});
