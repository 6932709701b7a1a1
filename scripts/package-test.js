// Installs the package outside the checkout, as users do, and runs a workbook with scripts on each Node.
// The git URL installs the last commit. Needs a POSIX system.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT, runNpm } from './npm.js';

const QUIET = ['--no-audit', '--no-fund', '--loglevel=error'];
const scratch = mkdtempSync(join(tmpdir(), 'edq-package-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

function project(name) {
  const path = join(scratch, name);
  mkdirSync(path);
  writeFileSync(join(path, 'package.json'), '{ "private": true }');
  return path;
}

function environment(node) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(local_)?prefix$/.test(name),
  );
  return {
    ...Object.fromEntries(inherited),
    PATH: dirname(node) + delimiter + process.env.PATH,
    // Without headers nothing compiles, as on a machine with no compiler.
    npm_config_nodedir: join(scratch, 'no-headers'),
  };
}

function installNode(version) {
  const cwd = project(`node-${version}`);
  runNpm(['install', `node@${version}`, ...QUIET], { cwd, env: environment(process.execPath) });
  return join(cwd, 'node_modules/node/bin/node');
}

function install(name, source, node, flags = []) {
  const cwd = project(name);
  runNpm(['install', source, ...flags, ...QUIET], { cwd, node, env: environment(node) });
  return cwd;
}

/** Gives the summary, which has to be the same however the package was installed. */
function checkSample(root, command, node) {
  const rules = join(root, 'businessrules/customers.xlsx');
  const args = ['--rules', rules, join(root, 'samples/customers.csv'), '--max-failed', '20%', '--json'];
  const run = spawnSync(command, args, { cwd: scratch, env: environment(node), encoding: 'utf8' });
  assert.equal(run.status, 0, run.error?.message ?? run.stderr);
  return JSON.parse(run.stdout).rules;
}

function verify(cwd, node) {
  const found = checkSample(
    join(cwd, 'node_modules/edq-check'),
    join(cwd, 'node_modules/.bin/edq-check'),
    node,
  );
  assert.deepEqual(found, expected);
  console.log(`ok: ${cwd.slice(scratch.length + 1)}`);
}

const expected = checkSample(ROOT, join(ROOT, 'bin/edq-check.js'), process.execPath);
runNpm(['pack', '--pack-destination', scratch, ...QUIET]);
const tarball = join(scratch, readdirSync(scratch)[0]);

// The checkout has just compiled isolated-vm for this Node, so that build is borrowed and not repeated.
const here = install('tarball-on-this-node', tarball, process.execPath, ['--ignore-scripts']);
const compiled = 'node_modules/isolated-vm-5/out';
if (existsSync(join(ROOT, compiled))) cpSync(join(ROOT, compiled), join(here, compiled), { recursive: true });
verify(here, process.execPath);

const node22 = installNode(22);
verify(install('tarball-on-node-22', tarball, node22), node22);
const node24 = installNode(24);
verify(install('git-url-on-node-24', `git+${pathToFileURL(ROOT)}`, node24), node24);
