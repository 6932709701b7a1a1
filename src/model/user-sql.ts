export type SqlLanguage = 'duckdb' | 'bigquery' | 'spark';

/** An expression or a whole query from a rules file. It is untrusted, and runs only once translated. */
export interface UserSql {
  readonly text: string;
  readonly language: SqlLanguage;
  /** Whether it may call the functions that the Data Validation Engine adds, such as `over_10`. */
  readonly hasAddedFunctions?: boolean;
  /** Such as `Rules!I7` or `rules.yml:12`. */
  readonly place: string;
}
