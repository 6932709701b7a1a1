import type { RecordNumbers } from '../backends/record-numbers.js';
import type { Clock } from '../model/clock.js';
import { nameKey } from '../model/names.js';
import type { Rule } from '../model/rule-set.js';
import type { Key } from './column-needs.js';

/** The selected rules, tied to the columns of one input. Plain data that can be sent to another thread. */
export interface BoundRules {
  readonly input: string | null;
  readonly rules: readonly Rule[];
  readonly columns: readonly string[];
  /** The column of each attribute, by the `nameKey` of its tag. */
  readonly attributes: ReadonlyMap<string, number>;
  readonly keys: readonly Key[];
  /** The column that lists the rules for each record, with every id that may stand in it. */
  readonly ruleIds: { readonly column: number; readonly known: readonly string[] } | null;
  readonly trim: boolean;
  readonly clock: Clock;
  /** Words that count as blank. */
  readonly nulls: readonly string[];
  /** The `footerColumns`, for a kind of file that can have a footer. */
  readonly footerColumns?: readonly number[];
  /** For each of the `tableChecks`, the records that fail it, once the SQL engine has judged them. */
  readonly tableFailures?: readonly RecordNumbers[];
}

export function columnOf({ attributes }: BoundRules, tag: string | null): number | undefined {
  return tag === null ? undefined : attributes.get(nameKey(tag));
}
