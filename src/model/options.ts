import type { Finding } from './finding.js';

export interface CheckerOptions {
  /** The column for each attribute tag, by name or as `#3`. */
  readonly map?: Readonly<Record<string, string>>;
  /** The ids of the rules to run. Default: all that are enabled. */
  readonly only?: readonly string[];
  /** The column in which each record lists the rules that apply to it. */
  readonly ruleIdsColumn?: string;
  /** Columns whose values are shown with each finding. */
  readonly keys?: readonly string[];
  /** Words that count as blank. */
  readonly nulls?: readonly string[];
  /** Pins the clock, for repeatable runs. */
  readonly now?: Date;
}

export interface CheckOptions extends CheckerOptions, ReadOptions {
  /** Only these severities make a record invalid. Default: all. */
  readonly failOn?: readonly string[];
  /** Invalid records tolerated: a count, or a share such as `'2.5%'`. Default: 0. */
  readonly maxFailed?: number | string;
  /** `auto`, the default, `interpreter`, `scanner`, `duckdb`, or a Spark Connect address `sc://host:port`. */
  readonly engine?: string;
  /** How many threads the scanner uses on one file. */
  readonly threads?: number;
  /** A `.csv` or `.jsonl` file to write every finding to. */
  readonly errorsFile?: string;
  /** A file for the records that passed. With several inputs it holds `{name}`. */
  readonly validFile?: string;
  /** A file for the records that failed. With several inputs it holds `{name}`. */
  readonly invalidFile?: string;
  /** For a dischema: a folder for the entities that remain, as Parquet. Several inputs each get one inside it. */
  readonly outFolder?: string;
  /** Reports to write, each of the kind that its ending names. */
  readonly reportFiles?: readonly string[];
  /** A `.csv` or `.jsonl` file for this run's results, in the shape of CloudDQ's `dq_summary`. */
  readonly dqSummaryFile?: string;
  /** A DuckDB file to which every run is added. It is made if need be. */
  readonly historyFile?: string;
  /** False to have the next incremental run check the same records again. */
  readonly progressWatermark?: boolean;
  /** Called in order of record, then of rule. Reading waits for the promise that it returns. */
  readonly onFinding?: (finding: Finding) => unknown;
  /** Called with the first three findings of each rule once the run has ended. Unlike `onFinding`, it costs no time. */
  readonly onExample?: (finding: Finding) => void;
  /** Called often while an input is read. */
  readonly onProgress?: (progress: Progress) => void;
  readonly signal?: AbortSignal;
}

/** The path of a file or folder, or a stream of a file's bytes. */
export type Input = string | AsyncIterable<Uint8Array | string>;

export const QUOTE_STYLES = ['double', 'single', 'backslash', 'none'] as const;

/** How to read a file, where the user overrides what would be detected. */
export interface ReadOptions {
  /** Such as `utf-8`, `utf-16le` or `windows-1250`. */
  readonly encoding?: string;
  /** Any text, in which `\t` and `\x01` stand for those characters, or `comma`, `semicolon`, `tab` or `bar`. */
  readonly delimiter?: string;
  /** How delimited text quotes a field. With `backslash`, `\"` inside double quotes is a quote. */
  readonly quote?: (typeof QUOTE_STYLES)[number];
  /** The line, or the row of a sheet, that holds the header, counted from 1; or several, as in `'3-4'`. */
  readonly headerRow?: number | `${number}-${number}`;
  /** How many rows below the header, and at the end, are no records. */
  readonly skipAfterHeader?: number;
  readonly footerRows?: number;
  /** False when the first row is a record. Columns are then named `#1`, `#2` and so on. */
  readonly header?: boolean;
  readonly sheet?: string;
  /** In a JSON file that is one object, the path of the array that holds the records, such as `data.items`. */
  readonly records?: string;
}

export interface Progress {
  readonly input: string;
  readonly records: number;
  readonly invalid: number;
  /** How much of the input has been read, from 0 to 1. Null where that is not known. */
  readonly fraction: number | null;
}
