export interface LoadOptions {
  /** Files of reference data, by the name that the rules use. */
  readonly refs?: Readonly<Record<string, string>>;
  /** Overrides for the workbook's settings. */
  readonly settings?: Readonly<Record<string, string>>;
  /** Overrides for the parameters of a dischema, or the arguments of CloudDQ rules. */
  readonly params?: Readonly<Record<string, string>>;
  /** Picks CloudDQ's `environment_override`. Default: the variable `ENV`, or else `dev`. */
  readonly environment?: string;
  /** Added to the metadata of every CloudDQ binding. */
  readonly metadata?: Readonly<Record<string, unknown>>;
}
