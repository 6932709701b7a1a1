import type { FindingsFormat, Portion } from '../model/events.js';
import type { Finding } from '../model/finding.js';
import type { RuleResult } from '../model/rule-result.js';
import type { Rule } from '../model/rule-set.js';
import type { Summary } from '../model/summary.js';
import type { OutputFile } from './output-file.js';

/** How many runs a trend shows. */
export const TREND_RUNS = 24;

/** How one rule fared in one run. */
export interface PastResult {
  readonly time: string;
  /** The records to which it applied. */
  readonly checked: number;
  readonly failed: number;
}

export interface RunResult {
  readonly summary: Summary;
  /** The first few findings of each rule, by its id. */
  readonly examples: ReadonlyMap<string, readonly Finding[]>;
  /** In order of input, then of rule. An input that could not be read has none. */
  readonly ruleResults: readonly RuleResult[];
  /** Whether more records are invalid than the run tolerates, leaving aside rules with their own tolerance. */
  readonly overTolerance: boolean;
}

/** What is known of a run before any record is read. */
export interface OutputContext {
  readonly rulesName: string;
  /** The selected rules, in the order of the summary. */
  readonly rules: readonly Rule[];
  /** For each rule, whether failing it makes a record invalid. */
  readonly invalidates: readonly boolean[];
  /** The name by which the owner of the data knows an attribute. */
  readonly columnFor: (tag: string) => string;
  readonly keys: readonly string[];
  /** Whether findings have an entity and a category. */
  readonly hasEntities: boolean;
  readonly maxFailed: string | undefined;
  readonly failOn: readonly string[] | undefined;
  readonly now: Date;
  /** From the history, by rule id and oldest first. */
  readonly earlier: ReadonlyMap<string, readonly PastResult[]>;
  /** Whether later incremental runs may start where this one ends. */
  readonly progressWatermark: boolean;
}

/** Takes the findings and the result of a run. When a run fails, `finish` is never called. */
export interface Output {
  /** `samples`: every finding, but only the records of the first `SAMPLES_PER_RULE` of each rule. */
  readonly wants: 'summary' | 'findings' | 'samples' | 'records' | FindingsFormat;
  add?(portion: Portion): void | Promise<void>;
  finish?(result: RunResult): Promise<void>;
  /** Lets go of what it holds, however the run ended. */
  close?(): void;
}

/** The run closes the file and publishes it. */
export type OpenOutput = (file: OutputFile, context: OutputContext) => Output | Promise<Output>;

/** A report that needs only the result of the run, and is written in one go. */
export function summaryReport(render: (result: RunResult, context: OutputContext) => string): OpenOutput {
  return (file, context) => ({ wants: 'summary', finish: (result) => file.write(render(result, context)) });
}

/** Each run's share of failures, scaled so that the worst is 1. */
export function trendHeights(runs: readonly PastResult[]): number[] {
  const shares = runs.map(({ checked, failed }) => failed / Math.max(checked, 1));
  const worst = Math.max(...shares);
  return shares.map((share) => (share === 0 ? 0 : share / worst));
}

/** As `2026-06-15 12:00 UTC`. */
export function runTime({ time }: Pick<PastResult, 'time'>): string {
  return `${time.slice(0, 16).replace('T', ' ')} UTC`;
}
