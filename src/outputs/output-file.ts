import { accessSync, constants, readdirSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { EdqCheckError } from '../model/error.js';
import { fileProblem } from '../system/files.js';

const drafts = new Set<string>();
let draftCount = 0;
process.once('exit', () => drafts.forEach((draft) => rmSync(draft, { force: true })));

/** Appears whole or not at all: it is written under a hidden name beside its place, then renamed. */
export class OutputFile {
  private constructor(
    private readonly name: string,
    private readonly handle: FileHandle,
    /** Undefined for a device or a pipe, which is written directly. */
    private readonly move: { readonly draft: string; readonly target: string } | undefined,
  ) {}

  static async create(name: string): Promise<OutputFile> {
    try {
      const existing = statSync(name, { throwIfNoEntry: false });
      if (existing && !existing.isFile()) return new OutputFile(name, await open(name, 'w'), undefined);
      if (existing) accessSync(name, constants.W_OK);
      const target = existing ? realpathSync(name) : name;
      const prefix = `.${basename(target).slice(0, 40)}.${hostname()}.`;
      removeAbandonedDrafts(dirname(target), prefix);
      const draft = join(dirname(target), `${prefix}${process.pid}-${Date.now()}-${draftCount++}.partial`);
      drafts.add(draft);
      return new OutputFile(name, await open(draft, 'wx', existing?.mode), { draft, target });
    } catch (error) {
      throw unwritable(name, error);
    }
  }

  async write(content: Uint8Array | string): Promise<void> {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    try {
      for (let at = 0; at < bytes.length;) at += (await this.handle.write(bytes, at)).bytesWritten;
    } catch (error) {
      throw unwritable(this.name, error);
    }
  }

  /** Some disks report being full only now, so close every output before publishing any. */
  async close(): Promise<void> {
    await this.handle.close().catch((error: unknown) => Promise.reject(unwritable(this.name, error)));
  }

  publish(): void {
    if (this.move === undefined) return;
    try {
      renameSync(this.move.draft, this.move.target);
    } catch (error) {
      throw unwritable(this.name, error);
    }
    drafts.delete(this.move.draft);
  }

  /** Does nothing to a file that has been published. */
  async discard(): Promise<void> {
    await this.handle.close().catch(() => undefined);
    if (this.move !== undefined && drafts.delete(this.move.draft)) rmSync(this.move.draft, { force: true });
  }
}

/** A run that was killed outright could not remove its own. */
function removeAbandonedDrafts(folder: string, prefix: string): void {
  try {
    for (const name of readdirSync(folder)) {
      const owner = name.startsWith(prefix)
        ? /^(\d+)-\d+-\d+\.partial$/.exec(name.slice(prefix.length))
        : null;
      if (owner !== null && !isRunning(Number(owner[1]))) rmSync(join(folder, name), { force: true });
    }
  } catch {
    // A drop folder may allow writing and nothing else.
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

function unwritable(name: string, error: unknown): EdqCheckError {
  const noFolder = (error as NodeJS.ErrnoException).code === 'ENOENT';
  const problem = noFolder ? `there is no folder ${dirname(name)}. Make it first.` : fileProblem(error);
  return new EdqCheckError('unwritable-file', `Cannot write ${name}: ${problem}`);
}
