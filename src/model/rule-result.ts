import type { Dialect } from './dialect.js';

export interface StandaloneQuery {
  readonly sql: string;
  readonly dialect: Dialect;
}

/** How one rule fared on one input. */
export interface RuleResult {
  readonly ruleId: string;
  /** The name by which the rules know the input, or else that of its file. */
  readonly tableId: string;
  /** Undefined for a stream. */
  readonly path: string | undefined;
  /** As the input spells it, where that is known. */
  readonly column: string | null;
  /** The records to which the rule applied, with those that it skipped for being null. */
  readonly rows: number;
  readonly passed: number;
  readonly failed: number;
  /** Null for a rule that sets no nulls apart. */
  readonly nulls: number | null;
  /** A query that stands alone and returns what failed: the column `FAILED_VALUE`, then any that identify it. */
  readonly failedQuery: StandaloneQuery | null;
  /** For an incremental rule, the greatest time checked, in UTC: `2026-06-15 12:00:00.5+00`. */
  readonly latestTime: string | null;
}

/** Holds the value that failed or, for a rule over a whole set, the row that it returned. */
export const FAILED_VALUE = '__value';

/** The `latestTime` of earlier runs. */
export type Watermarks = (tableId: string, bindingId: string) => string | undefined;
