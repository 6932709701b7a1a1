import type { CheckLogic, ReferenceData } from '../model/check.js';
import type { Clock } from '../model/clock.js';
import type { DecimalSign, ValueKind } from '../model/value-kind.js';

export type OptionNumber = 1 | 2 | 3;

export interface Entry {
  readonly text: string;
  readonly place: string;
}

export interface CheckSettings {
  readonly ignoreListCase: boolean;
  readonly regexAnywhere: boolean;
  readonly decimal: DecimalSign;
}

/** One row of Checks as its type sees it. The rule format supplies it, and does all reading of files. */
export interface CheckOptions {
  readonly settings: CheckSettings;
  /** As typed, never trimmed; empty when the cell is. */
  option(number: OptionNumber): Entry;
  /**
   * Option 1, the list sheet of Option 2 and the reference data of Option 3, added up and in form NFC.
   * Reports a fault itself when there is no entry or a list cannot be read.
   */
  entries(): Promise<readonly Entry[]>;
  /** Reports a fault at `place` itself when there is no reference data of this name. */
  reference(name: string, place: string): Promise<ReferenceData | undefined>;
  /** The text of the file with this name in `scripts/` beside the rules, if there is one. */
  namedScript(name: string): Promise<string | undefined>;
  /** The names of the files in `scripts/`. */
  scriptNames(): Promise<readonly string[]>;
  fault(code: string, place: string, message: string): void;
}

export interface CheckType {
  /** As analysts write it in `Check Type`. */
  readonly name: string;
  /** The options that mean something to it. One with none can be named in a rule without a row in Checks. */
  readonly options: readonly OptionNumber[];
  /** The logic is used only if no fault was reported. */
  read(options: CheckOptions): CheckLogic | Promise<CheckLogic>;
}

/** The verdict of a check on a value in form NFC. */
export type ValueTest = (value: string, kind: ValueKind, clock: Clock) => boolean;
