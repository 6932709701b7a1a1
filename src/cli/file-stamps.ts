import { fstatSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isPattern, pathsMatching } from '../system/wildcards.js';
import { STDERR, STDOUT } from './terminal.js';

/** For each path, text that changes when the file does, and is empty while there is no such file. */
type Stamps = ReadonlyMap<string, string>;

const POLL_MILLISECONDS = 150;
const QUIET_POLLS = 2;
/** Excel takes the old file away before it puts the new one in its place. */
const QUIET_POLLS_WHILE_MISSING = 12;

/** Hidden files, and the locks and temporary files of spreadsheets and editors. */
const TRANSIENT = /^(\.|~|[\dA-F]{8}$)|(~|\.tmp|\.swp|\.bak)$/i;

/** Looks at names rather than waiting for events, which follow a renamed file and do not come from network drives. */
export class Stamper {
  private readonly outputs: readonly RegExp[];

  constructor(outputs: readonly string[]) {
    this.outputs = outputs.map((path) => {
      const parts = resolve(path).split('{name}');
      return new RegExp(`^${parts.map((part) => part.replace(/\W/g, '\\$&')).join('.*')}$`, 's');
    });
  }

  /** A path that is in `earlier` keeps its stamp from there. */
  stamps(paths: Iterable<string>, earlier?: Stamps): Stamps {
    return new Map(Array.from(paths, (path) => [path, earlier?.get(path) ?? this.stamp(path)]));
  }

  /** Waits until something has changed and then been left alone, and gives the first such path. */
  async nextSave(before: Stamps): Promise<string> {
    let last = before;
    for (let quiet = 0; ;) {
      await sleep(POLL_MILLISECONDS);
      const now = this.stamps(before.keys());
      quiet = differing(last, now).length > 0 ? 0 : quiet + 1;
      last = now;
      const changed = differing(before, now);
      const missing = changed.some((path) => now.get(path) === '');
      if (changed.length > 0 && quiet >= (missing ? QUIET_POLLS_WHILE_MISSING : QUIET_POLLS))
        return changed[0];
    }
  }

  private stamp(path: string): string {
    if (isPattern(path)) return this.patternStamp(path);
    const own = fileStamp(path);
    if (own !== undefined) return own;
    try {
      const files = readdirSync(path)
        .filter((name) => !TRANSIENT.test(name))
        .map((name) => join(path, name))
        .filter((file) => !this.isOutput(file));
      return JSON.stringify(files.flatMap((file) => fileStamp(file)?.concat(file) ?? []));
    } catch {
      return '';
    }
  }

  private patternStamp(pattern: string): string {
    try {
      const paths = pathsMatching(pattern).filter((path) => !this.isOutput(path));
      return paths.map((path) => this.stamp(path) + path).join('\n');
    } catch {
      return '';
    }
  }

  private isOutput(path: string): boolean {
    return this.outputs.some((output) => output.test(resolve(path)));
  }
}

/** Undefined for a folder, and for a file to which this run's own output is redirected. */
function fileStamp(path: string): string | undefined {
  try {
    const stats = statSync(path);
    const isOwn = [STDOUT, STDERR]
      .map((stream) => fstatSync(stream))
      .some(({ dev, ino }) => ino !== 0 && dev === stats.dev && ino === stats.ino);
    return stats.isDirectory() || isOwn
      ? undefined
      : `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
  } catch {
    return '';
  }
}

function differing(a: Stamps, b: Stamps): string[] {
  return [...a.keys()].filter((path) => a.get(path) !== b.get(path));
}
