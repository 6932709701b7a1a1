// Makes `npm start` and `npm test` work in a fresh clone, and after a pull that changed the dependencies.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, localHeaders, runNpm } from './npm.js';

function readJson(...parts) {
  const path = join(ROOT, ...parts);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
}

const isInstalled = Object.entries(readJson('package-lock.json').packages).every(
  ([path, { version, optional }]) => optional || readJson(path, 'package.json')?.version === version,
);

if (isInstalled) {
  await import('./build.js');
} else {
  console.log('Installing dependencies. On Node 20 this can take a few minutes, to compile isolated-vm.');
  // Installing also builds, through the `prepare` script.
  runNpm(['install', '--no-save', '--include=dev', '--include=optional', '--no-audit', '--no-fund'], {
    env: { ...localHeaders(), ...process.env },
  });
}
