import type { Diagnostic } from './error.js';
import type { Finding } from './finding.js';
import type { EndRecord } from './footer.js';
import type { RuleResult } from './rule-result.js';
import type { InputSummary } from './summary.js';

/** How many findings of each rule the terminal shows, and for how many a report shows the record. */
export const EXAMPLES_PER_RULE = 3;
export const SAMPLES_PER_RULE = 5;

/** Where the valid and the invalid records of one input are to be written. */
export type SplitPaths = Readonly<Partial<Record<'valid' | 'invalid', string>>>;

export type FindingsFormat = 'csv' | 'jsonl';

/** What the outputs want of one input, so that nothing else is made. Plain data that can be sent to another thread. */
export interface RequestedOutputs {
  /** Whether every finding is wanted as an object. */
  readonly findings: boolean;
  /** Whether all findings come with the cells of their records, or the first few of each rule, or none. */
  readonly records: 'records' | 'samples' | undefined;
  /** Set when every finding is wanted as a line of a file. */
  readonly lines: FindingsFormat | undefined;
  readonly splits: SplitPaths;
}

/** What a program says about one input, as it checks it. */
export type RunEvent =
  /**
   * To be added to those before. The examples are among the first findings of their rules.
   * The `endRecords` come in order, and only from a kind of file that can have a footer.
   */
  | {
      readonly kind: 'counts';
      readonly counts: Partial<Counts>;
      readonly examples?: readonly Finding[];
      readonly endRecords?: readonly EndRecord[];
    }
  | ({ readonly kind: 'findings' } & Portion)
  /** To be added to a file that belongs to this input. */
  | { readonly kind: 'bytes'; readonly path: string; readonly bytes: Uint8Array }
  | { readonly kind: 'facts'; readonly facts: Partial<InputFacts> }
  | { readonly kind: 'warnings'; readonly warnings: readonly Diagnostic[] };

export interface Counts {
  readonly records: number;
  readonly invalid: number;
  /** The invalid records that count against `--max-failed`: a rule with its own tolerance adds none. */
  readonly invalidTowardLimit: number;
  readonly unreadable: number;
  /** For each rule. */
  readonly passed: readonly number[];
  readonly failed: readonly number[];
  readonly skipped: readonly number[];
  /** Only from a program whose findings need not have the code and severity of their rule. */
  readonly labels: readonly LabelCount[];
}

export interface LabelCount extends Pick<Finding, 'ruleId' | 'code' | 'severity'> {
  readonly failed: number;
  /** Whether these findings count against the data. */
  readonly invalidates: boolean;
}

/** Consecutive findings of one input. Those of one record are never divided between two portions. */
export interface Portion {
  readonly findings: readonly Finding[];
  /** Only where they were requested, and the engine has them. */
  readonly records?: FailingRecords;
  /** The requested lines, from an engine that encodes them itself. `findings` is then empty unless it was requested. */
  readonly lines?: Uint8Array;
}

export interface FailingRecords {
  readonly columns: readonly string[];
  /** By record number. A record that cannot be read has none. */
  readonly cells: ReadonlyMap<number, readonly string[]>;
}

export interface InputFacts extends Pick<InputSummary, 'readAs' | 'entities'> {
  readonly engine: string;
  /** Whether a rule refused the input as a whole. */
  readonly rejected?: boolean;
  /** From a program that knows more than the counts tell. */
  readonly ruleResults?: readonly RuleResult[];
}

/** An event for each file of valid or invalid records that was requested. */
export function* splitEvents(
  { valid, invalid }: SplitPaths,
  bytesOf: (isValid: boolean) => Uint8Array,
): Generator<RunEvent> {
  if (valid !== undefined) yield { kind: 'bytes', path: valid, bytes: bytesOf(true) };
  if (invalid !== undefined) yield { kind: 'bytes', path: invalid, bytes: bytesOf(false) };
}
