import type {
  Check,
  CheckLogic,
  CheckLogics,
  DecimalSign,
  LogicOf,
  ReferenceData,
  ValueKind,
} from '../../model/check.js';
import type { Clock } from '../../model/clock.js';
import { formatCount, quote, series, shorten } from '../../model/names.js';
import type { SqlInspection, UserSql } from '../../model/user-sql.js';
import type { Automaton } from '../patterns/automaton.js';
import type { CheckSql, Subject } from './sql/sure-sql.js';

/** What holds of a value that passes a check, as the words after its name: `must` `be` `a number`. */
export interface Claim {
  readonly verb: 'be' | 'have' | 'contain' | 'match' | 'pass' | 'satisfy';
  readonly rest: string;
  readonly denied?: boolean;
}

export interface Wording {
  readonly check: Check;
  readonly columnFor: (tag: string) => string;
  /** How much of a formula is shown. */
  readonly longest: number;
}

export const MOST_ENTRIES = 6;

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
export interface CheckDefinition {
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
  referenceColumns(reference: ReferenceData, wanted: readonly string[]): Promise<readonly string[]>;
  inspectSql(sql: UserSql): Promise<SqlInspection>;
  /** The text of the file with this name in `scripts/` beside the rules, if there is one. */
  namedScript(name: string): Promise<string | undefined>;
  /** The names of the files in `scripts/`. */
  scriptNames(): Promise<readonly string[]>;
  fault(code: string, place: string, message: string): void;
}

/** One entry in the list from which analysts pick a `Check Type`. */
export interface NamedCheck {
  /** As analysts write it in `Check Type`. */
  readonly name: string;
  /** The options that mean something to it. One with none can be named in a rule without a row in Checks. */
  readonly options: readonly OptionNumber[];
  /** The logic is used only if no fault was reported. */
  read(options: CheckDefinition): CheckLogic | Promise<CheckLogic>;
}

/** The verdict of a check on a value in form NFC. */
export type ValueTest = (value: string, kind: ValueKind, clock: Clock) => boolean;

/** The checks whose verdict on a record depends on other records, or on another table. */
export type TableLogic = LogicOf<'unique' | 'lookup' | 'sql'>;

/** The checks whose verdict follows from the value alone. The engines have code of their own for each other kind. */
export type ValueLogic = Exclude<
  CheckLogic,
  TableLogic | { kind: 'fail' | 'script' | 'formula' | 'external' }
>;

/** All that the program knows about one kind of check. */
export interface CheckType<Kind extends keyof CheckLogics> {
  readonly names: readonly NamedCheck[];
  describe(logic: LogicOf<Kind>, wording: Wording): Claim;
  /** The attributes that it needs, where null is the one that it is applied to. Default: that one. */
  tags?(logic: LogicOf<Kind>): (string | null)[];
  /** Whether it has a say on a blank value even in a rule that skips blanks. */
  readonly judgesBlanks?: boolean;
  /** Without it, the SQL engine asks the interpreter about each distinct value. */
  sql?(logic: LogicOf<Kind>, subject: Subject): CheckSql;
  /** Gives the verdicts of `test` on the scanner, which otherwise asks the interpreter. Null if it would be too large. */
  automaton?(logic: LogicOf<Kind>): Automaton | null;
  /** The list that it holds, for `diff` to name what came and went, with the `rest` of its logic. */
  listed?(logic: LogicOf<Kind>): { noun: string; items: readonly string[]; rest: unknown };
}

export interface ValueCheckType<Kind extends keyof CheckLogics> extends CheckType<Kind> {
  test(logic: LogicOf<Kind>): ValueTest;
}

export function rangeWords(low: string | null, high: string | null, above: string, below: string): string {
  if (low !== null && high !== null) return ` from ${shorten(low, 80)} to ${shorten(high, 80)}`;
  if (low !== null) return `${above} ${shorten(low, 80)}`;
  return high === null ? '' : `${below} ${shorten(high, 80)}`;
}

export function choiceWords(entries: readonly string[], name: string): string {
  if (entries.length <= MOST_ENTRIES) return series(entries.map(quote), 'or');
  const first = entries.slice(0, 3).map(quote).join(', ');
  return `one of the ${formatCount(entries.length)} entries of ${quote(name)} (${first}, …)`;
}
