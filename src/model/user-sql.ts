export type SqlLanguage = 'duckdb' | 'bigquery';

/** An expression or a whole query from a rules file. It is untrusted, and runs only once translated. */
export interface UserSql {
  readonly text: string;
  readonly language: SqlLanguage;
  /** Such as `Rules!I7` or `rules.yml:12`. */
  readonly place: string;
}
