import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Runs a Node program, and ends this one if it fails. */
export function runNode(args, { node = process.execPath, ...options } = {}) {
  const { status, error } = spawnSync(node, args, { cwd: ROOT, stdio: 'inherit', ...options });
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs the npm that started this script. Starting `npm` by name would need a shell on Windows. */
export function runNpm(args, options) {
  runNode([process.env.npm_execpath, ...args], options);
}

/** Lets isolated-vm compile against the headers that came with Node, instead of downloading them. */
export function localHeaders() {
  const prefix = join(process.execPath, '..', '..');
  return existsSync(join(prefix, 'include', 'node', 'node.h')) ? { npm_config_nodedir: prefix } : {};
}
