/** The short list of ways in which one back end's SQL differs from another's. */
export interface Dialect {
  readonly name: 'duckdb' | 'spark';
  readonly textType: string;
  identifier(name: string): string;
  /** A literal that holds exactly this text. */
  text(value: string): string;
  /** Whether the pattern is found in the text. It is in the syntax that RE2 and Java share. */
  finds(text: string, pattern: string): string;
  removeMatches(text: string, pattern: string): string;
  /** Whether its patterns take linear time however they are written. */
  readonly matchesInLinearTime: boolean;
  /** The text in Unicode form NFC, where the back end can do that. */
  readonly composed?: (text: string) => string;
  /** Statements that give a query a name for this connection, in place of whatever had it. */
  defineView(name: string, query: string): string[];
  /** The same, but the query runs once, now. */
  defineTable(name: string, query: string): string[];
}
