import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { ByteWindow } from '../../sources/byte-window.js';
import { unreadable } from '../../system/files.js';

export interface ConfigFile {
  readonly path: string;
  /** Set when reading has begun, since a pipe cannot be opened again. */
  readonly opened?: ByteWindow;
}

const YAML_NAME = /\.ya?ml$/i;
const TOP_KEY = /^(\xef\xbb\xbf)?(rules|rule_bindings|rule_dimensions|row_filters|entities) *:/m;

export function isConfigFile(path: string, head: Buffer): boolean {
  return YAML_NAME.test(path) || TOP_KEY.test(head.toString('latin1'));
}

/** The YAML files at any depth. There are none in a folder that holds a workbook's sheets as CSV files. */
export async function configFilesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names.some((name) => /^rules\.csv$/i.test(name)) ? [] : walk(folder, new Set());
}

/** `seen` stops a link that leads back up. */
async function walk(folder: string, seen: Set<string>): Promise<string[]> {
  const files: string[] = [];
  const names = await readdir(folder).catch((error: unknown) => Promise.reject(unreadable(folder, error)));
  for (const name of names.filter((other) => !other.startsWith('.')).sort()) {
    const path = join(folder, name);
    const stats = await stat(path, { bigint: true }).catch(() => undefined);
    if (stats?.isDirectory()) {
      if (seen.size < seen.add(`${stats.dev}:${stats.ino}`).size) files.push(...(await walk(path, seen)));
    } else if (YAML_NAME.test(name)) files.push(path);
  }
  return files;
}
