import type { LoadedRules } from '../engines/program.js';
import type { ByteWindow } from '../sources/byte-window.js';
import type { RulesOptions } from './rules-options.js';

/** A file or folder that may hold rules. */
export interface RulesFile {
  /** As the user gave it. */
  readonly name: string;
  readonly path: string;
  /** Holds the first bytes, since a pipe cannot be opened again. Undefined for a folder. */
  readonly window: ByteWindow | undefined;
}

/** One way to write rules. It imports its reader only in `read`, so that a run loads no other format. */
export interface Format {
  /** What messages call it. */
  readonly name: string;
  /** Completes "Rules are…". */
  readonly description: string;
  /** Tried after a name that is no file. */
  readonly endings: readonly string[];
  /** Those that it takes of the options that only some formats do. */
  readonly options: readonly FormatOption[];
  recognises(file: RulesFile): boolean | Promise<boolean>;
  /** Throws `faulty-rules` with every fault when the rules cannot be run. */
  read(file: RulesFile, options: RulesOptions): Promise<LoadedRules>;
}

export type FormatOption = 'params' | 'environment' | 'metadata';
