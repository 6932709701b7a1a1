import { statSync } from 'node:fs';
import { EdqCheckError } from '../model/error.js';
import { ScratchFolder } from '../system/scratch-folder.js';
import { spool } from '../system/spool.js';
import { fileChunks } from '../sources/read-file.js';
import type { Binder } from '../engines/binder.js';
import { asInputFault, InputFault } from './input-fault.js';
import { type OpenOptions, type OpenSource, openSource } from './open-source.js';
import { abortable, type Source } from '../sources/list-sources.js';

/** Opens one input, once or more. What cannot be read twice, such as a pipe, is first copied to a temporary file. */
export class InputReader {
  private scratch: ScratchFolder | undefined;
  private opened: OpenSource | undefined;

  constructor(
    private source: Source,
    private readonly binder: Binder,
    private readonly options: OpenOptions,
    private readonly twice: boolean,
  ) {}

  get path(): string | undefined {
    return this.source.path;
  }

  get bytesRead(): number {
    return this.opened?.progress.bytesRead ?? 0;
  }

  /** Closes what it opened before. */
  async open(): Promise<OpenSource> {
    this.opened?.close();
    try {
      if (this.twice && !isOrdinaryFile(this.path)) {
        const path = await spool(
          abortable(this.source.open(), this.options.signal),
          (this.scratch = new ScratchFolder()),
        );
        this.source = { ...this.source, path, open: () => fileChunks(path) };
      }
      return (this.opened = await openSource(this.source, this.binder, this.options));
    } catch (error) {
      throw asInputFault(error);
    }
  }

  changed(): InputFault {
    return new InputFault(changedError(this.source.name));
  }

  close(): void {
    this.opened?.close();
    this.scratch?.remove();
  }
}

export function changedError(name: string): EdqCheckError {
  const message = `${name} changed while it was being checked. Wait until it has been written, and run again.`;
  return new EdqCheckError('input-changed', message);
}

function isOrdinaryFile(path: string | undefined): boolean {
  try {
    return path !== undefined && statSync(path).isFile();
  } catch {
    // Opening it will say what is wrong.
    return true;
  }
}
