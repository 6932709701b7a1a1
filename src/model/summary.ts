import type { Diagnostic } from './error.js';

/** `rejected`: a rule refused a whole input. `error`: an input could not be read. */
export type Status = 'passed' | 'failed' | 'rejected' | 'error';

export interface RecordCounts {
  readonly records: number;
  readonly valid: number;
  readonly invalid: number;
}

export interface Summary extends RecordCounts {
  readonly version: 1;
  readonly status: Status;
  /** The engine that judged the record rules. */
  readonly engine: string;
  readonly findings: {
    readonly total: number;
    readonly bySeverity: Readonly<Record<string, number>>;
    readonly byCode: Readonly<Record<string, number>>;
  };
  readonly inputs: readonly InputSummary[];
  readonly rules: readonly RuleSummary[];
  readonly warnings: readonly Diagnostic[];
}

export interface InputSummary extends RecordCounts {
  readonly name: string;
  readonly status: Status;
  /** What was detected, in words for people: `CSV, UTF-8, comma, header on line 1`. */
  readonly readAs: string | null;
  /** Why the input could not be read. */
  readonly error: Diagnostic | null;
  /** Only for a format that reads an input into entities. */
  readonly entities?: readonly EntitySummary[];
}

export interface EntitySummary {
  readonly name: string;
  readonly records: number;
  /** The rows that it has after the last step. */
  readonly remaining: number;
}

export interface RuleSummary {
  readonly id: string;
  readonly label: string | null;
  readonly code: string | null;
  readonly severity: string | null;
  readonly passed: number;
  readonly failed: number;
  /** Records to which the rule did not apply. */
  readonly skipped: number;
  readonly dimension: string | null;
  /** Its own tolerance, as written. */
  readonly maxFailed: string | null;
  /** With failures: `tolerated` within its own tolerance, `informational` if its severity does not count. */
  readonly status: 'passed' | 'failed' | 'tolerated' | 'informational';
}
