import type { Clock } from '../model/clock.js';
import type { Rule } from '../model/rule-set.js';

/** The selected rules, tied to the columns of one input. Plain data that can be sent to another thread. */
export interface BoundRules {
  readonly input: string | null;
  readonly rules: readonly Rule[];
  readonly columns: readonly string[];
  /** The column of each attribute, by the `nameKey` of its tag. */
  readonly attributes: ReadonlyMap<string, number>;
  readonly keys: readonly { readonly name: string; readonly column: number }[];
  /** The column that lists the rules for each record, with every id that may stand in it. */
  readonly ruleIds: { readonly column: number; readonly known: readonly string[] } | null;
  readonly trim: boolean;
  readonly clock: Clock;
  /** Words that count as blank. */
  readonly nulls: readonly string[];
}
