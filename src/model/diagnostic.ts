/** Something wrong, or doubtful, in the rules or in the way a file was read. */
export interface Diagnostic {
  /** Stable and in kebab case, such as `unknown-check`. */
  readonly code: string;
  /** What is wrong and what to do, in whole sentences. */
  readonly message: string;
  /** Such as `Rules!I7` or `data.csv:12`. */
  readonly place: string | null;
}
