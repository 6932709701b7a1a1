import type { Dialect } from '../model/dialect.js';
import type { EdqCheckError } from '../model/error.js';
import type { RunEvent, SplitPaths } from '../model/events.js';
import type { Source, SourceRequest, Table } from '../sources/source.js';
import type { Connection, SqlError } from './connection.js';

/** Where the SQL of one run is executed. It connects only when it must. */
export interface Backend {
  readonly dialect: Dialect;
  /** Set when the data stays on other machines, which then also write the files of records. */
  readonly cluster?: Cluster;
  /** Always the same connection. */
  connect(): Promise<Connection>;
  /** Finds the columns of a source, for its records to be loaded. */
  stage(source: Source, request: StageRequest): Promise<StagedTable>;
  writeParquet(query: string, path: string): AsyncIterable<RunEvent>;
  /** Cancels what is running. */
  close(): Promise<void>;
}

export interface Cluster {
  /** Whether a folder is one table in parts. `parts` matches the name of an entry that shows it. */
  holdsParts(folder: string, parts?: RegExp): boolean;
  /** The name as an input of the table that rules call this. It need not exist. */
  tableName(path: readonly string[]): string;
  /** The same for the best match in the catalog. Throws `missing-table` if there is none. */
  findTable(path: readonly string[], place: string): Promise<string>;
  /** Throws if the cluster must not write there. It needs no connection. */
  validateOutput(path: string, input?: string): void;
  /** Says that the cluster failed while checking this input. */
  failure(input: string, error: SqlError): EdqCheckError;
}

export interface StageRequest extends SourceRequest {
  /** Whether `writeSplits` will be called. */
  readonly hasSplits?: boolean;
  /**
   * A cluster must pass over the data to number its records, and offers to do the caller's work in that same pass.
   * The caller loads a draft, whose numbers count within each partition, and returns the name of a table that it has
   * made from it, with `__record`, `__line`, `__count` and the `carried` columns. It returns nothing to decline.
   */
  readonly firstPass?: (draft: Loadable, carried: readonly string[]) => Promise<string | undefined>;
}

export interface Loadable extends Pick<Table, 'columns'>, Partial<Pick<Table, 'headerLine'>> {
  /** Whether its values can be real numbers, dates and lists. */
  readonly isTyped: boolean;
  /** Makes a table with `RECORD`, `LINE`, `FAULT` and the `storedNames` of the layout. It can be called once. */
  load(name: string, layout: Layout): Promise<void>;
}

export interface StagedTable
  extends Loadable, Pick<Table, 'declaredText' | 'delimited' | 'fileKind' | 'describe' | 'warnings'> {
  /** Known once it has been loaded. */
  readonly records: number;
  /** Whether the table of `firstPass` proved right, and now has the true numbers. */
  readonly hasFirstPass?: boolean;
  /** A query with which a user's own session gets the loaded table from the source itself. */
  standaloneQuery(): string;
  /** `invalid` is a query for the `RECORD` of the invalid records, of which there are `count`. */
  writeSplits(paths: SplitPaths, invalid: string, count: number): AsyncIterable<RunEvent>;
  close(): void;
}

/** Which columns of an input are loaded, and whether each has a second with the kind of its values. */
export interface InputShape {
  readonly columns: readonly number[];
  readonly hasKinds: boolean;
}

export interface Layout extends InputShape {
  /** Whether a missing value is NULL, rather than the empty string. */
  readonly hasNulls?: boolean;
  /** Whether one query alone reads the table, so that a cluster need keep no copy. */
  readonly isReadOnce?: boolean;
  readonly carried?: readonly string[];
  /** By column. */
  readonly observers?: ReadonlyMap<number, ValueObserver>;
  readonly onRecords?: (records: number) => void;
}

/** Sees the filled values of a column in order. A cluster shows it only the first of those that look alike. */
export interface ValueObserver {
  /** Whether it has seen enough. */
  readonly isSettled: boolean;
  /** Whether it reads JSON, so that any two lists or objects may differ to it. */
  readonly readsJson: boolean;
  /** Words that it takes for null. */
  readonly nulls: readonly string[];
  add(text: string, line: number | null): void;
}

export const [RECORD, LINE, FAULT] = ['__record', '__line', '__fault'];

export const raw = (column: number): string => `__raw${column}`;
export const kind = (column: number): string => `__kind${column}`;

/** True of delimited text and of a sheet under its header, as opposed to JSON, Parquet and a catalog's tables. */
export function mayHaveFooter({
  isTyped,
  headerLine = null,
}: Pick<Loadable, 'isTyped' | 'headerLine'>): boolean {
  return !isTyped || headerLine !== null;
}

export function storedNames({ columns, hasKinds }: InputShape): string[] {
  return columns.flatMap((column) => (hasKinds ? [raw(column), kind(column)] : [raw(column)]));
}
