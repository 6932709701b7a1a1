/** A footer is looked for among this many records at the end of an input. */
export const FOOTER_RECORDS = 8;

/** A record that failed a rule or cannot be read, and that may be one of the last of its input. */
export interface EndRecord {
  readonly record: number;
  readonly line: number | null;
  /** Those of the `footerColumns`. Null for a record that cannot be read. */
  readonly cells: readonly string[] | null;
}

/**
 * The columns by which a footer is told, in order. SQL loads only those that are `read` by rules, so just two are added:
 * the first, where a total has its label, and the last, where it mostly has a sum.
 */
export function footerColumns(read: readonly number[], width: number): number[] {
  return [...new Set([0, ...read, width - 1])].sort((a, b) => a - b);
}
