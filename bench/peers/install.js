import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { workPath } from '../work-folder.js';

/** Runs the commands that fill a peer's folder, unless just these have succeeded before. Gives whether they did. */
export function installOnce(name, commands) {
  const stamp = workPath('peers', name, 'installed.json');
  const wanted = JSON.stringify(commands);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return true;
  for (const [program, ...parameters] of commands) {
    const { status, error } = spawnSync(program, parameters, { stdio: ['ignore', 2, 2] });
    if (error) console.error(error.message);
    if (status !== 0) return false;
  }
  writeFileSync(stamp, wanted);
  return true;
}
