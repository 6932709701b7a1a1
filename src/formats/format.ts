import type { LoadedRules } from '../engines/program.js';
import type { ByteWindow } from '../sources/byte-window.js';
import { EdqCheckError } from '../model/error.js';
import { quote, quoteAll } from '../model/names.js';
import type { Problems } from './problems.js';
import type { WorkbookReading } from './workbook/reading.js';

export interface LoadOptions {
  /** Files of reference data, by the name that the rules use. */
  readonly refs?: Readonly<Record<string, string>>;
  /** Overrides for the workbook's settings. */
  readonly settings?: Readonly<Record<string, string>>;
  /** Overrides for the parameters of a dischema, or the arguments of CloudDQ rules. */
  readonly params?: Readonly<Record<string, string>>;
  /** Picks CloudDQ's `environment_override`. Default: the variable `ENV`, or else `dev`. */
  readonly environment?: string;
  /** Added to the metadata of every CloudDQ binding. */
  readonly metadata?: Readonly<Record<string, unknown>>;
  /** The rules that will be run, where that is known. The faults of other CloudDQ bindings then do not stop them. */
  readonly only?: readonly string[];
}

export interface RulesOptions extends LoadOptions {
  /** Called once a workbook has been read, even a faulty one. */
  readonly onWorkbook?: (reading: WorkbookReading) => void;
}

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

/** For a format with neither settings nor reference data. `format` is in the plural: `Boomi rules`. */
export function rejectOptions(
  { refs = {}, settings = {} }: RulesOptions,
  format: string,
  problems: Problems,
): void {
  const names = Object.keys(settings);
  if (names.length > 0) {
    const message = `--set gives ${quoteAll(names)}, but ${format} have no settings. Leave it out.`;
    throw new EdqCheckError('unknown-setting', message);
  }
  for (const name of Object.keys(refs)) {
    const message = `--ref gives ${quote(name)}, but ${format} use no reference data. Leave it out.`;
    problems.warn('unused-reference', null, message);
  }
}
