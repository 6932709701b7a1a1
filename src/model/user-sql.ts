export type SqlLanguage = 'duckdb' | 'bigquery' | 'spark';

/** An expression or a whole query from a rules file. It is untrusted, and runs only once translated. */
export interface UserSql {
  readonly text: string;
  readonly language: SqlLanguage;
  /** Whether it may call the functions that its format adds to the language, such as `over_10`. */
  readonly hasAddedFunctions?: boolean;
  /** Such as `Rules!I7` or `rules.yml:12`. */
  readonly place: string;
}

export interface SqlInspection {
  /** Why the SQL cannot be read or is not allowed, without its place. The lists are then empty. */
  fault: string | undefined;
  /** Every name that may be a column's, quoted or not. Aliases and unreserved keywords are among them. */
  names: string[];
  /** Every word that could name a column, or `all` if it can read columns without naming them, as `SELECT *` does. */
  columns: string[] | 'all';
  /** The dotted name of each table read, at any depth. */
  tables: string[][];
  /** Without the `$`. */
  variables: string[];
}
