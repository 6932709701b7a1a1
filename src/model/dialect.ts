import type { SqlLanguage } from './user-sql.js';

/** The short list of ways in which one back end's SQL differs from another's. */
export interface Dialect {
  readonly name: string;
  /** What messages call the back end. */
  readonly title: string;
  /** Whether the data lies on other machines, where it is dear to keep a copy of it or to fetch much of it. */
  readonly isRemote: boolean;
  readonly types: Readonly<Record<ScalarType, string>>;
  readonly identifier: (name: string) => string;
  /** A literal that holds exactly this text. */
  readonly text: (value: string) => string;
  /** Whether the pattern is found in the text. It is in the syntax that RE2 and Java share. */
  finds(text: string, pattern: string): string;
  /** Writes a pattern of RE2's for `finds`. */
  fromRe2(pattern: string): string;
  removeMatches(text: string, pattern: string): string;
  /** Whether its patterns take linear time however they are written. */
  readonly matchesInLinearTime: boolean;
  /** Whether a class of several ranges is matched sooner with its ASCII characters written one by one. */
  readonly listsCharacters: boolean;
  /** The same value, which a back end that generates code must not inline into the expression around it. */
  codegenBarrier(value: string): string;
  /** A select list of every column, with the same barrier before them all. `serial` is a column that is never negative. */
  allColumnsBehindBarrier(serial: string): string;
  /** The text in Unicode form NFC, where the back end can do that. */
  readonly composed?: (text: string) => string;
  /** Text that is written as a value of the type, as that value. Null if there is none such, as on 30 February. */
  fromText(text: string, type: ScalarType): string;
  isJson(text: string): string;
  /** Null for text that is not JSON. A number or date in quotes is read as one. */
  fromJson(text: string, shape: Shape): string;
  /** A list or a struct as the text of JSON. */
  asJson(value: string): string;
  /** The whole row of the relation with this alias, as one value. */
  rowAsStruct(alias: string): string;
  /** For a select list: every column but this one. */
  allBut(column: string): string;
  /** Statements after which SQL in this language has its usual meaning. */
  settingsFor(language: SqlLanguage): string[];
  /** Statements that give a query a name for this connection, in place of whatever had it. */
  defineView(name: string, query: string): string[];
  /** The same, but the query runs once, now. */
  defineTable(name: string, query: string): string[];
}

/** A `timestamp` is an instant; a `datetime` has no zone. */
export type ScalarType =
  'text' | 'integer' | 'float' | 'decimal' | 'boolean' | 'date' | 'time' | 'datetime' | 'timestamp';

/** The full type of a column. One that holds only nulls is `unknown`, and can stand for any type. */
export type Shape =
  ScalarType | 'unknown' | { readonly element: Shape } | { readonly fields: ReadonlyMap<string, Shape> };
