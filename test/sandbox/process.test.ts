import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { Sandbox } from '../../dist/language/sandbox/sandbox.js';
import { ROOT, folder } from '../support/cli.js';
import { judge } from './support.js';

/** A program that runs a script on one value, prints the outcome and never closes its sandbox. */
function host(source, root = ROOT) {
  return `
    const { Sandbox } = await import('${pathToFileURL(join(root, 'dist/language/sandbox/sandbox.js'))}');
    const rowValues = () => (console.log('running'), ['']);
    const input = { values: ['a'], rowNames: [], rowValues, describe: String };
    await new Sandbox(null).run({ name: 'S', place: null }, ${JSON.stringify(source)}, input).then(
      ({ passed }) => console.log(passed[0]),
      (error) => console.log(error.code, error.message),
    );`;
}

function runNode(cwd) {
  return spawnSync(process.execPath, ['main.mjs'], { cwd, encoding: 'utf8', timeout: 30_000 });
}

test('an idle sandbox does not keep its host alive', () => {
  expect(runNode(folder({ 'main.mjs': host('true') }))).toMatchObject({ status: 0, stdout: '1\n' });
});

test('a sandbox works inside a worker thread', () => {
  const main = `import { Worker } from 'node:worker_threads'; new Worker('./worker.mjs');`;
  const cwd = folder({ 'main.mjs': main, 'worker.mjs': host('true') });
  expect(runNode(cwd)).toMatchObject({ status: 0, stdout: '1\n' });
});

test('the output of a crash stays hidden', () => {
  const cwd = folder({ 'main.mjs': host(`'x'.repeat(2 ** 28).split('')`) });
  expect(runNode(cwd)).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(/^script-.*\n$/),
  });
});

test('without isolated-vm, the error says how to get it', () => {
  const root = folder({ 'package.json': '{"type":"module"}' });
  for (const path of [
    'dist/model',
    'dist/language/sandbox',
    'node_modules/acorn',
    'node_modules/fastest-levenshtein',
  ]) {
    cpSync(join(ROOT, path), join(root, path), { recursive: true });
  }
  const { stdout } = runNode(folder({ 'main.mjs': host('true', root) }));
  expect(stdout).toMatch(/^sandbox-unavailable .*isolated-vm.*Install edq-check again/);
});

test('closing ends a run that is under way', async () => {
  const sandbox = new Sandbox(null);
  await judge(sandbox, 'true', ['']);
  const refused = expect(judge(sandbox, 'for (;;);', [''])).rejects.toThrow('closed');
  await new Promise(setImmediate);
  await sandbox.close();
  await refused;
});

test.skipIf(process.platform === 'win32')('a looping script ends when its host is killed', async () => {
  const cwd = folder({ 'main.mjs': host('row.a; for (;;);') });
  const parent = spawn(process.execPath, ['main.mjs'], { cwd });
  await once(parent.stdout, 'data');
  const processes = () =>
    spawnSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' })
      .stdout.split('\n')
      .map((line) => line.trim().split(/\s+/));
  const [child] = processes().find(([, owner]) => owner === String(parent.pid));
  parent.kill('SIGKILL');
  const isRunning = () => processes().some(([id, , state]) => id === child && !state.startsWith('Z'));
  await expect.poll(isRunning, { timeout: 10_000 }).toBe(false);
});
