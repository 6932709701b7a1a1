import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export function benchPath(relative) {
  return fileURLToPath(new URL(relative, import.meta.url));
}

/** Everything the benchmark makes or installs lies in one ignored folder, which is safe to delete. */
export function workPath(...names) {
  const folder = benchPath('.work');
  mkdirSync(folder, { recursive: true });
  return join(folder, ...names);
}
