import type { DeclaredColumn } from '../../../engines/typed/typed-table.js';
import type { UserSql } from '../../../model/user-sql.js';

/** How rules that are written in SQL over typed tables are judged. Plain data. */
export interface Pipeline {
  /** What is declared of tables. SQL may read others too. */
  readonly tables: readonly PipelineTable[];
  /** The files that `--ref` gives for tables, by name. Any other table is the data file of its name. */
  readonly refs: Readonly<Record<string, string>>;
  /** In order: a step uses only views made before it. */
  readonly steps: readonly Step[];
}

/** The parts of a dotted name. The last is the name of the table's file. */
export type TablePath = readonly string[];

export interface PipelineTable {
  readonly path: TablePath;
  /** Any other column takes the type that fits all its values. */
  readonly columns: readonly DeclaredColumn[];
  readonly place: string;
}

export type Step = ViewStep | RowsStep | StatementStep;

/** Gives a name to some of the records of a table. */
export interface ViewStep {
  readonly kind: 'view';
  readonly name: string;
  /** What the SQL of the view's rules calls it. */
  readonly alias: string;
  readonly table: TablePath;
  readonly filter: UserSql;
  /** With one, only records later than the view's watermark are kept, up to now. */
  readonly timeColumn: string | null;
  /** Starts a sentence about the filter. */
  readonly title: string;
  readonly place: string;
}

/** Judges each record of a view, by all these rules in one scan. */
export interface RowsStep {
  readonly kind: 'rows';
  readonly view: string;
  readonly rules: readonly RowRule[];
  /** The columns that tell a reader which record failed. */
  readonly keys: readonly string[] | 'all';
  readonly place: string;
}

export interface RowRule {
  readonly ruleId: string;
  readonly column: string;
  readonly test: RowTest;
  readonly place: string;
}

/** Only `not-null` judges a record whose column is null. Otherwise it passes if the test is true. */
export type RowTest =
  | { readonly kind: 'not-null' | 'not-blank' }
  /** In RE2's syntax, to be found anywhere in the value as text. */
  | { readonly kind: 'pattern'; readonly pattern: string }
  | { readonly kind: 'expression'; readonly sql: UserSql };

/** A rule over a whole view. Each row that the query returns is a finding. */
export interface StatementStep {
  readonly kind: 'statement';
  readonly view: string;
  readonly ruleId: string;
  readonly query: UserSql;
}
