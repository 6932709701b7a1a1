import type { Backend } from '../backends/backend.js';
import { type Diagnostic, EdqCheckError } from '../model/error.js';
import type { RequestedOutputs, RunEvent } from '../model/events.js';
import type { Finding } from '../model/finding.js';
import type { CheckOptions } from '../model/options.js';
import type { Watermarks } from '../model/rule-result.js';
import type { Rule, RuleSet } from '../model/rule-set.js';
import type { PassCriteria } from '../model/tolerance.js';
import type { Source } from '../sources/source.js';

/** Rules as a format hands them over. */
export interface LoadedRules extends RuleSet {
  readonly program: Program;
}

/** The options that not every format can honour, by what they are for. */
export type OptionGroup =
  'reading' | 'noHeader' | 'map' | 'ruleIds' | 'recordEngines' | 'splits' | 'entityFiles' | 'watermarks';

/** How the rules of one file are run. It is all that a run and the tools know of their format. */
export interface Program {
  /** True, or why not, as words that follow "the rules, which". */
  readonly options: Readonly<Record<OptionGroup, true | string>>;
  /** `record`: its rules can judge single records. `input`: they need a whole one. `run`: any may read any input. */
  readonly scope: 'record' | 'input' | 'run';
  /** Set when each input is read into these entities. */
  readonly entities?: readonly string[];
  /** Set when findings need not have the severity of their rule. */
  readonly severities?: readonly string[];
  /** Whether such a finding makes its record invalid, without `--fail-on`. */
  invalidates?(finding: Finding): boolean;
  /** Which files of a folder are inputs, and the name of an entry that makes it one input in parts on a cluster. */
  readonly folders?: { readonly isWanted: (path: string) => boolean; readonly parts: RegExp };
  /** For `diff`: data that is no rule yet bears on what the rules see, by the sentence that says it has changed. */
  definitions?(): Record<string, unknown>;
  plan(sources: readonly Source[], context: RunContext): Promise<Job>;
  /** The SQL that a run would execute. The context's back end has the dialect that is wanted, and executes nothing. */
  listSql(sources: readonly Source[], context: RunContext): Promise<SqlSection[]>;
}

export interface RunContext {
  readonly ruleSet: RuleSet;
  /** Those that are selected. */
  readonly rules: readonly Rule[];
  readonly criteria: PassCriteria;
  readonly options: CheckOptions;
  readonly now: Date;
  readonly backend: Backend;
  watermarks(): Promise<Watermarks>;
}

/** One run of a program. */
export interface Job {
  /** The sources that are judged, as opposed to only looked up. */
  readonly inputs: readonly Source[];
  /** Every key that a finding can have. */
  readonly keys: readonly string[];
  /** The name by which the owner of the data knows an attribute. */
  readonly columnFor?: (tag: string) => string;
  /** The work that the inputs share, done once the outputs are known to be writable. Returns its warnings. */
  start(requested: RequestedOutputs): Promise<readonly Diagnostic[]>;
  /** Called for each input in turn. It throws an `InputError` to go on with the next. */
  check(source: Source, requested: RequestedOutputs): AsyncIterable<RunEvent>;
  /** Ends what is under way. It may be called more than once. */
  close?(): void | Promise<void>;
}

export interface SqlSection {
  readonly notes: readonly string[];
  readonly statements: readonly string[];
}

/** For what judges one record at a time. */
export function requireRecordRules({ name, program }: LoadedRules, user: string): void {
  if (program.scope === 'record') return;
  const message = `${user} cannot be used with the rules of ${name}, which run as SQL over whole tables. Check a file with them instead.`;
  throw new EdqCheckError('needs-tables', message);
}

/** What every program says of the options when its rules are SQL over columns that they name themselves. */
export const SQL_RULES_OPTIONS = {
  map: 'name their own columns',
  noHeader: 'find their columns by name',
  ruleIds: 'choose their records with filters',
  recordEngines: 'run only as SQL, on every core',
} as const;

export const NO_ENTITIES = 'are no dischema and so make no entities (--valid writes the records that passed)';
