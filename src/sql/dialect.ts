import type { ScalarType, Shape } from '../model/pipeline.js';

/** The short list of ways in which one back end's SQL differs from another's. */
export interface Dialect {
  readonly name: 'duckdb' | 'spark';
  readonly textType: string;
  readonly types: Readonly<Record<ScalarType, string>>;
  readonly identifier: (name: string) => string;
  /** A literal that holds exactly this text. */
  readonly text: (value: string) => string;
  /** Whether the pattern is found in the text. It is in the syntax that RE2 and Java share. */
  finds(text: string, pattern: string): string;
  removeMatches(text: string, pattern: string): string;
  /** Whether its patterns take linear time however they are written. */
  readonly matchesInLinearTime: boolean;
  /** The text in Unicode form NFC, where the back end can do that. */
  readonly composed?: (text: string) => string;
  /** Text that is written as a value of the type, as that value. Null if there is none such, as on 30 February. */
  fromText(text: string, type: ScalarType): string;
  isJson(text: string): string;
  /** Null for text that is not JSON. A number or date in quotes is read as one. */
  fromJson(text: string, shape: Shape): string;
  /** The whole row of the relation with this alias, as the text of a JSON object. */
  rowAsJson(alias: string): string;
  /** The same row as one value. */
  rowAsStruct(alias: string): string;
  /** Statements that give a query a name for this connection, in place of whatever had it. */
  defineView(name: string, query: string): string[];
  /** The same, but the query runs once, now. */
  defineTable(name: string, query: string): string[];
}
