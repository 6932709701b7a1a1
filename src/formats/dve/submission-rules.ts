import type { Finding } from '../../model/finding.js';
import { nameKey } from '../../model/names.js';
import type { UserSql } from '../../model/user-sql.js';
import type { Contract } from './contract/contract.js';

/** Each input is read into entities by the contract, and then goes through the steps by itself. Plain data. */
export interface SubmissionRules {
  readonly contract: Contract;
  /** Only those that a step reads. */
  readonly references: readonly ReferenceEntity[];
  /** An entity of one row that describes the file, with what the rules were told of it. */
  readonly about: { readonly entity: string; readonly facts: Readonly<Record<string, string | null>> };
  readonly steps: readonly EntityStep[];
}

export interface ReferenceEntity {
  readonly entity: string;
  /** As `--ref` names it. */
  readonly name: string;
  /** Undefined for a database's table that no file stands in for. */
  readonly path: string | undefined;
  /** Its name in a cluster's catalog, if it is a database's table. */
  readonly table: readonly string[] | undefined;
  readonly place: string;
}

export type EntityStep = DeriveStep | DropStep | FiltersStep;

/** Makes the entity `result`, in place of any of that name. */
export interface DeriveStep {
  readonly kind: 'derive';
  readonly entity: string;
  readonly result: string;
  readonly operation: Operation;
  /** Starts a sentence about the step. */
  readonly title: string;
  readonly place: string;
}

interface DropStep {
  readonly kind: 'drop';
  readonly entities: readonly string[];
}

/** The filters all see the same rows, in one scan. Rows are removed afterwards. */
export interface FiltersStep {
  readonly kind: 'filters';
  readonly entity: string;
  readonly filters: readonly Filter[];
}

export interface SelectItem {
  readonly sql: UserSql;
  readonly alias: string | undefined;
}

/** In the condition, each entity goes by its name. */
export interface Match {
  readonly target: string;
  readonly condition: UserSql;
}

interface Pivot {
  readonly column: string;
  /** Undefined for all that occur. */
  readonly values: readonly string[] | undefined;
}

export interface Join extends Match {
  readonly kind: 'join';
  readonly how: 'left' | 'inner';
  /** They replace the entity's columns of the same names. */
  readonly columns: readonly SelectItem[];
  readonly columnsFirst: boolean;
  /** Whether it is a failure for a row to have several matches. */
  readonly single: boolean;
}

export interface Grouping {
  readonly kind: 'group';
  readonly keys: readonly SelectItem[];
  readonly aggregates: readonly SelectItem[];
  readonly pivot: Pivot | undefined;
}

export type Operation =
  | { readonly kind: 'copy' | 'rename' }
  | { readonly kind: 'add'; readonly column: string; readonly expression: UserSql }
  | { readonly kind: 'remove'; readonly column: string; readonly mustExist: boolean }
  | { readonly kind: 'select'; readonly columns: readonly SelectItem[]; readonly distinct: boolean }
  | { readonly kind: 'keep'; readonly condition: UserSql }
  | Grouping
  | Join
  | (Match & { readonly kind: 'semi' | 'anti' })
  | (Match & { readonly kind: 'flag'; readonly column: string })
  /** The one row of the target, as a struct. */
  | { readonly kind: 'header'; readonly target: string; readonly column: string }
  | { readonly kind: 'union'; readonly target: string };

/** `record` removes the row, `submission` rejects the file, and `integrity` stops its processing. */
export const LEVELS = ['record', 'submission', 'integrity', 'warning'] as const;

type Level = (typeof LEVELS)[number];

export interface Filter {
  readonly ruleId: string;
  /** True for a good row. */
  readonly condition: UserSql;
  readonly level: Level;
  readonly code: string | null;
  readonly category: string;
  /** A template over the columns of the row. */
  readonly message: string;
  /** What findings call the entity and the field. */
  readonly entityLabel: string;
  readonly fieldLabel: string | null;
  /** The dataset whose reporting fields make the key. */
  readonly keysFrom: string;
  readonly shown: ShownFields;
  readonly place: string;
}

/** What a finding gives as its value. */
export interface ShownFields {
  /** A struct or a list of structs that holds the fields. Undefined when they are columns. */
  readonly within: string | undefined;
  readonly fields: readonly string[];
  /** Whether each is written as `name=value`. */
  readonly named: boolean;
}

/** The entity that holds a dataset's rows as they were before any step. */
export const originalOf = (dataset: string): string => `Original${dataset}`;

/** The findings of one rule can differ in severity, so each is judged by its own. */
export function severityCounts({ severity }: Finding, failOn?: readonly string[]): boolean {
  return failOn?.some((name) => nameKey(name) === severity) ?? severity !== 'warning';
}
